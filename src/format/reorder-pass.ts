import { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { shorten } from '../core/paths.js';
import type { Listener } from '../stream/scan/listener.js';
import { decodeString } from '../stream/scan/nesting.js';
import type { Scanner } from '../stream/scan/scanner.js';
import type { Token } from '../stream/scan/tokens.js';
import { bytesOf } from '../stream/utf8.js';
import { copyRange } from './copy.js';
import { HeldMembers, type KeyOrder } from './held-members.js';
import { KeyTable } from './key-table.js';

/** Stands for the first member of a value that is only copied. */
const ARRAY = -1;
const NOT_COPYING = -1;
const NO_KEY = -1;
/** Offsets in the text have 32 bits. */
const MAX_HELD = 2 ** 32 - 2 ** 24;

/**
 * The first pass. It copies the input as a sequence of documents, and puts the members of large objects in their final
 * order. They are held as input, since their formatted text can be thousands of times as long. What the kernel
 * finds whole in one chunk is small, and is left to the formatter.
 */
export class ReorderPass implements Listener {
  readonly output = new ByteBuffer();
  readonly held: HeldMembers;
  /** How much of the output comes from lines, or documents of a sequence, that have ended and are good. */
  wholeLines = 0;
  /** For each open array or object: its first member in `held`, and the keys of members that are released for writing. */
  private readonly firsts: number[] = [];
  private readonly released: (KeyTable | undefined)[] = [];
  /** Where in the chunk the bytes start that are yet to be copied. */
  private copyFrom = NOT_COPYING;
  /** The first byte of the scalar that is being skipped, or 0, and its length in earlier chunks. */
  private scalar = 0;
  private scalarBytes = 0;
  private isFirstKey = false;
  /** Where in the output the key starts that is being read, with its quote. */
  private keyStart = NO_KEY;
  /** After `release` has left much, the size at which to try again. */
  private retryAt = 0;
  /** The offset in the chunk of the newline after the latest document's start, or -1 if it is yet to be found. */
  private lineEnd = -1;

  constructor(
    private readonly scanner: Scanner,
    private readonly keyOrder: KeyOrder,
    /** Whole JSON Lines are copied many at a time, with their own newlines. Other values are each given one. */
    private readonly copiesLines: boolean,
    /** Whether `wholeLines` is wanted for JSON Lines. */
    private readonly findsLines: boolean,
    private readonly leavesSmallObjects: boolean,
  ) {
    this.held = new HeldMembers(this.output, keyOrder, 1);
  }

  readonly fastValue: Listener['fastValue'] = (reader, at, limit) => {
    const end = this.leavesSmallObjects ? reader.validEnd(at, limit) : -1;
    if (end < 0) return end;
    this.startValue(at);
    this.endValue(end);
    return end;
  };

  /** Takes small, valid documents, which need no scanning. */
  addChecked(documents: Uint8Array): void {
    this.output.append(documents);
    this.wholeLines = this.output.length;
  }

  /** An array's elements are only copied, with the array. */
  readonly fastMembers: Listener['fastMembers'] = (reader, at) =>
    this.leavesSmallObjects && this.firsts.at(-1) === ARRAY && reader.readMembers(at);

  begin(at: number, byte: number): boolean {
    this.startValue(at);
    if (byte === Char.OpenBracket) {
      this.firsts.push(ARRAY);
    } else if (byte === Char.OpenBrace) {
      this.firsts.push(this.held.count);
      this.copyTo(at + 1);
      this.isFirstKey = true;
    } else {
      this.scalar = byte;
      this.scalarBytes = -at;
    }
    return this.scalar === 0;
  }

  private startValue(at: number): void {
    if (this.firsts.length === 0) this.passLines(at);
    if (this.copyFrom === NOT_COPYING) this.copyFrom = at;
  }

  beginKey(): void {
    if (!this.isFirstKey) this.output.byte(Char.Comma);
    this.isFirstKey = false;
    this.keyStart = this.output.length;
    this.output.byte(Char.Quote);
  }

  /** Only keys arrive here. One with escapes is respelled, so that equal keys have equal bytes. */
  text(_token: Token, start: number, end: number, isComplete: boolean): void {
    const { output, keyStart } = this;
    copyRange(output, this.scanner.chunk, start, end);
    if (!isComplete) return;
    const { bytes, length } = output;
    let at = keyStart;
    while (at < length && bytes[at] !== Char.Backslash) at++;
    if (at < length) {
      output.length = keyStart;
      output.append(bytesOf(JSON.stringify(decodeString(bytes, keyStart + 1, length)).slice(0, -1)));
    }
    this.held.add(keyStart, output.length - keyStart - 1);
    this.keyStart = NO_KEY;
    output.ascii('":');
  }

  end(at: number): void {
    const first = this.scalar === 0 ? (this.firsts.pop() as number) : ARRAY;
    this.scalar = 0;
    if (first !== ARRAY) {
      this.checkReleased(this.firsts.length, first, this.held.count);
      if (this.released.length > this.firsts.length) this.released.length = this.firsts.length;
      this.held.settle(first, 1);
      this.isFirstKey = false;
      this.copyFrom = at - 1;
    }
    this.endValue(at);
  }

  /** An array's elements are copied together, with what stands between them. */
  private endValue(at: number): void {
    const { firsts } = this;
    if (firsts.length === 0 && this.copiesLines) return;
    if (firsts.length === 0 || firsts[firsts.length - 1] !== ARRAY) this.copyTo(at);
    if (firsts.length > 0) return;
    this.output.byte(Char.Newline);
    if (!this.findsLines) this.wholeLines = this.output.length;
  }

  private copyTo(end: number): void {
    copyRange(this.output, this.scanner.chunk, this.copyFrom, end);
    this.copyFrom = NOT_COPYING;
  }

  endChunk(at: number): void {
    this.passLines(at);
    this.lineEnd = -1;
    this.scalarBytes += at;
    if (this.copyFrom === NOT_COPYING) return;
    this.copyTo(at);
    this.copyFrom = 0;
  }

  /** The input is good up to `at`, and no document has begun since the last call. */
  private passLines(at: number): void {
    if (!this.findsLines) return;
    if (this.lineEnd < 0) this.lineEnd = this.newlineFrom(0);
    if (at <= this.lineEnd) return;
    this.wholeLines = this.output.length + (this.copyFrom === NOT_COPYING ? 0 : at - this.copyFrom);
    this.lineEnd = this.newlineFrom(at);
  }

  private newlineFrom(offset: number): number {
    const { bytes } = this.scanner.chunk;
    const newline = bytes.indexOf(Char.Newline, offset);
    return newline < 0 ? bytes.length : newline;
  }

  /** `wholeLines`, once the scanner has failed in its present chunk. */
  linesBeforeFault(): number {
    this.endChunk(this.scanner.stop);
    return this.wholeLines;
  }

  drop(length: number): void {
    this.held.dropText(length);
    if (this.keyStart !== NO_KEY) this.keyStart -= length;
    this.wholeLines = Math.max(0, this.wholeLines - length);
  }

  /** Between chunks: the length so far of a number that has not ended. */
  private get numberBytes(): number {
    return this.scalar !== 0 && this.scalar !== Char.Quote ? this.scalarBytes : 0;
  }

  /** Between chunks: how much of the output is final. */
  get readyLength(): number {
    const unfinished = this.keyStart === NO_KEY ? this.output.length - this.numberBytes : this.keyStart;
    return Math.min(this.held.startOf(0), unfinished);
  }

  /**
   * Between chunks, releases each object of which more than `holdBytes` is held. What must stay may take `maxBytes`.
   * @throws JSONDecodeError
   */
  limit(holdBytes: number, maxBytes: number): void {
    const heldBytes = (): number => this.output.length - this.readyLength;
    const isSorting = this.keyOrder === 'sorted';
    this.require(this.numberBytes, maxBytes, 'A number');
    if (!isSorting && heldBytes() > Math.max(holdBytes, Math.min(this.retryAt, maxBytes))) {
      this.release(holdBytes);
      // Trying again only at twice the size keeps the cost of failed tries linear.
      this.retryAt = heldBytes() > holdBytes ? heldBytes() * 2 : 0;
    }
    const what = isSorting ? 'Sorting an object' : this.held.count === 0 ? 'A key' : 'An object with a repeated key';
    if (isSorting || heldBytes() > holdBytes) this.require(heldBytes(), maxBytes, what);
  }

  private require(size: number, maxBytes: number, what: string): void {
    const most = Math.min(maxBytes, MAX_HELD);
    if (size > most) throw this.scanner.error([`${what} needs more memory than maxBytes (${most})`, 'max-bytes']);
  }

  /**
   * Frees the held members of the outermost objects for writing, and remembers their keys. It stops at an object that is
   * still small, or in which a member has to move.
   */
  private release(holdBytes: number): void {
    const { held, firsts, released } = this;
    const objects = firsts.flatMap((first, depth) => (first === ARRAY ? [] : [{ first, depth }]));
    let count = 0;
    for (const [i, { first, depth }] of objects.entries()) {
      const end = objects[i + 1]?.first ?? held.count;
      if (this.output.length - held.startOf(first) <= holdBytes) break;
      if (this.keyOrder === 'dict' && first < end) {
        if (held.hasRepeats(first, end)) break;
        this.checkReleased(depth, first, end);
        released[depth] ??= new KeyTable();
        held.addTo(released[depth], first, end);
      }
      count = end;
    }
    for (const { first, depth } of objects) firsts[depth] = Math.max(first - count, 0);
    held.forget(count);
  }

  private checkReleased(depth: number, from: number, to: number): void {
    const table = this.released[depth];
    const member = table ? this.held.findIn(table, from, to) : -1;
    if (member < 0) return;
    const key = JSON.stringify(shorten(this.held.key(member)));
    const msg = `Repeated key ${key} replaces a value that is already written, as its object is too large to hold`;
    throw this.scanner.error([msg, 'duplicate-key']);
  }
}
