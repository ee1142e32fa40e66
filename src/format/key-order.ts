// Compares and sorts keys where they lie, as JSON text. Making strings of them would take several times as long.
import { Char, ESCAPE_LETTERS, ESCAPED_CHARS, hexValue, isHighSurrogate, isLowSurrogate } from '../core/chars.js';
import { codePointAt } from '../stream/utf8.js';

const UNICODE_ESCAPE = 6;

/** The length of the valid escape at `at`. */
const escapeSize = (bytes: Uint8Array, at: number): number => (bytes[at + 1] === Char.LowerU ? UNICODE_ESCAPE : 2);

const joinSurrogates = (high: number, low: number): number => ((high - 0xd7c0) << 10) + (low & 0x3ff);

function escapedUnit(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== Char.LowerU)
    return ESCAPED_CHARS.charCodeAt(ESCAPE_LETTERS.indexOf(String.fromCharCode(bytes[at + 1])));
  let unit = 0;
  for (let i = at + 2; i < at + UNICODE_ESCAPE; i++) unit = unit * 16 + hexValue(bytes[i]);
  return unit;
}

/** The index of the quote that closes a valid string. `from` is inside it, and not inside an escape. */
export function closingQuoteByte(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] !== Char.Quote) at += bytes[at] === Char.Backslash ? 2 : 1;
  return at;
}

/** The code point at `at` in a string, or -1 at its end. */
function pointAt(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== Char.Backslash) return bytes[at] === Char.Quote ? -1 : codePointAt(bytes, at);
  const unit = escapedUnit(bytes, at);
  const next = at + escapeSize(bytes, at);
  const low = isHighSurrogate(unit) && bytes[next] === Char.Backslash ? escapedUnit(bytes, next) : 0;
  return isLowSurrogate(low) ? joinSurrogates(unit, low) : unit;
}

/** Orders by code point the keys that start at `a` and `b`. Both are respelled, so equal characters have equal bytes. */
export function compareKeys(bytes: Uint8Array, a: number, b: number): number {
  const shift = b - a;
  for (let at = a; ; ) {
    const x = bytes[at];
    const y = bytes[at + shift];
    if (x === Char.Backslash || y === Char.Backslash) {
      const point = pointAt(bytes, at);
      const difference = point - pointAt(bytes, at + shift);
      if (difference !== 0) return difference;
      at += escapeSize(bytes, at) * (point > 0xffff ? 2 : 1);
    } else if (x === y && x !== Char.Quote) {
      at++;
    } else {
      // The order of UTF-8 bytes is that of code points.
      return (x === Char.Quote ? -1 : x) - (y === Char.Quote ? -1 : y);
    }
  }
}

/**
 * A merge sort of a range, with `spare` as room for half of it. The engine's own sort would copy the items to
 * the heap, at four times their size.
 */
export function sortRange(
  items: Uint32Array,
  from: number,
  to: number,
  spare: Uint32Array,
  compare: (a: number, b: number) => number,
): void {
  if (to - from < 2) return;
  const middle = (from + to) >>> 1;
  sortRange(items, from, middle, spare, compare);
  sortRange(items, middle, to, spare, compare);
  if (compare(items[middle - 1], items[middle]) <= 0) return;
  const count = middle - from;
  for (let i = 0; i < count; i++) spare[i] = items[from + i];
  for (let left = 0, right = middle, at = from; left < count; at++) {
    items[at] = right < to && compare(items[right], spare[left]) < 0 ? items[right++] : spare[left++];
  }
}
