// The JavaScript side of the writing kernel: a tape of values that wait to be written, and the buffer that they go to.
// Handing a string to the kernel costs as much as joining three, so the strings of a tape are handed over as one.
import { ByteBuffer, CHUNK_BYTES, type Snippet } from '../../core/byte-buffer.js';
import { utf8Encoder } from '../../core/strings.js';
import type { Instance, RawBuffer } from '../../kernel/instantiate.js';
import { Entry, Prefix, Shift, WriterAddress, WriterLimit } from '../../kernel/writer-contract.js';
import type { WriterExports } from '../../kernel/writer-kernel.js';
import { type CachedKey, KeyCache } from '../fast-keys.js';
import type { Layout } from '../layout.js';
import { elementAt } from '../members.js';

// A tape is full at either of these. It may go on for one more member, and the ends of the open containers. With
// `WriterLimit`, `STRING_SLICE` and `LAST_START`, they keep the output below `WriterAddress.OutputEnd`.
const MAX_ENTRIES = 512;
const MAX_UNITS = 1 << 13;
const LAST_START = 2 * CHUNK_BYTES;
const MIN_ENTRIES = 16;
const MIN_UNITS = 128;

export class Tape {
  /** The general engine writes here too, between the walker's turns. */
  output: ByteBuffer;
  length = 0;
  /** The length at which it is full. */
  private capacity = 0;
  private startLength = 0;
  private text = '';
  /** The number of bytes in the output at which to stop. */
  private limit = 0;
  private ensureAscii = true;
  private layout: Layout | undefined = undefined;
  private readonly keys = new KeyCache();
  private keyCount = 0;
  private readonly kernel: WriterExports;
  private readonly bytes: RawBuffer;
  private readonly outputBytes: Uint8Array<ArrayBuffer>;
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;

  constructor({ exports, bytes }: Instance<WriterExports>) {
    this.kernel = exports;
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer, WriterAddress.Tape);
    this.doubles = new Float64Array(bytes.buffer, WriterAddress.Numbers);
    this.outputBytes = new Uint8Array(bytes.buffer, 0, WriterAddress.OutputEnd);
    this.output = new ByteBuffer(this.outputBytes);
  }

  /** Returns false if a separator or the indent is too long for the kernel. */
  useLayout(layout: Layout): boolean {
    if (layout === this.layout) return true;
    const { afterItem, afterKey, oneLevel } = layout;
    if (Math.max(afterItem.length, afterKey.length, oneLevel.length) > WriterLimit.Separator) return false;
    this.place(afterKey, WriterAddress.KeySeparator);
    this.place(layout.gap(WriterLimit.Depth, false), WriterAddress.Gap);
    this.kernel.setLayout(afterItem.length, afterKey.length, layout.isIndented ? oneLevel.length : -1);
    this.layout = layout;
    return true;
  }

  private place({ doubles }: Snippet, address: number): void {
    const first = (address - WriterAddress.Numbers) / 8;
    for (let i = 0; i < doubles.length; i++) this.doubles[first + i] = doubles[i];
  }

  /** Empties the output. */
  startChunk(limit: number, ensureAscii: boolean, isNewDocument: boolean): void {
    if (!this.isInKernel()) this.output = new ByteBuffer(this.outputBytes);
    if (isNewDocument && this.keys.makeRoom()) this.keyCount = 0;
    this.output.length = 0;
    this.limit = Math.min(limit, CHUNK_BYTES);
    this.ensureAscii = ensureAscii;
  }

  /** Starts a tape inside `depth` containers. Returns false if there may be no room for its text. */
  start(depth: number, isFirst: boolean): boolean {
    if (this.output.length > LAST_START || !this.isInKernel()) return false;
    this.kernel.startAt(depth, isFirst ? 1 : 0);
    this.startLength = this.output.length;
    this.clear();
    return true;
  }

  /** A huge key or number makes the buffer grow, and so leave the kernel's memory. */
  private isInKernel(): boolean {
    return this.output.bytes === this.outputBytes;
  }

  private clear(): void {
    this.length = 0;
    this.text = '';
    this.capacity = Math.min(MAX_ENTRIES, this.limit - this.output.length);
  }

  /** Whether there was too little to write since `start` to repay the calls of the kernel. */
  isSlight(): boolean {
    return this.length < MIN_ENTRIES && this.text.length < MIN_UNITS && this.output.length === this.startLength;
  }

  /** Whether the chunk has room for another member. */
  hasRoom(): boolean {
    return this.length < this.capacity || this.flush();
  }

  /** Writes the tape to the output. Returns whether the chunk has room left. */
  flush(): boolean {
    const { output, text } = this;
    if (text !== '') this.bytes.ucs2Write(text, WriterAddress.Units, 2 * text.length);
    output.length = this.kernel.writeTape(output.length, this.length, this.ensureAscii ? 1 : 0);
    this.clear();
    return output.length < this.limit;
  }

  /** `entry` is an `Entry` and a `Prefix`. */
  add(entry: number): true {
    this.words[this.length++] = entry;
    return true;
  }

  addNumber(entry: number, value: number): true {
    const index = this.length++;
    this.words[index] = entry;
    this.doubles[index] = value;
    return true;
  }

  /** Adds `first`, which is at `from`, and the numbers that follow it. Returns the index after the last. */
  addNumbers(array: unknown[], from: number, first: number): number {
    const { words, doubles, capacity } = this;
    let { length } = this;
    let index = from;
    for (let number = first; ; ) {
      words[length] = Entry.Number | Prefix.Gap;
      doubles[length++] = number;
      if (++index >= array.length || length >= capacity) break;
      const next = elementAt(array, index);
      if (typeof next !== 'number') break;
      number = next;
    }
    this.length = length;
    return index;
  }

  addText(entry: number, text: string): true {
    const joined = this.text + text;
    this.text = joined;
    if (joined.length > MAX_UNITS) this.capacity = 0;
    this.words[this.length++] = entry | (text.length << Shift.Length);
    return true;
  }

  /** Returns the prefix for the value that goes with the key. */
  addKey(key: string): number {
    const cached = this.keys.get(key);
    return cached !== undefined && cached.prefix !== 0 ? cached.prefix : this.addNewKey(key, cached);
  }

  private addNewKey(key: string, cached: CachedKey | undefined): number {
    if (cached === undefined) {
      this.addText(Entry.Key | Prefix.Gap, key);
      return Prefix.None;
    }
    const address = WriterAddress.Keys + this.keyCount * WriterLimit.KeyBytes;
    this.bytes[address] = utf8Encoder.encodeInto(`"${key}"`, this.bytes.subarray(address + 1)).written;
    cached.prefix = Prefix.FirstKey + Prefix.Gap * this.keyCount++;
    return cached.prefix;
  }

  takeText(): string {
    const { output, kernel, bytes } = this;
    if (!this.isInKernel()) return output.takeText();
    if (kernel.isAscii(output.length)) return bytes.latin1Slice(0, output.length);
    return bytes.ucs2Slice(WriterAddress.Units, kernel.toUtf16(output.length));
  }
}
