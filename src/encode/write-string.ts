import {
  Char,
  codeAt,
  ESCAPE_LETTERS,
  ESCAPED_CHARS,
  isHighSurrogate,
  isLowSurrogate,
  isSurrogate,
} from '../core/chars.js';
import { putCodePoint } from '../core/strings.js';
import type { Output } from './output.js';

const HEX = /* @__PURE__ */ Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
/** The longest escape, `\uXXXX`. */
export const WORST_CASE = 6;
/** A longer string is written in slices, so that the buffer stays small. */
export const STRING_SLICE = 1 << 15;

/** For each ASCII character, the letter of its short escape, or zero. */
const LETTERS = /* @__PURE__ */ Uint8Array.from({ length: Char.Delete }, (_, code) =>
  ESCAPE_LETTERS.charCodeAt(ESCAPED_CHARS.indexOf(String.fromCharCode(code))),
);

function putUnicodeEscape(bytes: Uint8Array, at: number, unit: number): number {
  bytes[at] = Char.Backslash;
  bytes[at + 1] = Char.LowerU;
  bytes[at + 2] = HEX[unit >> 12];
  bytes[at + 3] = HEX[(unit >> 8) & 15];
  bytes[at + 4] = HEX[(unit >> 4) & 15];
  bytes[at + 5] = HEX[unit & 15];
  return at + WORST_CASE;
}

/** Writes one UTF-16 unit as an escape, and returns the index after it. */
function putEscape(bytes: Uint8Array, at: number, unit: number): number {
  if (unit >= Char.Delete || LETTERS[unit] === 0) return putUnicodeEscape(bytes, at, unit);
  bytes[at] = Char.Backslash;
  bytes[at + 1] = LETTERS[unit];
  return at + 2;
}

/** Whether a character is written as it is under every option. */
export const isPlain = (code: number): boolean =>
  code >= Char.Space && code < Char.Delete && code !== Char.Quote && code !== Char.Backslash;

/** Writes a character that is not plain, and returns the index after it. */
export function putSpecial(bytes: Uint8Array, at: number, point: number, ensureAscii: boolean): number {
  if (point > 0xffff) {
    if (!ensureAscii) return putCodePoint(bytes, at, point);
    return putEscape(bytes, putEscape(bytes, at, 0xd7c0 + (point >> 10)), 0xdc00 + (point & 0x3ff));
  }
  // A lone surrogate is always escaped, since UTF-8 has no bytes for it.
  const raw = !ensureAscii && point >= Char.Delete && !isSurrogate(point);
  return raw ? putCodePoint(bytes, at, point) : putEscape(bytes, at, point);
}

/** Writes the characters of a string, without quotes. */
export function writeChars(output: Output, text: string, ensureAscii: boolean): void {
  output.reserve(text.length * WORST_CASE);
  const { bytes } = output;
  let at = output.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (isPlain(code)) {
      bytes[at++] = code;
    } else if (ensureAscii) {
      at = putEscape(bytes, at, code);
    } else {
      const paired = isHighSurrogate(code) && isLowSurrogate(codeAt(text, i + 1));
      at = putSpecial(bytes, at, paired ? (text.codePointAt(i++) as number) : code, ensureAscii);
    }
  }
  output.length = at;
}
