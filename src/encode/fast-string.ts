// A loop over `charCodeAt` takes six times as long as having the engine copy a string into bytes
// and then checking those eight at a time. The call costs about as much as thirty characters.
import { Char } from '../core/chars.js';
import { utf8Encoder } from '../core/strings.js';
import { findSpecial, firstByte } from '../core/words.js';
import type { Output } from './output.js';
import { putSpecial, STRING_SLICE, WORST_CASE } from './write-string.js';

const SHORTEST = 32;

let scratch: { bytes: Uint8Array; view: DataView } | undefined;

/** Text that starts beyond ASCII is likely to go on so, and then nothing is gained. */
export const longCharsApply = (text: string): boolean =>
  text.length >= SHORTEST && (text.charCodeAt(1) | text.charCodeAt(SHORTEST / 2)) <= Char.Delete;

/** `writeChars`, for up to `STRING_SLICE` characters. */
export function writeLongChars(output: Output, text: string, ensureAscii: boolean): void {
  if (!scratch) {
    const bytes = new Uint8Array(STRING_SLICE * 3 + 8);
    scratch = { bytes, view: new DataView(bytes.buffer) };
  }
  const { bytes, view: source } = scratch;
  // The zero byte after the text ends the inner loop.
  bytes[utf8Encoder.encodeInto(text, bytes).written] = 0;
  output.reserve(text.length * WORST_CASE + 8);
  const { view } = output;
  let at = output.length;
  let from = 0;
  for (let index = 0; ; ) {
    let count = 0;
    for (; ; count += 8) {
      const first = source.getInt32(from + count, true);
      const second = source.getInt32(from + count + 4, true);
      view.setInt32(at + count, first, true);
      view.setInt32(at + count + 4, second, true);
      const early = findSpecial(first);
      const late = findSpecial(second);
      if ((early | late) === 0) continue;
      count += early === 0 ? 4 + firstByte(late) : firstByte(early);
      break;
    }
    at += count;
    index += count;
    if (index >= text.length) break;
    // From the text, because the bytes have U+FFFD for a lone surrogate.
    const point = text.codePointAt(index) as number;
    at = putSpecial(output, at, point, ensureAscii);
    index += point > 0xffff ? 2 : 1;
    from += count + (point < 0x80 ? 1 : point < 0x800 ? 2 : point <= 0xffff ? 3 : 4);
  }
  output.length = at;
}
