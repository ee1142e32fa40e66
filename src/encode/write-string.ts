import type { ByteBuffer } from '../core/byte-buffer.js';
import { Char, isSurrogate } from '../core/chars.js';
import { isVerbatim, MAX_ESCAPE_BYTES, pointAt, putHex, putSpecial, unitAt } from './escapes.js';
import { fastCharsApply, fastPutChars } from './fast-string.js';

/** Writes a string, in quotes unless it is a slice of a longer one. */
export function writeString(output: ByteBuffer, text: string, ensureAscii: boolean, isSlice = false): void {
  const { length } = text;
  // The rest is for the quotes, and for the excess of the last word that `fastPutChars` copies.
  output.reserve(length * MAX_ESCAPE_BYTES + 10);
  const { view } = output;
  let at = output.length;
  if (!isSlice) view.setUint8(at++, Char.Quote);
  at =
    (fastCharsApply(length) && fastPutChars(output, at, text, ensureAscii)) || putChars(output, at, text, ensureAscii);
  if (!isSlice) view.setUint8(at++, Char.Quote);
  output.length = at;
}

/** Writes the characters of a string, and returns the index after them. `| 0` spares V8 a check for overflow. */
function putChars(output: ByteBuffer, start: number, text: string, ensureAscii: boolean): number {
  const { view } = output;
  const { length } = text;
  let at = start | 0;
  for (let i = 0; i < length; i++) {
    const code = unitAt(text, i);
    if (isVerbatim(code)) {
      view.setUint8(at, code);
      at = (at + 1) | 0;
    } else if (ensureAscii && code > Char.Delete) {
      at = putHex(view, at, code);
    } else {
      const point = isSurrogate(code) ? pointAt(text, i) : code;
      if (point > 0xffff) i++;
      at = putSpecial(output, at, point, ensureAscii) | 0;
    }
  }
  return at;
}
