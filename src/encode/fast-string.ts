// A loop over `charCodeAt` takes six times as long as having the engine copy a string into bytes
// and then checking those eight at a time. The call has a fixed overhead, so short strings skip it.

import { MIN_ENCODED_LENGTH } from '#writing';
import type { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { fastPaths } from '../core/fast-paths.js';
import { utf8Encoder } from '../core/strings.js';
import { findSpecial, firstByte } from '../core/words.js';
import { pointAt, putSpecial, STRING_SLICE, unitAt } from './escapes.js';

const MIN_LENGTH = 32;

export const fastCharsApply = (length: number): boolean =>
  length >= MIN_LENGTH && length <= STRING_SLICE && fastPaths.enabled;

let scratch: { bytes: Uint8Array; view: DataView } | undefined;

/** Writes the characters of a long string, and returns the index after them, or 0 to decline. */
export function fastPutChars(output: ByteBuffer, start: number, text: string, ensureAscii: boolean): number {
  // Text that starts beyond ASCII is likely to go on so. Then this pays only if its UTF-8 can be copied as it is.
  const copiesUtf8 = (unitAt(text, 1) | unitAt(text, MIN_LENGTH / 2)) > Char.Delete;
  if (copiesUtf8 && (ensureAscii || !(text as { isWellFormed?(): boolean }).isWellFormed?.())) return 0;
  if (!copiesUtf8 && text.length < MIN_ENCODED_LENGTH) return 0;
  if (!scratch) {
    const bytes = new Uint8Array(STRING_SLICE * 3 + 8);
    scratch = { bytes, view: new DataView(bytes.buffer) };
  }
  const { bytes, view: source } = scratch;
  const { written } = utf8Encoder.encodeInto(text, bytes);
  // The zero byte after the text ends the inner loop.
  bytes[written] = 0;
  const { view } = output;
  let at = start;
  let from = 0;
  for (let index = 0; ; ) {
    let count = 0;
    for (; ; count += 8) {
      const first = source.getInt32(from + count, true);
      const second = source.getInt32(from + count + 4, true);
      view.setInt32(at + count, first, true);
      view.setInt32(at + count + 4, second, true);
      let early = findSpecial(first);
      let late = findSpecial(second);
      if ((early | late) === 0) continue;
      if (copiesUtf8) {
        // A byte beyond ASCII has its high bit set, so this leaves it out of the special ones.
        early &= ~first;
        late &= ~second;
        if ((early | late) === 0) continue;
      }
      count += early === 0 ? 4 + firstByte(late) : firstByte(early);
      break;
    }
    at += count;
    from += count;
    index += count;
    if (from >= written) return at;
    // The bytes have U+FFFD for a lone surrogate, so they serve only where the text is known to have none.
    const point = copiesUtf8 ? bytes[from] : pointAt(text, index);
    at = putSpecial(output, at, point, ensureAscii);
    index += point > 0xffff ? 2 : 1;
    from += point < 0x80 ? 1 : point < 0x800 ? 2 : point <= 0xffff ? 3 : 4;
  }
}
