// Tells the comments that are about one member from the headings and commented-out options that merely stand above it.
// Only the first kind is deleted with the member, so every doubt is settled in favour of a heading.
import type { Document } from './document.js';
import { blanksBefore, hasLineBreak, LINE_BREAK } from './lines.js';
import { type Node, ROOT } from './nodes.js';
import { hasComment, type Trivia, triviaAt } from './trivia.js';

const MARKERS = /^(?:\/\/+|\/\*\*?|\*(?!\/))|\*\/$/g;
/** The start of a line of JSON: a key, a whole element, or brackets. */
const CODE =
  /^(?:"[^"\\]*(?:\\.[^"\\]*)*"\s*(?:[:,]|$|\/[/*])|(?:-?\d[\d.eE+-]*|true|false|null),(?:$|\s*\/)|[[{]\s*(?:["[\]{}]|$)|[\]}])/;
/** A rule such as `--- Build ---`, or an editor's folding marker. */
const DIVIDER = /([-=#~_*\u2500-\u257f])\1\1|^#(?:end)?region\b/;
const CAPITALISED = /^(?:\p{Lu}|[^\p{L}]*$|(?:and|for|in|of|or|the|to)$)/u;

/** The lines of some comments that have text, without the comment markers. */
function linesOf(comments: string): string[] {
  if (comments.startsWith('// ') && !hasLineBreak(comments)) return [comments.slice(3).trim()].filter(Boolean);
  const lines = comments.split(LINE_BREAK).map((line) => line.trim().replace(MARKERS, '').trim());
  return lines.filter(Boolean);
}

const isCodeOrDivider = (line: string): boolean => CODE.test(line) || DIVIDER.test(line);

/** A few words that start with a capital, and are no sentence: `Bundler mode`. */
const isLabel = (line: string, maxWords: number): boolean =>
  /^[\p{Lu}\p{Lo}].*[^.!?。]$/u.test(line) && line.split(' ').length <= maxWords;

/** `Language and Environment`. */
const isTitle = (line: string): boolean => isLabel(line, 6) && line.split(' ').every((word) => CAPITALISED.test(word));

/** In lower case, with a space on each side of each word: `fontSize` gives ` font size `. */
const wordsOf = (text: string): string =>
  ` ${
    text
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu)
      ?.join(' ') ?? ''
  } `;

/** What a comment would call the member: the last part of a key such as `editor.fontSize`, or an element's string. */
function nameOf(doc: Document, member: Node): string {
  const value = doc.values[member];
  return wordsOf(doc.keys[member]?.split('.').at(-1) ?? (typeof value === 'string' ? value : ''));
}

const hasEmptyLine = (space: string): boolean => /(?:\n|\r(?!\n))[ \t]*[\r\n]/.test(space);

/** The white space and comments between a member's line and whatever comes next. */
function below(doc: Document, member: Node): { space: string; isLast: boolean } {
  const { space, above, end } = triviaAt(doc, doc.end(member));
  return { space: space + above, isLast: end === doc.end(doc.parent(member)) - 1 };
}

/** Whether a member, or a commented-out one, follows directly and has no comment of its own. */
function hasFollower(doc: Document, member: Node): boolean {
  const { space, isLast } = below(doc, member);
  if (!hasComment(space)) return !isLast && !hasEmptyLine(space);
  return !hasEmptyLine(space.slice(0, space.indexOf('/'))) && CODE.test(linesOf(space)[0] ?? '');
}

/** Whether the members from this one on end at an empty line, and not at a comment or the closing bracket. */
function startsGroup(doc: Document, member: Node): boolean {
  for (let node = member; ; node = doc.next(node)) {
    const { space, isLast } = below(doc, node);
    if (isLast || hasEmptyLine(space)) return !isLast;
    if (hasComment(space) && !CODE.test(linesOf(space)[0] ?? '')) return false;
  }
}

/** Whether `comments` open the root, and read as an introduction to the file, as those of editors' templates do. */
export const isFileHeader = (member: Node, comments: string): boolean =>
  member === ROOT + 1 && /https?:|\b(?:file|here)\b/i.test(comments);

/** Whether the next member is on the same line. */
function sharesLine(doc: Document, member: Node): boolean {
  const next = doc.next(member);
  return next < doc.next(doc.parent(member)) && !hasLineBreak(doc.text.slice(doc.end(member), doc.start(next)));
}

/**
 * Whether the prose directly above a member may be about more than that member.
 * @param opening Its first line.
 * @param isSetOff Whether an empty line stands above it.
 */
function isHeading(doc: Document, member: Node, prose: string, opening: string, isSetOff: boolean): boolean {
  const isFirst = member === doc.parent(member) + 1;
  const isOverRow = sharesLine(doc, member);
  if (!(isFirst || isSetOff || isOverRow || isTitle(opening))) return false;
  const name = nameOf(doc, member);
  if (wordsOf(opening) === name) return false;
  const isKeyed = doc.keys[member] !== undefined;
  const isFollowed = hasFollower(doc, member);
  // Over a single element, a title is that element's name.
  if (isTitle(opening)) return isFollowed || isKeyed;
  if (isFollowed && isSetOff && isLabel(opening, 3)) return true;
  if (wordsOf(prose.replace(/https?:\S+/g, '')).includes(name)) return false;
  if (isFileHeader(member, prose)) return true;
  // The comment of a file with one key may well be older than the key.
  if (member === ROOT + 1 && isKeyed && below(doc, member).isLast) return true;
  return isFollowed && (isOverRow || isSetOff || isLabel(opening, 3) || startsGroup(doc, member));
}

/** The trivia before a member, with the comments that are not about it moved from `above` to `space`. */
export function detachHeading(doc: Document, member: Node): Trivia {
  const { text } = doc;
  const trivia = triviaAt(doc, doc.from(member));
  const { space, above, lateComma, lead } = trivia;
  const end = trivia.end - lead.length - lateComma.length;
  const top = end - above.length;
  // The prose starts after the last comment that is code, a divider, or the indented rest of the comment before.
  let start = top;
  let opening: string | undefined;
  for (let at = top, next = at; at < end; at = next) {
    next = doc.commentEnd(at);
    const lines = linesOf(text.slice(at, next));
    while (next < end && text[next] !== '/') next++;
    opening ??= lines[0];
    if (lines.some(isCodeOrDivider) || blanksBefore(text, at) > blanksBefore(text, end))
      [start, opening] = [next, undefined];
  }
  const isSetOff = start === top && hasEmptyLine(space);
  if (opening && isHeading(doc, member, text.slice(start, end), opening, isSetOff)) start = end;
  return start === top ? trivia : { ...trivia, space: space + text.slice(top, start), above: text.slice(start, end) };
}
