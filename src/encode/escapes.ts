// Escapes the characters of a string. `findSpecial` decides which ones may need it.

import type { ByteBuffer } from '../core/byte-buffer.js';
import { Char, ESCAPE_LETTERS, ESCAPED_CHARS, isSurrogate } from '../core/chars.js';
import { putCodePoint } from '../core/strings.js';
import { findSpecial } from '../core/words.js';

const HEX = '0123456789abcdef';
/** The two digits of each byte, little-endian. */
const HEX_PAIRS = /* @__PURE__ */ Uint16Array.from(
  { length: 256 },
  (_, byte) => HEX.charCodeAt(byte >> 4) | (HEX.charCodeAt(byte & 15) << 8),
);
/** The longest escape, `\uXXXX`. */
export const MAX_ESCAPE_BYTES = 6;
/** A longer string is written in slices, so that the buffers stay small. */
export const STRING_SLICE = 1 << 15;

/** For each ASCII character, the letter of its short escape, or 0. */
const LETTERS = /* @__PURE__ */ Uint8Array.from({ length: Char.Delete }, (_, code) =>
  ESCAPE_LETTERS.charCodeAt(ESCAPED_CHARS.indexOf(String.fromCharCode(code))),
);

/**
 * `text.charCodeAt(index)`. V8 has many kinds of string, and a loop that has met five of them looks that method
 * up for every character, which takes four times as long.
 */
export const unitAt = (text: string, index: number): number => String.prototype.charCodeAt.call(text, index);

/** `text.codePointAt(index)`, for the same reason. */
export const pointAt = (text: string, index: number): number =>
  String.prototype.codePointAt.call(text, index) as number;

/** Whether a character is written as it is under every option. */
export const isVerbatim = (code: number): boolean => code < 0x80 && (findSpecial(code) & 0x80) === 0;

export function isVerbatimText(text: string): boolean {
  for (let i = text.length - 1; i >= 0; i--) if (!isVerbatim(unitAt(text, i))) return false;
  return true;
}

/** Writes a UTF-16 unit as `\uXXXX`, and returns the index after it. */
export function putHex(view: DataView, at: number, unit: number): number {
  view.setUint16(at, Char.Backslash | (Char.LowerU << 8), true);
  view.setInt32((at + 2) | 0, HEX_PAIRS[unit >> 8] | (HEX_PAIRS[unit & 0xff] << 16), true);
  return (at + MAX_ESCAPE_BYTES) | 0;
}

/** Writes one UTF-16 unit as an escape, and returns the index after it. */
function putEscape(view: DataView, at: number, unit: number): number {
  const letter = unit < Char.Delete ? LETTERS[unit] : 0;
  if (letter === 0) return putHex(view, at, unit);
  view.setUint16(at, Char.Backslash | (letter << 8), true);
  return at + 2;
}

/** Writes a character that is not verbatim, and returns the index after it. */
export function putSpecial({ bytes, view }: ByteBuffer, at: number, point: number, ensureAscii: boolean): number {
  if (point > 0xffff) {
    if (!ensureAscii) return putCodePoint(bytes, at, point);
    return putEscape(view, putEscape(view, at, 0xd7c0 + (point >> 10)), 0xdc00 + (point & 0x3ff));
  }
  // A lone surrogate is always escaped, since UTF-8 has no bytes for it.
  const raw = !ensureAscii && point >= Char.Delete && !isSurrogate(point);
  return raw ? putCodePoint(bytes, at, point) : putEscape(view, at, point);
}
