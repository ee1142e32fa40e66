// Shows that a text is within the limits without reading every character. The parsed value alone cannot
// show it, since a repeated key drops its earlier value, however deep or long that was.
import { Char, isDigit } from '../core/chars.js';
import { closingQuote } from './fast-string.js';

/** True for any run of more than `limit` digits, which cannot slip between probes half as far apart. */
export function hasLongDigitRun(text: string, limit: number): boolean {
  const half = Math.ceil(limit / 2);
  for (let probe = 0; probe + half < text.length; probe += half) {
    let length = 0;
    while (length < half && isDigit(text.charCodeAt(probe + length))) length++;
    if (length === half) return true;
  }
  return false;
}

/** Counts every bracket that opens a container, and those in strings that look as if they did. */
function countOpening(text: string, bracket: string): number {
  let count = 0;
  for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) {
    let before = at > 1 ? text.charCodeAt(at - 1) : Char.Comma;
    if (before === Char.Space) before = text.charCodeAt(at - 2);
    if (before <= Char.Space || before === Char.Comma || before === Char.Colon || before === Char.OpenBracket) count++;
  }
  return count;
}

function staysWithin(text: string, end: number, maxDepth: number): boolean {
  let depth = 0;
  for (let i = 0; i < end && depth <= maxDepth; i++) {
    const code = text.charCodeAt(i);
    if (code === Char.OpenBracket || code === Char.OpenBrace) depth++;
    else if (code === Char.CloseBracket || code === Char.CloseBrace) depth--;
    else if (code === Char.Quote) i = closingQuote(text, i + 1);
    if (i < 0) break;
  }
  return depth <= maxDepth;
}

/** A look at the first thousandth, so that a huge text that only nests is refused before the engine builds it all. */
export const startsTooDeep = (text: string, maxDepth: number): boolean =>
  text.length > 1000 * maxDepth && !staysWithin(text, Math.floor(text.length / 1000), maxDepth);

/**
 * Whether a valid text nests no deeper than `maxDepth`. `aside` containers are known to lie off the deepest
 * path of its value, so the other brackets bound the depth. Only where that bound is too high is it measured.
 */
export function isShallow(text: string, maxDepth: number, aside: number): boolean {
  if (text.length <= 2 * maxDepth) return true;
  const bound = countOpening(text, '[') + countOpening(text, '{') - aside;
  return bound <= maxDepth || staysWithin(text, text.length, maxDepth);
}
