// Rewrites valid strings and numbers, bytes to bytes, as the encoder would write their values.
import {
  Char,
  ESCAPE_LETTERS,
  ESCAPED_CHARS,
  hexValue,
  isDigit,
  isHighSurrogate,
  isLowSurrogate,
} from '../core/chars.js';
import { EXACT_DIGITS, spellFloat } from '../core/numbers.js';
import { utf8Decoder } from '../core/strings.js';
import type { Output } from '../encode/output.js';
import { isPlain, putSpecial } from '../encode/write-string.js';
import type { Chunk } from '../stream/chunk.js';
import { findByte, firstByte } from '../stream/tokens.js';
import { codePointAt, sequenceLength } from '../stream/utf8.js';

const UNICODE_ESCAPE = 6;

function escapedUnit(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== Char.LowerU)
    return ESCAPED_CHARS.charCodeAt(ESCAPE_LETTERS.indexOf(String.fromCharCode(bytes[at + 1])));
  let unit = 0;
  for (let i = at + 2; i < at + UNICODE_ESCAPE; i++) unit = unit * 16 + hexValue(bytes[i]);
  return unit;
}

export class StringRespeller {
  private readonly output: Output;
  private readonly ensureAscii: boolean;
  /** An escaped high surrogate, which waits to see whether a low one follows, perhaps in the next part. */
  private high = 0;

  constructor(output: Output, ensureAscii: boolean) {
    this.output = output;
    this.ensureAscii = ensureAscii;
  }

  /** Writes a part of what stands between a string's quotes. */
  write({ bytes, view }: Chunk, start: number, end: number, isComplete: boolean): void {
    const { output } = this;
    // DEL grows sixfold. The rest is for a waiting surrogate, and for the overshoot of a word.
    output.reserve((end - start) * UNICODE_ESCAPE + 16);
    const target = output.view;
    const beyondAscii = this.ensureAscii ? 0x80808080 | 0 : 0;
    let at = start;
    while (at < end) {
      // Copies four bytes at a time, and then takes back what lies past the first that needs care.
      let written = output.length;
      while (this.high === 0 && at < end && at + 4 <= bytes.length) {
        const word = view.getInt32(at, true);
        target.setInt32(written, word, true);
        const special = findByte(word, Char.Backslash) | ((word | (word + 0x01010101)) & beyondAscii);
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
      return at + (bytes[at + 1] === Char.LowerU ? UNICODE_ESCAPE : 2);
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
      const whole = isPair ? ((high - 0xd7c0) << 10) + (point & 0x3ff) : high;
      output.length = putSpecial(output.bytes, output.length, whole, ensureAscii);
      if (isPair) return;
    }
    if (point < 0) return;
    if (isPlain(point)) output.bytes[output.length++] = point;
    else if (point <= 0xffff && isHighSurrogate(point)) this.high = point;
    else output.length = putSpecial(output.bytes, output.length, point, ensureAscii);
  }
}

export function copyBytes(output: Output, bytes: Uint8Array, start: number, end: number): void {
  output.reserve(end - start);
  const target = output.bytes;
  let written = output.length;
  for (let at = start; at < end; at++) target[written++] = bytes[at];
  output.length = written;
}

export function writeInteger(output: Output, bytes: Uint8Array, start: number, end: number): void {
  const isMinusZero = bytes[start] === Char.Minus && bytes[start + 1] === Char.Zero;
  copyBytes(output, bytes, isMinusZero ? start + 1 : start, end);
}

/** Most floats have few digits and no exponent. Without trailing zeros, those are already Python's spelling. */
export function writeFloat(output: Output, bytes: Uint8Array, start: number, end: number): void {
  const first = bytes[start] === Char.Minus ? start + 1 : start;
  let dot = first;
  while (isDigit(bytes[dot])) dot++;
  let at = dot + 1;
  while (at < end && isDigit(bytes[at])) at++;
  if (bytes[dot] === Char.Dot && at === end) {
    while (bytes[at - 1] === Char.Zero && at > dot + 2) at--;
    let significant = first;
    while (significant < at && (bytes[significant] === Char.Zero || significant === dot)) significant++;
    const isTiny = significant > dot + 4;
    if (!isTiny && at - significant - (significant < dot ? 1 : 0) <= EXACT_DIGITS) {
      copyBytes(output, bytes, start, at);
      return;
    }
  }
  output.ascii(spellFloat(Number(utf8Decoder.decode(bytes.subarray(start, end)))));
}
