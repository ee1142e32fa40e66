// Infers from the old text how new arrays and objects should be laid out.

import { NewContainer } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { hasLineBreak, LINE_BREAK, lastLineStart, lineBreakOf } from '../parse/lines.js';
import { NONE, type Node, ROOT } from '../parse/nodes.js';
import { hasComment, type Separator, separatorOf, triviaAt } from '../parse/trivia.js';

/** How an array or object is laid out. What its text does not show, it takes from the one around it. */
export interface Style {
  /** Whether its members start on a line after the opening bracket. */
  readonly isMultiline: boolean;
  readonly lineBreak: string;
  /** One level of indentation. */
  readonly indentUnit: string;
  readonly colon: string;
  /** On one line: what follows a comma, and what stands inside the brackets. */
  readonly afterComma: string;
  readonly arrayPadding: string;
  readonly objectPadding: string;
  readonly hasTrailingComma: boolean;
}

/** The parts of a style that the text of one array or object shows. */
type ObservedStyle = { -readonly [Name in keyof Style]?: Style[Name] };

/** How many members of an array or object are examined, so that a long one costs no more than a short one. */
const SAMPLE = 32;

/** How many styles are remembered. A change to each of a million records would otherwise keep one for each. */
const MAX_OBSERVED = 1024;

const USUAL_WIDTH = 80;

/** The last line break of `space`, and what follows it. */
function lastLine(space: string): string {
  const start = lastLineStart(space) - 1;
  return space.slice(space.startsWith('\r\n', start - 1) && start > 0 ? start - 1 : start);
}

/** The indentation that `space` ends with, if it starts a line. */
const indentAfter = (space: string): string | undefined =>
  hasLineBreak(space) ? space.slice(lastLineStart(space)) : undefined;

/** The length of the longest line that ends with a closing bracket. */
function widestClosingLine(json: string): number {
  const lineEnd = lineBreakOf(json).slice(-1);
  let widest = 0;
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = json.indexOf(lineEnd, start);
    const line = end < 0 || end - start > widest ? json.slice(start, end < 0 ? undefined : end).trimEnd() : '';
    if (line.length > widest && /[\]}],?$/.test(line.slice(-2))) widest = line.length;
  }
  return widest;
}

/** There are three kinds, since an array of arrays or objects is seldom laid out as an array of numbers is. */
const kindOf = (isArray: boolean, isNested: boolean): string => (!isArray ? '{' : isNested ? '[[' : '[');

export class StyleInference {
  private readonly observed = new Map<Node, ObservedStyle>();
  /** For a large array or object, its last member of each kind. */
  private readonly byParent = new Map<Node, Map<string, Node>>();
  /** For a kind and a key, the last such member in the whole text. */
  private byKey: Map<string, Node> | undefined;
  private hasLines: boolean | undefined;
  private limit: number | undefined;

  constructor(private readonly doc: Document) {}

  /** The style around the root: that of `dumps`, but with the first colon and line break of the text. */
  outermost(): Style {
    const { doc } = this;
    const member = doc.keys.findIndex((key) => key !== undefined);
    const colon = (member > ROOT && this.observedIn(doc.parent(member)).colon) || ': ';
    return {
      isMultiline: doc.wasBlank,
      lineBreak: lineBreakOf(doc.text),
      indentUnit: '  ',
      colon,
      afterComma: colon.endsWith(':') ? '' : ' ',
      arrayPadding: '',
      objectPadding: '',
      hasTrailingComma: false,
    };
  }

  /** The style of an array or object that replaces `original` and imitates `template`. Either may be NONE. */
  of(original: Node, template: Node, outer: Style): Style {
    const { doc } = this;
    const style = template === NONE ? outer : { ...outer, ...this.observedIn(template) };
    if (original === NONE || original === template || !hasLineBreak(doc.source(original))) return style;
    // The original is empty. It shows only that it has several lines, and how its comments are indented.
    const { space } = triviaAt(doc, doc.start(original) + 1);
    const indent = indentAfter(space.slice(0, space.indexOf('/') + 1))?.slice(0, -1) ?? '';
    const indentUnit = indent.slice(doc.indentAt(doc.start(original)).length) || style.indentUnit;
    return { ...style, isMultiline: true, indentUnit };
  }

  /** Whether new text may take several lines. It may not if the whole value, with its members, is on one. */
  mayBreakLines(): boolean {
    const { doc } = this;
    this.hasLines ??= !doc.hasMembers(ROOT) || hasLineBreak(doc.source(ROOT));
    return this.hasLines;
  }

  /** How far a new array or object may reach on one line: a little further than any that the text has on one. */
  lineLimit(): number {
    const { text, json } = this.doc;
    this.limit ??= hasLineBreak(text) ? Math.max(USUAL_WIDTH, 1.25 * widestClosingLine(json)) : Infinity;
    return this.limit;
  }

  /** The separator for a new member of `node`. */
  usualSeparator(node: Node, style: Style): Separator {
    const { space } = triviaAt(this.doc, this.doc.start(node) + 1);
    return this.commonestSeparator(node) ?? separatorOf(style.isMultiline ? lastLine(space) : style.afterComma, ',');
  }

  /** The commonest separator between members of `node`, without its comments. Undefined if there is only one member. */
  private commonestSeparator(node: Node): Separator | undefined {
    const { doc } = this;
    const counts = new Map<string, number>();
    let usual: Separator | undefined;
    let most = 0;
    for (const child of doc.children(node, SAMPLE).slice(1)) {
      const { comma, space, lateComma } = triviaAt(doc, doc.from(child));
      const separator = { comma, space: hasComment(space) ? lastLine(space) : space, lateComma };
      const spelling = separator.comma + separator.space + separator.lateComma;
      const count = (counts.get(spelling) ?? 0) + 1;
      counts.set(spelling, count);
      // In a tie the shorter wins, since the longer is likely an empty line between groups.
      if (count > most || (count === most && separator.space.length <= (usual as Separator).space.length))
        [usual, most] = [separator, count];
    }
    return usual;
  }

  kindOfNode(node: Node): string {
    return kindOf(this.doc.isArray(node), this.doc.isContainer(node + 1));
  }

  /**
   * The array or object that a new one should imitate: one under the same key anywhere, else one beside it.
   * @param parent The template of its parent.
   * @param earlier For each kind, the nearest member before it in that parent.
   */
  templateFor(
    container: NewContainer,
    key: string | undefined,
    parent: Node,
    outer: Style,
    earlier: Map<string, Node>,
  ): Node {
    const kind = kindOf(container.isArray, container.contents?.children[0] instanceof NewContainer);
    const sameKey = key === undefined ? undefined : this.indexByKey().get(`${kind} ${key}`);
    if (sameKey !== undefined && (outer.isMultiline || !this.observedIn(sameKey).isMultiline)) return sameKey;
    return earlier.get(kind) ?? (parent === NONE ? undefined : this.lastOfEachKind(parent).get(kind)) ?? NONE;
  }

  private indexByKey(): Map<string, Node> {
    const { doc } = this;
    if (this.byKey) return this.byKey;
    const byKey = new Map<string, Node>();
    doc.keys.forEach((key, node) => {
      if (key !== undefined && doc.hasMembers(node)) byKey.set(`${this.kindOfNode(node)} ${key}`, node);
    });
    this.byKey = byKey;
    return byKey;
  }

  private lastOfEachKind(parent: Node): Map<string, Node> {
    const { doc } = this;
    let kinds = this.byParent.get(parent);
    if (!kinds) {
      kinds = new Map();
      for (const child of doc.children(parent)) if (doc.hasMembers(child)) kinds.set(this.kindOfNode(child), child);
      if (doc.next(parent) - parent > SAMPLE) this.byParent.set(parent, kinds);
    }
    return kinds;
  }

  private observedIn(node: Node): ObservedStyle {
    let observed = this.observed.get(node);
    if (observed) return observed;
    if (this.observed.size === MAX_OBSERVED) this.observed.clear();
    observed = this.observe(node);
    this.observed.set(node, observed);
    return observed;
  }

  private observe(node: Node): ObservedStyle {
    const { doc } = this;
    const { space } = triviaAt(doc, doc.start(node) + 1);
    const closing = triviaAt(doc, doc.tokenEndBefore(doc.end(node) - 1));
    const indent = indentAfter(space);
    const observed: ObservedStyle = { isMultiline: indent !== undefined, hasTrailingComma: closing.comma !== '' };
    if (indent === undefined) {
      observed[doc.isArray(node) ? 'arrayPadding' : 'objectPadding'] = space;
    } else {
      observed.lineBreak = LINE_BREAK.exec(space)?.[0];
      observed.indentUnit = indent.slice((indentAfter(closing.space) ?? doc.indentAt(doc.start(node))).length);
    }
    const usual = this.commonestSeparator(node);
    if (usual && !hasLineBreak(usual.space)) observed.afterComma = usual.space;
    for (const member of doc.isArray(node) ? [] : doc.children(node, SAMPLE)) {
      const colon = doc.colon(member);
      // The shortest, since the others may be padded to line the values up.
      if (/^[ \t:]+$/.test(colon) && colon.length < (observed.colon?.length ?? Infinity)) observed.colon = colon;
    }
    return observed;
  }
}
