import { Char } from '../core/chars.js';
import { compareCodePoints, utf8Decoder } from '../core/strings.js';
import type { Output } from '../encode/output.js';
import { hashBytes, type KeyTable } from './key-table.js';

/**
 * Where the members of the open objects lie in the output. Sorting keys and resolving repeated ones then
 * only moves finished text, since a member's text does not depend on its place among its siblings.
 */
export class HeldMembers {
  /** Those of inner objects come last. */
  count = 0;
  private readonly output: Output;
  /** How many bytes come before a key's text in its member: a quote, and perhaps a colour. */
  private readonly keyOffset: number;
  private readonly starts: number[] = [];
  private readonly keyEnds: number[] = [];
  private slots = new Int32Array(256);

  constructor(output: Output, keyOffset: number) {
    this.output = output;
    this.keyOffset = keyOffset;
  }

  /** The offset of the first held byte. */
  get start(): number {
    return this.count > 0 ? this.starts[0] : this.output.length;
  }

  begin(): void {
    this.starts[this.count] = this.output.length;
    this.keyEnds[this.count++] = this.output.length;
  }

  endKey(): void {
    this.keyEnds[this.count - 1] = this.output.length;
  }

  /** The output has lost its first `count` bytes. */
  shift(count: number): void {
    for (let i = 0; i < this.count; i++) {
      this.starts[i] -= count;
      this.keyEnds[i] -= count;
    }
  }

  key(member: number): string {
    const quoted = this.output.bytes.subarray(this.keyStart(member) - 1, this.keyEnds[member] + 1);
    return JSON.parse(utf8Decoder.decode(quoted));
  }

  private keyStart(member: number): number {
    return this.starts[member] + this.keyOffset;
  }

  private hash(member: number, salt: number): number {
    return hashBytes(this.output.view, this.keyStart(member), this.keyEnds[member], salt);
  }

  /** Keys are already respelled, so equal keys have equal bytes. */
  hasRepeats(from: number, to: number): boolean {
    if (to - from < 2) return false;
    const size = 4 << (31 - Math.clz32(to - from));
    if (this.slots.length < size) this.slots = new Int32Array(size);
    const { slots } = this;
    for (let slot = 0; slot < size; slot++) slots[slot] = -1;
    for (let member = from; member < to; member++) {
      let slot = this.hash(member, 0) & (size - 1);
      for (; slots[slot] >= 0; slot = (slot + 1) & (size - 1)) if (this.isSame(slots[slot], member)) return true;
      slots[slot] = member;
    }
    return false;
  }

  private isSame(a: number, b: number): boolean {
    return this.keyEnds[a] - this.starts[a] === this.keyEnds[b] - this.starts[b] && this.compare(a, b) === 0;
  }

  /** The order of UTF-8 bytes is that of code points. Only escapes need decoding. */
  private compare(a: number, b: number): number {
    const { bytes } = this.output;
    const [aStart, bStart] = [this.keyStart(a), this.keyStart(b)];
    const [aLength, bLength] = [this.keyEnds[a] - aStart, this.keyEnds[b] - bStart];
    for (let i = 0; i < aLength && i < bLength; i++) {
      const x = bytes[aStart + i];
      const y = bytes[bStart + i];
      if (x === Char.Backslash || y === Char.Backslash) return compareCodePoints(this.key(a), this.key(b));
      if (x !== y) return x - y;
    }
    return aLength - bLength;
  }

  /** The first of these members whose key is in `table`, or -1. */
  findIn(table: KeyTable, from: number, to: number): number {
    for (let member = from; member < to; member++)
      if (table.has(this.hash(member, 0), this.hash(member, 1))) return member;
    return -1;
  }

  addTo(table: KeyTable, from: number, to: number): void {
    for (let member = from; member < to; member++) table.add(this.hash(member, 0), this.hash(member, 1));
  }

  /** Ends the object whose members start at `from`. `gap` is the length of what stands between two of them. */
  settle(from: number, gap: number, sort: boolean): void {
    if (sort ? this.count - from > 1 : this.hasRepeats(from, this.count)) this.rearrange(from, gap, sort);
    this.count = from;
  }

  /**
   * Rewrites the members from `from` on, which end the output, as a Python dict would have them: a repeated
   * key keeps its first place and its last value.
   */
  private rearrange(from: number, gap: number, sort: boolean): void {
    const { output, starts, count } = this;
    const byKey: number[] = [];
    for (let member = from; member < count; member++) byKey.push(member);
    byKey.sort((a, b) => this.compare(a, b));
    const kept: [place: number, member: number][] = [];
    byKey.forEach((member, i) => {
      if (i > 0 && this.isSame(byKey[i - 1], member)) kept[kept.length - 1][1] = member;
      else kept.push([member, member]);
    });
    if (!sort) kept.sort((a, b) => a[0] - b[0]);
    if (kept.length === count - from && kept.every(([, member], i) => member === from + i)) return;

    const [start, end] = [starts[from], output.length];
    output.reserve(end - start);
    const { bytes } = output;
    let written = end;
    const copy = (at: number, length: number): void => {
      bytes.copyWithin(written, at, at + length);
      written += length;
    };
    for (const [, member] of kept) {
      if (written > end) copy(starts[from + 1] - gap, gap);
      copy(starts[member], (member + 1 < count ? starts[member + 1] - gap : end) - starts[member]);
    }
    bytes.copyWithin(start, end, written);
    output.length = start + written - end;
  }
}
