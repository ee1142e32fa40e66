import { Char } from '../core/chars.js';
import type { Place } from '../core/place.js';
import { Address, Limit } from '../kernel/contract.js';
import { borrowKernel, returnKernel } from '../kernel/kernel.js';

/** For fewer bytes, copying them to the kernel costs more than it saves. */
const WORTH_COPYING = 256;
/** Counting is much cheaper than parsing, so it takes this many times the bytes to justify compiling the kernel. */
const COUNTING_DISCOUNT = 16;

/** Four bytes at a time. assembly/reader/places.ts does the same with SIMD. */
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

export type Counts = [chars: number, newlines: number, astrals: number];

/** Counts a range of a chunk that a kernel already has in its memory, and declines any other. */
export type Counter = (from: number, to: number) => Counts | undefined;

/**
 * A piece of the input, of whole UTF-8 characters, with its position in the whole. Its bytes are valid until the next
 * piece arrives, since a source may reuse its buffer.
 */
export class Chunk {
  readonly view: DataView;
  /** The last result, cached so that ascending offsets take one pass. */
  private offset = 0;
  private place: Place;

  constructor(
    readonly bytes: Uint8Array,
    private readonly origin: Place,
    private readonly counter?: Counter,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.place = origin;
  }

  placeAt(offset: number): Place {
    const from = offset < this.offset ? 0 : this.offset;
    const base = offset < this.offset ? this.origin : this.place;
    const [chars, newlines, astrals] = this.count(from, offset);
    this.offset = offset;
    this.place = {
      lineno: base.lineno + newlines,
      colno: newlines ? this.count(this.bytes.lastIndexOf(Char.Newline, offset - 1), offset)[0] : base.colno + chars,
      char: base.char + chars,
      pos: base.pos + chars + astrals,
    };
    return this.place;
  }

  private count(from: number, to: number): Counts {
    const { view } = this;
    const size = to - from;
    const counts = this.counter?.(from, to);
    if (counts) return counts;
    const kernel = size >= WORTH_COPYING && size <= Limit.Window ? borrowKernel(size / COUNTING_DISCOUNT) : undefined;
    if (!kernel) {
      const chars = size - countBytes(view, from, to, 0xc0, 0x80);
      const astrals = chars === size ? 0 : countBytes(view, from, to, 0xf8, 0xf0);
      return [chars, countBytes(view, from, to, 0xff, Char.Newline), astrals];
    }
    const { exports } = kernel;
    kernel.bytes.set(this.bytes.subarray(from, to), Address.Input);
    const chars = exports.countCharacters(Address.Input, size);
    returnKernel();
    return [chars, exports.countedNewlines(), exports.countedAstrals()];
  }
}
