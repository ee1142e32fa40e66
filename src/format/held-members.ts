import { ByteBuffer } from '../core/byte-buffer.js';
import { hashBytes } from '../core/hash-bytes.js';
import { decodeString } from '../stream/scan/nesting.js';
import { copyRange } from './copy.js';
import { closingQuoteByte, compareKeys, sortRange } from './key-order.js';
import type { KeyTable } from './key-table.js';

/**
 * What becomes of an object's members. In a Python dict, a repeated key keeps its first place and its last value.
 * Text that `dumps` has written stays as it is, since there `1` and `'1'` may both have become `"1"`.
 */
export type KeyOrder = 'dict' | 'sorted' | 'as-is';

const FIRST_MEMBERS = 256;
/** The length of a longer key is found again when it is needed. */
const LONG_KEY = 255;
/** Arrays grow in large steps: untouched pages cost nothing, while an outgrown array does until it is collected. */
const GROWTH = 8;

/**
 * Where the members of the open objects lie in a text. Sorting keys and resolving repeated ones then only moves
 * finished text, since a member's text does not depend on its place among its siblings. An object may have
 * millions of members, so all that is kept for one is a few bytes in typed arrays.
 */
export class HeldMembers {
  /** Those of inner objects come last. */
  count = 0;
  private starts = new Uint32Array(FIRST_MEMBERS);
  private keyLengths = new Uint8Array(FIRST_MEMBERS);
  /** The members of one object that stay, in their order. */
  private kept = new Uint32Array(FIRST_MEMBERS);
  /** Serves in turn as a hash table, as room for sorting, and as room for moving text. */
  private readonly scratch = new ByteBuffer();
  private words = new Uint32Array(this.scratch.bytes.buffer);

  constructor(
    private readonly text: Pick<ByteBuffer, 'bytes' | 'view' | 'length'>,
    private readonly keyOrder: KeyOrder,
    /** How many bytes come before a key's text in its member: a quote, and perhaps a colour. */
    private readonly keyOffset: number,
  ) {}

  /** Adds a member that starts at `start`, and whose key has been written. */
  add(start: number, keyLength: number): void {
    if (this.count === this.starts.length) this.grow();
    this.keyLengths[this.count] = Math.min(keyLength, LONG_KEY);
    this.starts[this.count++] = start;
  }

  private grow(): void {
    const { starts, keyLengths } = this;
    this.starts = new Uint32Array(starts.length * GROWTH);
    this.starts.set(starts);
    this.keyLengths = new Uint8Array(this.starts.length);
    this.keyLengths.set(keyLengths);
    this.kept = new Uint32Array(this.starts.length);
  }

  startOf(member: number): number {
    return member < this.count ? this.starts[member] : this.text.length;
  }

  /** Stops holding the first members. The others are numbered from zero again. */
  forget(count: number): void {
    this.starts.copyWithin(0, count, this.count);
    this.keyLengths.copyWithin(0, count, this.count);
    this.count -= count;
  }

  /** Removes the first bytes of the text, which must not be held. */
  dropText(length: number): void {
    this.text.bytes.copyWithin(0, length, this.text.length);
    this.text.length -= length;
    for (let i = 0; i < this.count; i++) this.starts[i] -= length;
  }

  key(member: number): string {
    return decodeString(this.text.bytes, this.keyStart(member), this.keyEnd(member));
  }

  private keyStart(member: number): number {
    return this.starts[member] + this.keyOffset;
  }

  private keyEnd(member: number): number {
    const length = this.keyLengths[member];
    return length < LONG_KEY
      ? this.keyStart(member) + length
      : closingQuoteByte(this.text.bytes, this.keyStart(member));
  }

  private hash(member: number, salt: number): number {
    return hashBytes(this.text.view, this.keyStart(member), this.keyEnd(member), salt);
  }

  private readonly compare = (a: number, b: number): number =>
    compareKeys(this.text.bytes, this.keyStart(a), this.keyStart(b));

  /** The first of these members whose key is in `table`, or -1. */
  findIn(table: KeyTable, from: number, to: number): number {
    for (let member = from; member < to; member++)
      if (table.has(this.hash(member, 0), this.hash(member, 1))) return member;
    return -1;
  }

  addTo(table: KeyTable, from: number, to: number): void {
    for (let member = from; member < to; member++) table.add(this.hash(member, 0), this.hash(member, 1));
  }

  hasRepeats(from: number, to: number): boolean {
    return this.keepDistinct(from, to) < to - from;
  }

  /** Fills `kept` with the last member for each key, in the order of the first ones, and returns how many they are. */
  private keepDistinct(from: number, to: number): number {
    const size = (to - from) * 2;
    // Enough for the later uses too, so that one large buffer does for all three.
    this.reserveScratch(Math.max(size * 4, this.text.length - this.starts[from] + 4));
    const { words: slots, kept, keyLengths } = this;
    for (let slot = 0; slot < size; slot++) slots[slot] = 0;
    let count = 0;
    for (let member = from; member < to; member++) {
      let slot = ((this.hash(member, 0) >>> 0) * (size / 2 ** 32)) | 0;
      for (; slots[slot] !== 0; slot = slot + 1 < size ? slot + 1 : 0) {
        const other = kept[slots[slot] - 1];
        if (keyLengths[other] === keyLengths[member] && this.compare(other, member) === 0) break;
      }
      if (slots[slot] === 0) slots[slot] = ++count;
      kept[slots[slot] - 1] = member;
    }
    return count;
  }

  private reserveScratch(bytes: number): void {
    if (bytes <= this.words.length * 4) return;
    this.scratch.reserve(bytes + 4);
    const { buffer } = this.scratch.bytes;
    this.words = new Uint32Array(buffer, 0, Math.floor(buffer.byteLength / 4));
  }

  /** Ends the object whose members start at `from` and end the text. `gap` is the length of what stands between two. */
  settle(from: number, gap: number): void {
    const all = this.count - from;
    if (all > 1 && this.keyOrder !== 'as-is') {
      const count = this.keepDistinct(from, this.count);
      if (this.keyOrder === 'sorted') sortRange(this.kept, 0, count, this.words, this.compare);
      if (count < all || (this.keyOrder === 'sorted' && !this.isInPlace(from, count))) this.move(from, count, gap);
    }
    this.count = from;
  }

  private isInPlace(from: number, count: number): boolean {
    for (let i = 0; i < count; i++) if (this.kept[i] !== from + i) return false;
    return true;
  }

  /** Replaces the members from `from` on with the first `count` of `kept`. */
  private move(from: number, count: number, gap: number): void {
    const { text, scratch, starts, kept } = this;
    for (let i = 0; i < count; i++) {
      const member = kept[i];
      if (i > 0) copyRange(scratch, text, starts[from + 1] - gap, starts[from + 1]);
      copyRange(scratch, text, starts[member], member + 1 < this.count ? starts[member + 1] - gap : text.length);
    }
    text.length = starts[from] + scratch.length;
    text.bytes.set(scratch.takeBytes(), starts[from]);
  }
}
