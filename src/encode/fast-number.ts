// Writes digits straight into the buffer. Converting a number to a string first calls into the engine's
// runtime and allocates, which is most of the time that number-heavy data takes.

import type { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { POWERS_OF_TEN, productError } from '../core/numbers.js';
import { ZEROS } from '../core/words.js';

const MAX_NUMBER_BYTES = 32;
/** Digits go in groups of eight, which fit 32-bit arithmetic. */
const GROUP = 1e8;
/** A little over half of the relative spacing of doubles: adding it gives the next one. */
const NUDGE = 2 ** -53 + 2 ** -105;
/** Far more than the rounding error below. A number that is closer than this to a tie is declined. */
const MARGIN = 1e-6;

/** The four ASCII digits of a number below 10,000, as a little-endian word. */
function fourDigits(value: number): number {
  const hundreds = (value * 5243) >> 19;
  const pairs = hundreds | ((value - hundreds * 100) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - tens * 10) << 8) | ZEROS;
}

function putGroup(view: DataView, at: number, value: number): number {
  const upper = (value / 10000) | 0;
  view.setInt32(at, fourDigits(upper), true);
  view.setInt32(at + 4, fourDigits(value - upper * 10000), true);
  return at + 8;
}

/** Writes a number below 10^8 without leading zeros, and returns the index after it. */
function putLeading(view: DataView, at: number, value: number): number {
  const upper = (value / 10000) | 0;
  const first = upper || value;
  const count = first < 100 ? (first < 10 ? 1 : 2) : first < 1000 ? 3 : 4;
  view.setInt32(at, fourDigits(first) >> (32 - 8 * count), true);
  if (upper === 0) return at + count;
  view.setInt32(at + count, fourDigits(value - upper * 10000), true);
  return at + count + 4;
}

function putInteger(view: DataView, at: number, magnitude: number): number {
  if (magnitude < GROUP) return putLeading(view, at, magnitude | 0);
  const high = (magnitude / GROUP) | 0;
  return putGroup(view, putLeading(view, at, high), (magnitude - high * GROUP) | 0);
}

function withoutTrailingZeros(bytes: Uint8Array, end: number): number {
  let at = end;
  while (bytes[at - 1] === Char.Zero) at--;
  return at;
}

/**
 * Writes a fraction, or returns -1. Prices and measurements mostly have up to eight decimals. With fifteen digits
 * at most, a decimal that reads back as `magnitude` is the only one that does, so there is no need to search.
 */
function putFraction(output: ByteBuffer, start: number, magnitude: number): number {
  const scaled = Math.floor(magnitude * GROUP + 0.5);
  if (magnitude >= GROUP / 10 || scaled / GROUP !== magnitude) return putLongFraction(output, start, magnitude);
  const { bytes, view } = output;
  const whole = magnitude | 0;
  const point = putLeading(view, start, whole);
  bytes[point] = Char.Dot;
  return withoutTrailingZeros(bytes, putGroup(view, point + 1, (scaled - whole * GROUP) | 0));
}

/**
 * Writes the shortest decimal that reads back as `magnitude`, or returns -1. The number is scaled to 17 digits
 * exactly, as the sum of two doubles. Then 15, 16 and 17 digits are tried, each rounded to nearest, until
 * one is closer to it than half the way to the next double.
 */
function putLongFraction({ bytes, view }: ByteBuffer, start: number, magnitude: number): number {
  // How many digits stand before the point; for 0.0123, -1.
  let point = magnitude >= 1 ? 1 : magnitude >= 0.1 ? 0 : magnitude >= 0.01 ? -1 : magnitude >= 0.001 ? -2 : -3;
  while (point > 0 && magnitude >= POWERS_OF_TEN[point]) point++;
  const scale = POWERS_OF_TEN[17 - point];
  const product = magnitude * scale;
  let high = Math.floor(product / GROUP);
  const rest = product - high * GROUP + productError(magnitude, scale);
  const halfUlp = ((magnitude + magnitude * NUDGE - magnitude) * scale) / 2;

  let low = 0;
  for (let step = 100; ; step /= 10) {
    low = Math.floor(rest / step + 0.5) * step;
    const distance = Math.abs(low - rest);
    if (distance > halfUlp + MARGIN) continue;
    if (distance > Math.min(halfUlp, step / 2) - MARGIN) return -1;
    break;
  }
  const carry = Math.floor(low / GROUP);
  high += carry;
  low -= carry * GROUP;
  if (high < GROUP || high >= 10 * GROUP) return -1;

  // The digits go after room for "0.000" or for the point, and those before the point then move up.
  const first = start + (point > 0 ? 1 : 2 - point);
  view.setInt32(start, 0x30302e30, true);
  bytes[start + 4] = Char.Zero;
  const leading = ((high | 0) / GROUP) | 0;
  bytes[first] = Char.Zero + leading;
  let end = putGroup(view, first + 1, ((high | 0) - leading * GROUP) | 0);
  if (low > 0 || point > 8) end = putGroup(view, end, low | 0);
  if (point > 0) {
    for (let i = start; i < start + point; i++) bytes[i] = bytes[i + 1];
    bytes[start + point] = Char.Dot;
  }
  return withoutTrailingZeros(bytes, end);
}

/** Writes a number that is spelled without an exponent. Declines others, having written nothing. */
export function fastWriteNumber(output: ByteBuffer, value: number): boolean {
  // The commonest case is kept short, so that V8 inlines it.
  if (!(value > 0 && value < GROUP && (value | 0) === value)) return writeOther(output, value);
  output.reserve(8);
  output.length = putLeading(output.view, output.length, value | 0);
  return true;
}

function writeOther(output: ByteBuffer, value: number): boolean {
  const magnitude = Math.abs(value);
  if (!(magnitude < 1e15 && (magnitude >= 1e-4 || Object.is(value, 0)))) return false;
  output.reserve(MAX_NUMBER_BYTES);
  let start = output.length;
  if (value < 0) output.bytes[start++] = Char.Minus;
  const end =
    magnitude === Math.floor(magnitude)
      ? putInteger(output.view, start, magnitude)
      : putFraction(output, start, magnitude);
  if (end >= 0) output.length = end;
  return end >= 0;
}

/** Writes a bigint of up to 64 bits, as ids are. Declines others, having written nothing. */
export function fastWriteBigint(output: ByteBuffer, value: bigint): boolean {
  const isNegative = BigInt.asUintN(64, value) !== value;
  if (isNegative && BigInt.asIntN(64, value) !== value) return false;
  if (isNegative) output.byte(Char.Minus);
  output.reserve(MAX_NUMBER_BYTES);
  const { view, length: start } = output;
  // The buffer serves to split it into halves.
  view.setBigUint64(start, isNegative ? -value : value, true);
  const lowHalf = view.getUint32(start, true);
  // Rounding can put this quotient off by one. The remainder, which 32 bits give exactly, shows which way.
  const upper = Math.floor((view.getUint32(start + 4, true) * 2 ** 32 + lowHalf) / GROUP);
  const rest = (lowHalf - Math.imul(upper, GROUP)) | 0;
  const carry = rest < 0 ? -1 : rest >= GROUP ? 1 : 0;
  if (upper === 0) output.length = putLeading(view, start, rest);
  else output.length = putGroup(view, putInteger(view, start, upper + carry), rest - carry * GROUP);
  return true;
}
