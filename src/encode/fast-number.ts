// Writes digits straight into the buffer. Converting a number to a string first calls into the engine's
// runtime and allocates, which is most of the time that number-heavy data takes.
import { Char } from '../core/chars.js';
import { EXACT_DIGITS, POWERS_OF_TEN } from '../core/numbers.js';
import type { Output } from './output.js';

const LONGEST_NUMBER = 24;
const GROUP = 1e8;
const GROUP_DIGITS = 8;

/** Writes a 32-bit `value` as exactly `count` digits. */
function putSmall(bytes: Uint8Array, start: number, value: number, count: number): void {
  let rest = value | 0;
  for (let at = start + count - 1; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = Char.Zero + rest - tens * 10;
    rest = tens;
  }
}

/** Writes a safe integer as exactly `count` digits, and returns the index after them. */
function putDigits(bytes: Uint8Array, start: number, value: number, count: number): number {
  if (count <= GROUP_DIGITS) {
    putSmall(bytes, start, value, count);
  } else {
    const high = Math.floor(value / GROUP);
    putSmall(bytes, start, high, count - GROUP_DIGITS);
    putSmall(bytes, start + count - GROUP_DIGITS, value - high * GROUP, GROUP_DIGITS);
  }
  return start + count;
}

/** Writes a number with up to 15 digits that needs no exponent. Declines others, having written nothing. */
export function writeShortNumber(output: Output, value: number): boolean {
  const size = Math.abs(value);
  if (!(size < 1e15 && (size >= 1e-4 || Object.is(value, 0)))) return false;
  const whole = Math.floor(size);
  let digits = 1;
  while (whole >= POWERS_OF_TEN[digits]) digits++;

  output.reserve(LONGEST_NUMBER);
  const { bytes } = output;
  let at = output.length;
  if (value < 0) bytes[at++] = Char.Minus;
  at = putDigits(bytes, at, whole, digits);
  if (size !== whole) {
    const decimals = whole === 0 ? EXACT_DIGITS : EXACT_DIGITS - digits;
    const scale = POWERS_OF_TEN[decimals];
    const scaled = Math.round(size * scale);
    // At most one decimal of 15 digits reads back as this double, so without its zeros it is the shortest.
    if (scaled / scale !== size) return false;
    bytes[at++] = Char.Dot;
    at = putDigits(bytes, at, scaled - whole * scale, decimals);
    while (bytes[at - 1] === Char.Zero) at--;
  }
  output.length = at;
  return true;
}
