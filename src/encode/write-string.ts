import type { ByteBuffer } from '../core/byte-buffer.js';
import { Char, isSurrogate } from '../core/chars.js';
import { findSpecial } from '../core/words.js';
import { isVerbatim, MAX_ESCAPE_BYTES, pointAt, putHex, putSpecial, unitAt } from './escapes.js';
import { fastCharsApply, fastPutChars } from './fast-string.js';

/** Special characters come in clusters, so this many characters after one are written singly. */
const SINGLES_AFTER_SPECIAL = 10;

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
  for (let i = 0, singlesEnd = 0; i < length; i++) {
    let code = unitAt(text, i);
    // Four characters share one test and one write.
    for (; i >= singlesEnd && i + 4 < length; code = unitAt(text, i)) {
      const second = unitAt(text, i + 1);
      const third = unitAt(text, i + 2);
      const fourth = unitAt(text, i + 3);
      const word = code | (second << 8) | (third << 16) | (fourth << 24);
      if ((code | second | third | fourth) > Char.Delete || findSpecial(word) !== 0) {
        singlesEnd = i + 4;
        break;
      }
      view.setInt32(at, word, true);
      at = (at + 4) | 0;
      i += 4;
    }
    if (isVerbatim(code)) {
      view.setUint8(at, code);
      at = (at + 1) | 0;
      continue;
    }
    singlesEnd = i + SINGLES_AFTER_SPECIAL;
    if (ensureAscii && code > Char.Delete) {
      at = putHex(view, at, code);
    } else {
      const point = isSurrogate(code) ? pointAt(text, i) : code;
      if (point > 0xffff) i++;
      at = putSpecial(output, at, point, ensureAscii) | 0;
    }
  }
  return at;
}
