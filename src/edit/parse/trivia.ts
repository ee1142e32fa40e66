// Trivia is the white space, comments and comma between two members, or between a member and a bracket.
// This file attaches each comment to a member, so that it follows when that member moves or is removed.
import { Char, isLineBreak, isSpace } from '../../core/chars.js';
import type { Document } from './document.js';

/** The part of the trivia that stays in its place, whichever members come to stand around it. */
export interface Separator {
  /** A comma on the line of the member before, with the spaces before it. */
  readonly comma: string;
  /** White space, and comments that belong to no member, such as a heading with an empty line under it. */
  readonly space: string;
  /** A comma that starts a line, with the spaces after it. */
  readonly lateComma: string;
}

/** In the order of the text: `before`, `comma`, `after`, `space`, `above`, `lateComma`, `lead`. */
export interface Trivia extends Separator {
  /** The comments of the previous member, or of the opening bracket, that stand before the comma. */
  readonly before: string;
  /** Its comments after the comma, to the end of that line. */
  readonly after: string;
  /** Whether `after` ends in a line comment, so that nothing may follow it. */
  readonly endsLine: boolean;
  /** The comments of the next member on the lines directly above it. */
  readonly above: string;
  /** Its comments on its own line, before it. */
  readonly lead: string;
  /** Where the next member, or the closing bracket, starts. */
  readonly end: number;
}

/** Trivia holds no string, so any slash in it is part of a comment. */
export const hasComment = (space: string): boolean => space.includes('/');

export const separatorOf = (space: string, comma = ''): Separator => ({ comma, space, lateComma: '' });

/** Parses the trivia that starts at `start`. */
export function triviaAt(doc: Document, start: number): Trivia {
  const { text } = doc;
  let comma = -1;
  let firstBreak = -1;
  /** Where the comments on the first line end: those before the comma, and all of them. */
  let beforeEnd = start;
  let afterEnd = start;
  let endsLine = false;
  /** Where the next member's comments start: those since the last empty line, and those on its own line. */
  let aboveStart = -1;
  let leadStart = -1;
  let isLineEmpty = false;
  let end = start;
  for (; ; end++) {
    const code = text.charCodeAt(end);
    const isPastLateComma = comma > firstBreak && firstBreak >= 0;
    if (code === Char.Comma) {
      comma = end;
      leadStart = -1;
    } else if (text[end] === '/') {
      if (leadStart < 0) leadStart = end;
      if (aboveStart < 0 && firstBreak >= 0 && !isPastLateComma) aboveStart = end;
      isLineEmpty = false;
      const isLineComment = text[end + 1] === '/';
      end = doc.commentEnd(end) - 1;
      if (firstBreak >= 0) continue;
      afterEnd = end + 1;
      endsLine = isLineComment;
      if (comma < 0) beforeEnd = afterEnd;
    } else if (isLineBreak(code) && !isPastLateComma) {
      if (firstBreak < 0) firstBreak = end;
      if (isLineEmpty) aboveStart = -1;
      if (text.startsWith('\r\n', end)) end++;
      isLineEmpty = true;
      leadStart = -1;
    } else if (!isSpace(code)) {
      break;
    }
  }

  const isClosing = text[end] === ']' || text[end] === '}';
  const isOpening = text[start - 1] === '[' || text[start - 1] === '{';
  const isLate = firstBreak >= 0 && comma > firstBreak;
  const hasEarlyComma = comma >= 0 && !isLate;
  // If the first line has no comma, one may be added. It goes before the comments that end a line, and after others.
  if (!hasEarlyComma && (firstBreak >= 0 || (isOpening && !isClosing))) beforeEnd = start;
  const commaEnd = hasEarlyComma ? comma + 1 : beforeEnd;
  // Between two members on one line, the comments after the comma are the second one's.
  if (afterEnd < commaEnd || (firstBreak < 0 && !isClosing)) afterEnd = commaEnd;
  if (isClosing || leadStart < 0) leadStart = end;
  const lateStart = isLate ? comma : leadStart;
  if (isClosing || aboveStart < 0) aboveStart = lateStart;
  return {
    before: text.slice(start, beforeEnd),
    comma: text.slice(beforeEnd, commaEnd),
    after: text.slice(commaEnd, afterEnd),
    endsLine,
    space: text.slice(afterEnd, aboveStart),
    above: text.slice(aboveStart, lateStart),
    lateComma: text.slice(lateStart, leadStart),
    lead: text.slice(leadStart, end),
    end,
  };
}
