// Turns digits into integers and doubles.
import { byteAt, Char } from './bytes';
import { exactPower, integerPower, Power, powerMantissa } from './tables';

/** The host's conversion of a number's text, for the few cases whose rounding cannot be decided here. */
declare function slowDouble(start: i32, end: i32): f64;

/** Any number of this many digits fits 64 bits. */
export const WHOLE_DIGITS: i32 = 19;
/** And of this many, a double. */
export const EXACT_DIGITS: i32 = 15;

/** The digits that have been read, modulo 2^64. */
export namespace digits {
  export let value: u64 = 0;
}

/** @inline */
export function skipDigits(from: i32): i32 {
  let at = from;
  while (true) {
    const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(Char.Zero as i8)), i8x16.splat(9)));
    if (others) return at + ctz(others);
    at += 16;
  }
}

/** Most whole parts are short. For those, a well-predicted loop is faster than a vector load. */
const FEW_DIGITS: i32 = 6;

/** @inline */
export function skipWholePart(from: i32): i32 {
  let at = from;
  while (((byteAt(at) - Char.Zero) as u32) < 10) if (++at === from + FEW_DIGITS) return skipDigits(at);
  return at;
}

/** Resets `digits.value`, and reads into it. @inline */
export function readWholePart(from: i32): i32 {
  let at = from;
  let value: u32 = 0;
  for (let digit: u32 = byteAt(at) - Char.Zero; digit < 10; digit = byteAt(at) - Char.Zero) {
    value = value * 10 + digit;
    if (++at === from + FEW_DIGITS) {
      digits.value = value;
      return readDigits(at);
    }
  }
  digits.value = value;
  return at;
}

/** The number that eight bytes of 0 to 9 spell. Neighbours are joined into pairs, then fours, then one. @inline */
function eightDigits(word: u64): u64 {
  const pairs = ((word * ((10 << 8) + 1)) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * ((100 << 16) + 1)) >> 16) & 0x0000ffff0000ffff;
  return (fours * ((10000 << 32) + 1)) >> 32;
}

/** Appends a run of digits to `digits.value`, and returns the address after it. @inline */
export function readDigits(from: i32): i32 {
  let at = from;
  let value = digits.value;
  let word: u64 = 0;
  let others: u64 = 0;
  while (true) {
    word = load<u64>(at) ^ 0x3030303030303030;
    others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    if (others) break;
    value = value * 100000000 + eightDigits(word);
    at += 8;
  }
  const length = (ctz(others) as i32) >> 3;
  // Two shifts, because one of 64 bits would do nothing.
  digits.value = value * integerPower(length) + eightDigits((word << 8) << ((56 - 8 * length) as u64));
  return at + length;
}

/**
 * The double nearest to `mantissa` × 10^`exponent`, or NaN. The product of the mantissa and the first 64 bits of the
 * power is a little too small, by less than `slack` in its last place. That matters only just below halfway between
 * two doubles. (The idea is Eisel and Lemire's.) @inline
 */
function nearestDouble(mantissa: u64, exponent: i32, slack: u64): f64 {
  if (exponent < Power.Least || exponent > Power.Greatest) return NaN;
  const zeros = clz(mantissa);
  const a = mantissa << zeros;
  const b = powerMantissa(exponent);
  const product =
    (a >> 32) * (b >> 32) + (((a >> 32) * (b & 0xffffffff)) >> 32) + (((a & 0xffffffff) * (b >> 32)) >> 32);
  const dropped = 10 + (product >> 63);
  const half = (1 as u64) << (dropped - 1);
  const rest = product & (2 * half - 1);
  // 217706 / 2^16 is log2(10).
  const biased = ((exponent * 217706) >> 16) + ((dropped - zeros) as i32) + 1076;
  if (half - rest <= slack || biased < 1 || biased > 2045) return NaN;
  // The mantissa's leading bit, and any carry from rounding, add to the exponent.
  return reinterpret<f64>((((biased - 1) as u64) << 52) + (product >> dropped) + u64(rest > half));
}

/** Far beyond any double, and any count of digits in a window. */
const HUGE_EXPONENT: i32 = 1 << 24;

function exponentValue(start: i32, end: i32): i32 {
  let value = 0;
  for (let at = byteAt(start) < Char.Zero ? start + 1 : start; at < end; at++) {
    value = min(value * 10 + byteAt(at) - Char.Zero, HUGE_EXPONENT);
  }
  return byteAt(start) === Char.Minus ? -value : value;
}

/** For more digits than fit 64 bits: reads them again, up to the nineteenth that is not a leading zero. */
function longDouble(first: i32, digitsEnd: i32, exponent: i32): f64 {
  let at = first;
  while (at < digitsEnd && byteAt(at) <= Char.Zero) at++;
  if (at === digitsEnd) return 0;
  if (digitsEnd - at <= WHOLE_DIGITS) return nearestDouble(digits.value, exponent, 5);
  let mantissa: u64 = 0;
  let taken = 0;
  for (; at < digitsEnd; at++) {
    if (byteAt(at) !== Char.Dot && ++taken <= WHOLE_DIGITS) mantissa = mantissa * 10 + byteAt(at) - Char.Zero;
  }
  // The digits that are left out are worth up to 16 more.
  return nearestDouble(mantissa, exponent + taken - WHOLE_DIGITS, 21);
}

/**
 * The magnitude of the float whose digits have just been read. They start at `first`, the whole part ends at `point`,
 * the fraction at `digitsEnd`, and the exponent at `end`. @inline
 */
export function floatSize(first: i32, point: i32, digitsEnd: i32, end: i32): f64 {
  const decimals = max(digitsEnd - point - 1, 0);
  const length = point - first + decimals;
  const exponent = (end > digitsEnd ? exponentValue(digitsEnd + 1, end) : 0) - decimals;
  const mantissa = digits.value;
  if (length <= EXACT_DIGITS && abs(exponent) <= Power.GreatestExact) {
    // Both operands are exact, so the one operation rounds correctly (Clinger, 1990).
    const exact = mantissa as i64 as f64;
    return exponent < 0 ? exact / exactPower(-exponent) : exact * exactPower(exponent);
  }
  const isLong = length > WHOLE_DIGITS || mantissa === 0;
  const size = isLong ? longDouble(first, digitsEnd, exponent) : nearestDouble(mantissa, exponent, 5);
  return isNaN(size) ? slowDouble(first, end) : size;
}
