// Line breaks and indentation. A line ends with LF, CRLF or CR.
import { Char } from '../../core/chars.js';

export const LINE_BREAK = /\r\n?|\n/;

export const hasLineBreak = (text: string): boolean => LINE_BREAK.test(text);

/** Where the last line of `text` starts. */
export const lastLineStart = (text: string): number => Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;

/** The spaces and tabs that start at `start`. */
export function indentFrom(text: string, start: number): string {
  let end = start;
  while (text.charCodeAt(end) === Char.Space || text.charCodeAt(end) === Char.Tab) end++;
  return text.slice(start, end);
}
