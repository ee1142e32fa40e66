// Rewrites valid strings and numbers, bytes to bytes, as the encoder would write their values.

import type { ByteBuffer } from '../../core/byte-buffer.js';
import {
  Char,
  ESCAPE_LETTERS,
  ESCAPED_CHARS,
  hexValue,
  isDigit,
  isHighSurrogate,
  isLowSurrogate,
} from '../../core/chars.js';
import { fastPaths } from '../../core/fast-paths.js';
import { spellFloat } from '../../core/numbers.js';
import { utf8Decoder } from '../../core/strings.js';
import { digitsValue, findByte, findNonDigit, findSpecial, firstByte } from '../../core/words.js';
import { fastFloat, MANTISSA_ROOM } from '../../decode/fast-float.js';
import { isVerbatim, putSpecial } from '../../encode/escapes.js';
import { fastWriteNumber } from '../../encode/fast-number.js';
import type { Chunk } from '../../stream/chunk.js';
import { codePointAt, sequenceLength } from '../../stream/utf8.js';
import { fastDecimalEnd } from './fast-decimal.js';

const UNICODE_ESCAPE = 6;

/** The length of the valid escape at `at`. */
export const escapeSize = (bytes: Uint8Array, at: number): number =>
  bytes[at + 1] === Char.LowerU ? UNICODE_ESCAPE : 2;

export const joinSurrogates = (high: number, low: number): number => ((high - 0xd7c0) << 10) + (low & 0x3ff);

export function escapedUnit(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== Char.LowerU)
    return ESCAPED_CHARS.charCodeAt(ESCAPE_LETTERS.indexOf(String.fromCharCode(bytes[at + 1])));
  let unit = 0;
  for (let i = at + 2; i < at + UNICODE_ESCAPE; i++) unit = unit * 16 + hexValue(bytes[i]);
  return unit;
}

/** What is escaped: all but printable ASCII, only what JSON demands, or nothing that UTF-8 has bytes for. */
export type Escaping = 'ascii' | 'json' | 'none';

export class StringRespeller {
  private readonly output: ByteBuffer;
  private readonly ensureAscii: boolean;
  private readonly isRaw: boolean;
  /** An escaped high surrogate, which waits to see whether a low one follows, perhaps in the next part. */
  private high = 0;

  constructor(output: ByteBuffer, escaping: Escaping) {
    this.output = output;
    this.ensureAscii = escaping === 'ascii';
    this.isRaw = escaping === 'none';
  }

  /** Writes a part of what stands between a string's quotes. */
  write({ bytes, view }: Chunk, start: number, end: number, isComplete: boolean): void {
    const { output } = this;
    // One byte, DEL, can become six. The rest is room for a waiting surrogate, and for the excess of the last word.
    output.reserve((end - start) * UNICODE_ESCAPE + 16);
    const target = output.view;
    let at = start;
    while (at < end) {
      // Copies four bytes at a time, and then takes back what lies past the first that is not verbatim.
      let written = output.length;
      while (this.high === 0 && at < end && at + 4 <= bytes.length) {
        const word = view.getInt32(at, true);
        target.setInt32(written, word, true);
        const special = this.ensureAscii ? findSpecial(word) : findByte(word, Char.Backslash);
        const count = Math.min(special === 0 ? 4 : firstByte(special), end - at);
        at += count;
        written += count;
        if (count < 4) break;
      }
      output.length = written;
      if (at < end) at = this.writeCharacter(bytes, at);
    }
    if (isComplete && this.high !== 0) this.put(-1);
  }

  /** Returns the index after it. */
  private writeCharacter(bytes: Uint8Array, at: number): number {
    if (bytes[at] === Char.Backslash) {
      this.put(escapedUnit(bytes, at));
      return at + escapeSize(bytes, at);
    }
    if (bytes[at] <= Char.Delete || this.ensureAscii) {
      this.put(codePointAt(bytes, at));
      return at + sequenceLength(bytes[at]);
    }
    this.put(-1);
    this.output.bytes[this.output.length++] = bytes[at];
    return at + 1;
  }

  /** Writes a code point or a surrogate. -1 only settles the one that waits. */
  private put(point: number): void {
    const { output, ensureAscii, high } = this;
    this.high = 0;
    if (high !== 0) {
      const isPair = point >= 0 && point <= 0xffff && isLowSurrogate(point);
      const whole = isPair ? joinSurrogates(high, point) : high;
      output.length = putSpecial(output, output.length, whole, ensureAscii);
      if (isPair) return;
    }
    if (point < 0) return;
    if (isVerbatim(point) || (this.isRaw && point < Char.Delete)) output.bytes[output.length++] = point;
    else if (point <= 0xffff && isHighSurrogate(point)) this.high = point;
    else output.length = putSpecial(output, output.length, point, ensureAscii);
  }
}

export function copyBytes(output: ByteBuffer, view: DataView, start: number, end: number): void {
  output.reserve(end - start);
  const target = output.view;
  const shift = output.length - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) target.setUint8(at + shift, view.getUint8(at));
  } else {
    // Whole words, of which the last may overlap the one before it.
    for (let at = start; at < end - 4; at += 4) target.setInt32(at + shift, view.getInt32(at, true), true);
    target.setInt32(end - 4 + shift, view.getInt32(end - 4, true), true);
  }
  output.length = end + shift;
}

/** From this length on, the engine's own copy repays the cost of calling it. */
const LONG_COPY = 128;

export function copyRange(output: ByteBuffer, source: Pick<Chunk, 'bytes' | 'view'>, start: number, end: number): void {
  if (end - start < LONG_COPY) copyBytes(output, source.view, start, end);
  else output.append(source.bytes.subarray(start, end));
}

export function writeInteger(output: ByteBuffer, view: DataView, start: number, end: number): void {
  const isMinusZero = view.getUint8(start) === Char.Minus && view.getUint8(start + 1) === Char.Zero;
  copyBytes(output, view, isMinusZero ? start + 1 : start, end);
}

export function writeFloat(output: ByteBuffer, view: DataView, start: number, end: number): void {
  const kept = fastDecimalEnd(view, start, end);
  if (kept >= 0) copyBytes(output, view, start, kept);
  else convertFloat(output, view, start, end);
}

/** Goes from digits to a double and back without a string between, where `fastFloat` and `fastWriteNumber` can. */
function convertFloat(output: ByteBuffer, view: DataView, start: number, end: number): void {
  const isNegative = view.getUint8(start) === Char.Minus;
  let high = 0;
  let low = 0;
  let lowScale = 1;
  let dot = end;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const byte = view.getUint8(at);
    if (byte === Char.Dot) {
      dot = at;
      for (; at + 4 < end && high < MANTISSA_ROOM / 1000; at += 4) {
        const word = view.getInt32(at + 1, true);
        if (findNonDigit(word) !== 0) break;
        high = high * 10_000 + digitsValue(word);
      }
    } else if (!isDigit(byte)) {
      high = NaN;
    } else if (high < MANTISSA_ROOM) {
      high = high * 10 + (byte - Char.Zero);
    } else {
      low = low * 10 + (byte - Char.Zero);
      lowScale *= 10;
    }
  }
  const size = fastPaths.enabled && dot < end ? fastFloat(high, low, lowScale, end - dot - 1) : NaN;
  if (fastWriteNumber(output, isNegative ? -size : size)) {
    if (Number.isInteger(size)) output.ascii('.0');
  } else {
    const text = utf8Decoder.decode(new Uint8Array(view.buffer, view.byteOffset + start, end - start));
    output.ascii(spellFloat(Number(text)));
  }
}
