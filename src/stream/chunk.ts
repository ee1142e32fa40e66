import { Char } from '../core/chars.js';
import type { Place } from '../core/place.js';
import { Address, Limit } from '../kernel/contract.js';
import { borrowKernel, returnKernel } from '../kernel/kernel.js';

/** For fewer bytes, copying them to the kernel costs more than it saves. */
const WORTH_COPYING = 256;

/** Four bytes at a time. The kernel's `count` does the same with SIMD. */
function countBytes(view: DataView, from: number, to: number, mask: number, pattern: number): number {
  const masks = Math.imul(mask, 0x01010101);
  const patterns = Math.imul(pattern, 0x01010101);
  let found = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const difference = (view.getInt32(at, true) & masks) ^ patterns;
    const zeroBytes = ~(((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference) & 0x80808080;
    found += Math.imul(zeroBytes >>> 7, 0x01010101) >>> 24;
  }
  for (; at < to; at++) if ((view.getUint8(at) & mask) === pattern) found++;
  return found;
}

/**
 * A piece of the input, of whole UTF-8 characters, that knows where it stands in the whole. Its bytes are
 * valid until the next piece arrives, since a source may reuse its buffer.
 */
export class Chunk {
  readonly view: DataView;
  /** The last answer, so that asking in ascending order takes one pass. */
  private offset = 0;
  private place: Place;

  constructor(
    readonly bytes: Uint8Array,
    private readonly origin: Place,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.place = origin;
  }

  placeAt(offset: number): Place {
    const { bytes, view } = this;
    const from = offset < this.offset ? 0 : this.offset;
    const base = offset < this.offset ? this.origin : this.place;
    const size = offset - from;
    // Counting alone does not repay compiling the kernel, so this does not add to the bytes that decide that.
    const kernel = size >= WORTH_COPYING && size <= Limit.Window ? borrowKernel(0) : undefined;
    kernel?.bytes.set(bytes.subarray(from, offset), Address.Input);
    const count = (start: number, mask: number, pattern: number): number =>
      kernel ? kernel.exports.count(start - from, size, mask, pattern) : countBytes(view, start, offset, mask, pattern);
    const charsFrom = (start: number): number => offset - start - count(start, 0xc0, 0x80);

    const chars = charsFrom(from);
    const astral = chars === size ? 0 : count(from, 0xf8, 0xf0);
    const newlines = count(from, 0xff, Char.Newline);
    this.offset = offset;
    this.place = {
      lineno: base.lineno + newlines,
      colno: newlines ? charsFrom(bytes.lastIndexOf(Char.Newline, offset - 1)) : base.colno + chars,
      char: base.char + chars,
      pos: base.pos + chars + astral,
    };
    if (kernel) returnKernel();
    return this.place;
  }
}
