// The text of a cell, in any kind of table. It is made from bytes alone, so a large value takes nothing from the heap.
import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import {
  Char,
  ESCAPE_LETTERS,
  ESCAPED_CHARS,
  hexValue,
  isHighSurrogate,
  isLowSurrogate,
  isSurrogate,
} from '../../core/chars.js';
import { putCodePoint } from '../../core/strings.js';
import { Rewriter } from '../../format/sequence.js';
import { NO_BYTES } from '../../stream/utf8.js';
import type { Match } from '../match.js';

/** For the letter after a backslash, the character that it encodes. */
const UNESCAPED = new Uint8Array(0x80);
for (const [i, letter] of [...ESCAPE_LETTERS].entries()) UNESCAPED[letter.charCodeAt(0)] = ESCAPED_CHARS.charCodeAt(i);

const UNICODE_ESCAPE = 6;

/** The hashes of the keys of the objects that are open. */
const OPEN_KEYS = new Int32Array(64);
const OBJECT_START = -1;

/** The code unit of the `\u` escape at `at`, or -1 if there is none. */
function unitAt(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== Char.Backslash || bytes[at + 1] !== Char.LowerU) return -1;
  let unit = 0;
  for (let i = 2; i < UNICODE_ESCAPE; i++) unit = (unit << 4) | hexValue(bytes[at + i]);
  return unit;
}

/** Holds the text of the cell that was read last, which is `bytes` from `start` to `end`. */
export class CellText {
  bytes: Uint8Array = NO_BYTES;
  start = 0;
  end = 0;
  private readonly scratch = new ByteBuffer();
  private rewriter: Rewriter | undefined = undefined;

  constructor(private readonly sortKeys: boolean | undefined) {}

  /** A string gives its characters, an array or object compact JSON, and any other value its spelling. */
  read(result: Match, capture: number): this {
    const { bytes } = result;
    const start = result.start(capture);
    const end = result.end(capture);
    const first = bytes[start];
    if (first === Char.Quote) return this.string(bytes, start + 1, end - 1);
    if (first !== Char.OpenBrace && first !== Char.OpenBracket) return this.set(bytes, start, end);
    return this.withoutSpaces(bytes, start, end) ?? this.rewritten(result, capture);
  }

  slice(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  private set(bytes: Uint8Array, start: number, end: number): this {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    return this;
  }

  private string(bytes: Uint8Array, start: number, end: number): this {
    let at = start;
    while (at < end && bytes[at] !== Char.Backslash) at++;
    if (at === end) return this.set(bytes, start, end);
    this.scratch.reserve(end - start);
    const text = this.scratch.bytes;
    let length = 0;
    for (at = start; at < end; ) {
      if (bytes[at] !== Char.Backslash) text[length++] = bytes[at++];
      else if (bytes[at + 1] !== Char.LowerU) {
        text[length++] = UNESCAPED[bytes[at + 1]];
        at += 2;
      } else {
        const unit = unitAt(bytes, at);
        const low = isHighSurrogate(unit) ? unitAt(bytes, at + UNICODE_ESCAPE) : -1;
        if (isLowSurrogate(low)) {
          length = putCodePoint(text, length, ((unit - 0xd7c0) << 10) + (low & 0x3ff));
          at += UNICODE_ESCAPE;
        } else if (!isSurrogate(unit)) length = putCodePoint(text, length, unit);
        else {
          // UTF-8 cannot encode a lone surrogate, so it stays an escape, in lower case.
          text[length++] = Char.Backslash;
          for (let i = 1; i < UNICODE_ESCAPE; i++) text[length++] = bytes[at + i] | 0x20;
        }
        at += UNICODE_ESCAPE;
      }
    }
    return this.set(text, 0, length);
  }

  /**
   * Calling the formatter has a fixed overhead, so a value that only needs its spaces removed skips it. This declines an
   * escape, and keys that may be repeated or out of order.
   */
  private withoutSpaces(bytes: Uint8Array, start: number, end: number): this | undefined {
    this.scratch.reserve(end - start);
    const text = this.scratch.bytes;
    let length = 0;
    let count = 0;
    let hash = 0;
    for (let at = start; at < end; at++) {
      let byte = bytes[at];
      if (byte <= Char.Space) continue;
      text[length++] = byte;
      if (byte === Char.Quote) {
        hash = 0;
        do {
          byte = bytes[++at];
          if (byte === Char.Backslash) return undefined;
          text[length++] = byte;
          hash = (Math.imul(hash, 31) + byte) & 0xffffff;
        } while (byte !== Char.Quote);
      } else if (byte === Char.CloseBrace) {
        do count--;
        while (OPEN_KEYS[count] !== OBJECT_START);
      } else if (byte === Char.OpenBrace || byte === Char.Colon) {
        if (count === OPEN_KEYS.length) return undefined;
        for (let i = count - 1; byte === Char.Colon && OPEN_KEYS[i] !== OBJECT_START; i--)
          if (this.sortKeys || OPEN_KEYS[i] === hash) return undefined;
        OPEN_KEYS[count++] = byte === Char.Colon ? hash : OBJECT_START;
      }
    }
    return this.set(text, 0, length);
  }

  private rewritten(result: Match, capture: number): this {
    const { scratch } = this;
    result.copy(capture, scratch);
    scratch.byte(Char.Newline);
    const json = scratch.takeBytes();
    this.rewriter ??= new Rewriter(this.sortKeys);
    const line = this.rewriter.push(json, json.length <= CHUNK_BYTES);
    return this.set(line, 0, line.length - 1);
  }
}
