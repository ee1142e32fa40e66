import { ByteBuffer } from '../../core/byte-buffer.js';
import { Char, isSpace } from '../../core/chars.js';
import { type Place, START } from '../../core/place.js';
import { Chunk, type Counter } from '../../stream/chunk.js';
import { NO_BYTES } from '../../stream/utf8.js';

export const isLineEnd = (byte: number): boolean => byte === Char.Newline || byte === Char.Return;

const isBlank = (byte: number): boolean => byte === Char.Space || byte === Char.Tab;

/** The input that has arrived and is not processed yet. */
export class Backlog {
  /** It is in `bytes` from `at` on. */
  bytes: Uint8Array = NO_BYTES;
  at = 0;
  /** The place of the first of `bytes`. */
  origin = START;
  private readonly buffer = new ByteBuffer();
  private chunk = new Chunk(NO_BYTES, START);
  private linesEnd = 0;
  private droppedBytes = 0;

  /** In JSON Lines, only a newline ends a line. Otherwise a carriage return does too. */
  constructor(
    private readonly isLines: boolean,
    private readonly counter: Counter,
  ) {}

  /** How many bytes it has been given before `at`. */
  get offset(): number {
    return this.droppedBytes + this.at;
  }

  get isEmpty(): boolean {
    return this.buffer.length === 0;
  }

  /** All that it holds, with any unfinished line. */
  get size(): number {
    return this.buffer.length - this.at;
  }

  get rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }

  /** With `wholeLines`, an unfinished line stays out of `bytes`. */
  add(piece: Uint8Array, wholeLines: boolean): void {
    const { buffer } = this;
    const lastLineEnd = !wholeLines
      ? -1
      : this.isLines
        ? piece.lastIndexOf(Char.Newline)
        : piece.findLastIndex(isLineEnd);
    if (lastLineEnd >= 0) this.linesEnd = buffer.length + lastLineEnd + 1;
    buffer.append(piece);
    this.bytes = buffer.bytes.subarray(0, wholeLines ? this.linesEnd : buffer.length);
    this.chunk = new Chunk(this.bytes, this.origin, this.counter);
  }

  /** Forgets what lies before `at`. */
  drop(): void {
    const { buffer, at } = this;
    if (at === 0) return;
    this.origin = this.placeAt(at);
    buffer.bytes.copyWithin(0, at, buffer.length);
    buffer.length -= at;
    this.droppedBytes += at;
    this.linesEnd = Math.max(0, this.linesEnd - at);
    this.at = 0;
  }

  placeAt(offset: number): Place {
    return this.chunk.placeAt(offset);
  }

  skipSpace(): void {
    const { bytes } = this;
    while (this.at < bytes.length && isSpace(bytes[this.at])) this.at++;
  }

  /** Joining files leaves these between documents. Returns whether there was one. */
  skipByteOrderMark(): boolean {
    const { bytes, at } = this;
    const isMark = bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
    if (isMark) this.at += 3;
    return isMark;
  }

  /** The offset of the first line end from `from` on, or the length. */
  lineEnd(from: number): number {
    const { bytes } = this;
    const other = this.isLines ? Char.Newline : Char.Return;
    let at = from;
    while (at < bytes.length && bytes[at] !== Char.Newline && bytes[at] !== other) at++;
    return at;
  }

  /** Whether there are more than `count` newlines from `at` to `end`. */
  spansLines(end: number, count: number): boolean {
    const text = this.bytes.subarray(this.at, end);
    let next = 0;
    for (let found = 0; found <= count; found++) {
      next = text.indexOf(Char.Newline, next) + 1;
      if (next === 0) return false;
    }
    return true;
  }

  isBlankToLineEnd(from: number): boolean {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && isBlank(bytes[at])) at++;
    return at === bytes.length || isLineEnd(bytes[at]);
  }

  /** How many blanks are just before `offset`. */
  blanksBefore(offset: number): number {
    let at = offset;
    while (at > 0 && isBlank(this.bytes[at - 1])) at--;
    return offset - at;
  }
}
