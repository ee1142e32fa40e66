// Line breaks and indentation. A line ends with LF, CRLF or CR.
import { Char, isLineBreak } from '../../core/chars.js';

export const LINE_BREAK = /\r\n?|\n/;

export const hasLineBreak = (text: string): boolean => LINE_BREAK.test(text);

/** The line break that `text` uses first, or else LF. */
export const lineBreakOf = (text: string): string => LINE_BREAK.exec(text)?.[0] ?? '\n';

/** Where the last line of `text` starts. */
export function lastLineStart(text: string): number {
  let start = text.length;
  while (start > 0 && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return start;
}

const isBlank = (code: number): boolean => code === Char.Space || code === Char.Tab;

/** The spaces and tabs that start at `start`. */
export function indentFrom(text: string, start: number): string {
  let end = start;
  while (isBlank(text.charCodeAt(end))) end++;
  return text.slice(start, end);
}

/** How many spaces and tabs stand directly before `end`. */
export function blanksBefore(text: string, end: number): number {
  let start = end;
  while (isBlank(text.charCodeAt(start - 1))) start--;
  return end - start;
}
