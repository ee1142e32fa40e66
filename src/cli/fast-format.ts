// An array or object that the kernel has found valid is rewritten in one loop, without the scanner's states and
// checks, and most of its tokens are only copied. Records then take little more than half the time.
import { Char, isExponent } from '../core/chars.js';
import { EXACT_DIGITS } from '../core/numbers.js';
import { findSpecial, firstByte, ZEROS } from '../core/words.js';
import type { Output } from '../encode/output.js';
import type { Chunk } from '../stream/chunk.js';
import { skipDigits } from '../stream/tokens.js';
import type { HeldMembers } from './held-members.js';
import { closingQuote } from './key-order.js';
import type { Margins } from './margins.js';
import { copyBytes, type StringRespeller, writeFloat, writeInteger } from './respell.js';

/** What this shares with the general formatter. */
interface Parts {
  readonly output: Output;
  readonly margins: Margins;
  readonly strings: StringRespeller;
  readonly held: HeldMembers;
  readonly rawNumbers: boolean;
}

const IN_ARRAY = -1;

export class WholeFormatter {
  private readonly parts: Parts;
  /** For each open object, its first member in `held`, and the length of what stands between two members. */
  private readonly firsts: number[] = [];
  private readonly gaps: number[] = [];

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** Writes the container from `start` to `end`, which is `outer` levels in. */
  write(chunk: Chunk, start: number, end: number, outer: number): void {
    const { output, margins, held } = this.parts;
    const { firsts, gaps } = this;
    const { bytes } = chunk;
    let depth = 0;
    let isKey = false;
    for (let at = start; at < end; ) {
      const byte = bytes[at++];
      if (byte === Char.Quote) {
        if (isKey) held.begin();
        at = this.string(chunk, at);
        if (isKey) held.endKey();
        output.byte(Char.Quote);
      } else if (byte === Char.Colon) {
        margins.afterKey();
        isKey = false;
      } else if (byte === Char.Comma) {
        const before = output.length;
        margins.startMember(outer + depth - 1, false);
        gaps[depth - 1] = output.length - before;
        isKey = firsts[depth - 1] !== IN_ARRAY;
      } else if (byte <= Char.Space) {
        at = skipSpace(bytes, at);
      } else if (byte === Char.OpenBracket || byte === Char.OpenBrace) {
        output.byte(byte);
        isKey = byte === Char.OpenBrace;
        at = skipSpace(bytes, at);
        if (bytes[at] === (isKey ? Char.CloseBrace : Char.CloseBracket)) {
          output.byte(bytes[at++]);
        } else {
          margins.startMember(outer + depth, true);
          gaps[depth] = 0;
          firsts[depth++] = isKey ? held.count : IN_ARRAY;
        }
      } else if (byte === Char.CloseBracket || byte === Char.CloseBrace) {
        depth--;
        if (byte === Char.CloseBrace) held.settle(firsts[depth], gaps[depth]);
        margins.close(outer + depth, false, byte);
      } else if (byte > Char.Nine) {
        const rest = byte === Char.LowerF ? 4 : 3;
        copyBytes(output, chunk.view, at - 1, at + rest);
        at += rest;
      } else {
        at = this.number(chunk, at - 1);
      }
    }
  }

  /** Writes a string from just after its opening quote, all but the closing one, and returns the index after that. */
  private string(chunk: Chunk, start: number): number {
    const { output, strings } = this.parts;
    const { bytes, view } = chunk;
    // Enough for the rest of the chunk, which bounds the string.
    output.reserve(bytes.length - start + 1);
    const target = output.view;
    target.setUint8(output.length, Char.Quote);
    const shift = output.length + 1 - start;
    let at = start;
    for (; at + 4 <= bytes.length; at += 4) {
      const word = view.getInt32(at, true);
      target.setInt32(at + shift, word, true);
      const special = findSpecial(word);
      if (special === 0) continue;
      at += firstByte(special);
      break;
    }
    output.length = at + shift;
    const end = closingQuote(bytes, at);
    if (end > at) strings.write(chunk, at, end, true);
    return end + 1;
  }

  /** Returns the index after it. */
  private number({ bytes, view }: Chunk, start: number): number {
    const { output, rawNumbers } = this.parts;
    const dot = skipDigits(view, start + 1, bytes.length);
    const digitsEnd = bytes[dot] === Char.Dot ? skipDigits(view, dot + 1, bytes.length) : dot;
    const end = isExponent(bytes[digitsEnd]) ? skipDigits(view, digitsEnd + 2, bytes.length) : digitsEnd;
    if (rawNumbers) {
      copyBytes(output, view, start, end);
    } else if (end === dot) {
      writeInteger(output, view, start, end);
    } else if (end > digitsEnd || end - start > EXACT_DIGITS + 1 || isMaybeTiny(view, dot, end)) {
      writeFloat(output, view, start, end);
    } else {
      // So few digits are the shortest spelling of their double, but for trailing zeros.
      let kept = end;
      while (bytes[kept - 1] === Char.Zero && kept > dot + 2) kept--;
      copyBytes(output, view, start, kept);
    }
    return end;
  }
}

/** Below 0.0001, Python writes an exponent. */
const isMaybeTiny = (view: DataView, dot: number, end: number): boolean =>
  end - dot > 4 && view.getInt32(dot + 1, true) === ZEROS;

function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] <= Char.Space) at++;
  return at;
}
