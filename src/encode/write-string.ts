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

const HEX = '0123456789abcdef';
/** The two digits of each byte, little-endian. */
const HEX_PAIRS = /* @__PURE__ */ Uint16Array.from(
  { length: 256 },
  (_, byte) => HEX.charCodeAt(byte >> 4) | (HEX.charCodeAt(byte & 15) << 8),
);
/** The longest escape, `\uXXXX`. */
export const WORST_CASE = 6;
/** A longer string is written in slices, so that the buffer stays small. */
export const STRING_SLICE = 1 << 15;

/** For each ASCII character, the letter of its escape. */
const LETTERS = /* @__PURE__ */ Uint8Array.from(
  { length: Char.Delete },
  (_, code) => ESCAPE_LETTERS.charCodeAt(ESCAPED_CHARS.indexOf(String.fromCharCode(code))) || Char.LowerU,
);

/** Writes one UTF-16 unit as an escape, and returns the index after it. */
function putEscape(view: DataView, at: number, unit: number): number {
  const letter = unit < Char.Delete ? LETTERS[unit] : Char.LowerU;
  view.setUint16(at, Char.Backslash | (letter << 8), true);
  if (letter !== Char.LowerU) return at + 2;
  view.setInt32(at + 2, HEX_PAIRS[unit >> 8] | (HEX_PAIRS[unit & 0xff] << 16), true);
  return at + WORST_CASE;
}

/** Whether a character is written as it is under every option. */
export const isPlain = (code: number): boolean =>
  code >= Char.Space && code < Char.Delete && code !== Char.Quote && code !== Char.Backslash;

/** Writes a character that is not plain, and returns the index after it. */
export function putSpecial({ bytes, view }: Output, at: number, point: number, ensureAscii: boolean): number {
  if (point > 0xffff) {
    if (!ensureAscii) return putCodePoint(bytes, at, point);
    return putEscape(view, putEscape(view, at, 0xd7c0 + (point >> 10)), 0xdc00 + (point & 0x3ff));
  }
  // A lone surrogate is always escaped, since UTF-8 has no bytes for it.
  const raw = !ensureAscii && point >= Char.Delete && !isSurrogate(point);
  return raw ? putCodePoint(bytes, at, point) : putEscape(view, at, point);
}

/** Writes the characters of a string, without quotes. */
export function writeChars(output: Output, text: string, ensureAscii: boolean): void {
  output.reserve(text.length * WORST_CASE);
  const { bytes, view } = output;
  let at = output.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (isPlain(code)) {
      bytes[at++] = code;
    } else if (ensureAscii) {
      at = putEscape(view, at, code);
    } else {
      const paired = isHighSurrogate(code) && isLowSurrogate(codeAt(text, i + 1));
      at = putSpecial(output, at, paired ? (text.codePointAt(i++) as number) : code, ensureAscii);
    }
  }
  output.length = at;
}
