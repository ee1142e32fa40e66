// `JSON.parse` rounds long integers and keeps the sign of `-0`. Finding those in the text first, and
// passing them through as marked strings, costs a fraction of parsing twice.
import { Char, codeAt, isDigit, isSpace } from '../core/chars.js';
import { EXACT_DIGITS, narrowInteger } from '../core/numbers.js';
import type { Members } from '../core/values.js';
import { isEscaped } from './fast-string.js';

type Span = [start: number, end: number];

const STRIDE = EXACT_DIGITS + 1;

/** Opens a string with U+0000, which JSON can spell in no other way. */
const MARK = '"\\u0000';

/** Whether the neighbours are those of a value. Every real value passes; little inside a string does. */
function standsAlone(text: string, start: number, end: number): boolean {
  let after = end;
  while (isSpace(codeAt(text, after))) after++;
  if (after < text.length && !',]}'.includes(text[after])) return false;
  let before = start - 1;
  while (before >= 0 && isSpace(text.charCodeAt(before))) before--;
  if (before < 0 || text[before] === ',' || text[before] === '[') return true;
  // After `\":` we are in a string that holds JSON.
  return text[before] === ':' && !(text[before - 1] === '"' && isEscaped(text, before - 1));
}

/** Every long integer and `-0`, in order, and perhaps some text in strings that looks like one. */
export function findIntegers(text: string): Span[] {
  const spans: Span[] = [];
  // A run of STRIDE digits cannot slip between two probes that are STRIDE apart.
  for (let probe = STRIDE - 1; probe < text.length; probe += STRIDE) {
    if (!isDigit(text.charCodeAt(probe))) continue;
    let start = probe;
    while (start > 0 && isDigit(text.charCodeAt(start - 1))) start--;
    if (probe - start < STRIDE - 1) {
      probe = start - 1;
      continue;
    }
    while (isDigit(codeAt(text, probe))) probe++;
    if (text.charCodeAt(start) === Char.Zero) continue;
    if (start > 0 && text.charCodeAt(start - 1) === Char.Minus) start--;
    if (standsAlone(text, start, probe)) spans.push([start, probe]);
  }
  const longCount = spans.length;
  for (let at = text.indexOf('-0'); at >= 0; at = text.indexOf('-0', at + 2)) {
    const next = codeAt(text, at + 2);
    if (next !== Char.Dot && !isDigit(next) && standsAlone(text, at, at + 2)) spans.push([at, at + 2]);
  }
  return spans.length > longCount ? spans.sort((a, b) => a[0] - b[0]) : spans;
}

/**
 * Parses with each span quoted and marked, then turns the marked strings into integers. Returns undefined
 * to decline. A span inside a string cannot be misread: the mark's quote ends that string, and the
 * backslash after it is a syntax error.
 */
export function parseWithIntegers(text: string, spans: Span[], maxIntDigits: number): unknown {
  if (text.includes(MARK.slice(1))) return undefined;
  let marked = '';
  let copied = 0;
  for (const [start, end] of spans) {
    if (end - start > maxIntDigits) return undefined;
    marked += `${text.slice(copied, start)}${MARK}${text.slice(start, end)}"`;
    copied = end;
  }
  const root = [JSON.parse(marked + text.slice(copied))];

  const open: object[] = [root];
  let left = spans.length;
  const restore = (parent: object, key: string | number, child: unknown): void => {
    if (typeof child === 'object') {
      if (child !== null) open.push(child);
    } else if (typeof child === 'string' && codeAt(child, 0) === 0) {
      // The key is the parent's own, so this cannot reach a prototype.
      (parent as Members)[key] = narrowInteger(BigInt(child.slice(1)));
      left--;
    }
  };
  for (let parent = open.pop(); parent && left > 0; parent = open.pop()) {
    if (Array.isArray(parent)) {
      for (let i = 0; i < parent.length; i++) restore(parent, i, parent.at(i));
    } else {
      for (const key in parent) {
        if (Object.hasOwn(parent, key)) restore(parent, key, (parent as Members)[key]);
      }
    }
  }
  return root[0];
}
