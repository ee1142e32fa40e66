// The shortest decimal that reads back as a double, and the nearest of those, by Raffaello Giulietti's method, Schubfach.
import { powerHigh, powerLow } from './powers';

export namespace decimal {
  /** The power of ten that goes with the last result of `shortestDigits`. */
  export let exponent: i32 = 0;
}

/** The upper half of a 128-bit product. WebAssembly has no instruction for it. @inline */
function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = a as u32 as u64;
  const bLow = b as u32 as u64;
  const first = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const second = aLow * (b >> 32) + (first as u32 as u64);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/** Rounding to odd keeps every comparison with an even number exact. A fraction below 2^-63 is the table's error. @inline */
function roundToOdd(whole: u64, fraction: u64): u64 {
  return whole | u64(fraction > 1);
}

/** The digits for the bits of a positive, finite double. They may end in zeros. @inline */
export function shortestDigits(bits: u64): u64 {
  const stored = bits & ((1 << 52) - 1);
  const biased = (bits >> 52) as i32;
  const significand = stored | (u64(biased > 0) << 52);
  const binary = max(biased, 1) - 1075;
  // Below a power of two, the next double is half as far away.
  const isLopsided = stored === 0 && biased > 1;
  // The whole part of log10 of the distance between the midpoints on either side, and then of log2 of its inverse.
  const exponent = (binary * 1262611 - (isLopsided ? 524031 : 0)) >> 22;
  const shift = (binary + ((-exponent * 1741647) >> 19) + 1) as u64;
  decimal.exponent = exponent;

  // Four times the value, over 10^exponent, in three words: the whole part, the fraction, and the rest.
  const high = powerHigh(-exponent);
  const low = powerLow(-exponent);
  const factor = significand << (shift + 2);
  const rest = low * factor;
  const carried = multiplyHigh(low, factor);
  const fraction = high * factor + carried;
  const whole = multiplyHigh(high, factor) + u64(fraction < carried);
  const value = roundToOdd(whole, fraction);

  // The midpoints differ from that by a shifted power, which saves two such products.
  const up = shift + 1;
  let wholeStep = high >> (64 - up);
  let fractionStep = (high << up) | (low >> (64 - up));
  let restStep = low << up;
  const upperFraction = fraction + fractionStep + u64(rest + restStep < rest);
  const upperWhole = whole + wholeStep + u64(upperFraction < fraction);
  if (isLopsided) {
    restStep = (restStep >> 1) | (fractionStep << 63);
    fractionStep = (fractionStep >> 1) | (wholeStep << 63);
    wholeStep >>= 1;
  }
  const lowerFraction = fraction - fractionStep - u64(rest < restStep);
  const lowerWhole = whole - wholeStep - u64(lowerFraction > fraction);
  // A midpoint reads back as the double whose significand is even.
  const isOdd = significand & 1;
  const upper = roundToOdd(upperWhole, upperFraction) - isOdd;
  const lower = roundToOdd(lowerWhole, lowerFraction) + isOdd;

  // At most one multiple of ten lies between them, and at least one integer. No branch here could be predicted.
  const floor = value >> 2;
  const tens = (floor / 10) * 10;
  const isFloorOut = lower > 4 * floor;
  const isCeilingNearer = (value & 3) + (floor & 1) > 2;
  const nearest = floor + (u64(isFloorOut) | (u64(isCeilingNearer) & u64(4 * floor + 4 <= upper)));
  return select<u64>(tens, select<u64>(tens + 10, nearest, 4 * tens + 40 <= upper), lower <= 4 * tens);
}
