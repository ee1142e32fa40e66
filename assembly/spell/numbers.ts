// Writes numbers as Python does. Each function returns the address after its text, and may overwrite 40 bytes in all.
import { Char } from '../bytes';
import { decimal, shortestDigits } from './shortest';

const ZEROS: u64 = 0x30303030 * ((1 << 32) + 1);
const E8: u64 = 100_000_000;
const E16: u64 = E8 * E8;

/** The eight digits of a number below 10^8, as bytes of 0 to 9. It is split into fours, then pairs, then digits. @inline */
function eightDigits(value: u64): u64 {
  const upper = (value * 109951163) >> 40;
  const fours = upper | ((value - upper * 10000) << 32);
  const hundreds = ((fours * 5243) >> 19) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** The same for two numbers at once. @inline */
function sixteenDigits(values: v128): v128 {
  const upper = i64x2.shr_u(
    i64x2.extmul_low_i32x4_u(i32x4.shuffle(values, values, 0, 2, 0, 2), i32x4.splat(109951163)),
    40,
  );
  const fours = i32x4.add(i64x2.shl(i32x4.sub(values, i32x4.dot_i16x8_s(upper, i32x4.splat(10000))), 32), upper);
  const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, i32x4.splat(5243)), 19);
  const pairs = v128.or(i32x4.shl(i16x8.sub(fours, i16x8.mul(hundreds, i32x4.splat(100))), 16), hundreds);
  const tens = i16x8.shr_u(i16x8.mul(pairs, i16x8.splat(103)), 10);
  return i16x8.sub(i16x8.shl(pairs, 8), i16x8.mul(tens, i16x8.splat(10 * 256 - 1)));
}

/** Writes a number below 10^8. @inline */
function putLeading(at: i32, value: u64): i32 {
  const digits = eightDigits(value);
  const zeroBits = ctz(digits | (1 << 56)) & 56;
  store<u64>(at, (digits | ZEROS) >> zeroBits);
  return at + 8 - ((zeroBits >> 3) as i32);
}

/** Writes an integer of up to 16 digits. */
export function putInteger(start: i32, value: i64): i32 {
  store<u8>(start, Char.Minus);
  const at = start + i32(value < 0);
  const magnitude = abs(value) as u64;
  if (magnitude < E8) return putLeading(at, magnitude);
  const upper = magnitude / E8;
  const end = putLeading(at, upper);
  store<u64>(end, eightDigits(magnitude - upper * E8) | ZEROS);
  return end + 8;
}

/** Python gives an exponent its sign, and at least two digits. */
function putExponent(at: i32, exponent: i32): i32 {
  store<u8>(at, Char.LowerE);
  store<u8>(at, exponent < 0 ? Char.Minus : Char.Plus, 1);
  store<u8>(at, Char.Zero, 2);
  return putLeading(at + 2 + i32(abs(exponent) < 10), abs(exponent));
}

/** Writes a double as `repr` does, except that `NaN`, `Infinity` and `-Infinity` are as in `json`. */
export function putFloat(start: i32, value: f64): i32 {
  if (isNaN(value)) {
    store<u32>(start, 0x4e614e); // NaN
    return start + 3;
  }
  store<u8>(start, Char.Minus);
  const at = start + ((reinterpret<u64>(value) >> 63) as i32);
  if (value === 0) {
    store<u32>(at, 0x302e30); // 0.0
    return at + 3;
  }
  if (abs(value) === Infinity) {
    store<u32>(at, 0x69666e49); // Infi
    store<u32>(at, 0x7974696e, 4); // nity
    return at + 8;
  }

  // The digits are padded to 17, of which `point` precede the decimal point. Only a subnormal needs the loop.
  let digits = shortestDigits(reinterpret<u64>(abs(value)));
  let point = decimal.exponent + 17 - i32(digits < E16);
  digits = select<u64>(digits * 10, digits, digits < E16);
  for (; digits < E16; point--) digits *= 10;
  const upper = digits / E8;
  const first = (upper as u32) / (E8 as u32);
  const tail = sixteenDigits(i64x2(upper - first * E8, digits - upper * E8));
  const count = 33 - clz(i8x16.bitmask(i8x16.ne(tail, i8x16.splat(0))));
  const text = v128.or(tail, i8x16.splat(Char.Zero as i8));

  if (point <= 0 && point > -4) {
    store<u64>(at, ZEROS);
    store<u8>(at, Char.Dot, 1);
    store<u8>(at - point, first + Char.Zero, 2);
    v128.store(at - point, text, 3);
    return at - point + 2 + count;
  }
  store<u8>(at, first + Char.Zero);
  if (point > 0 && point <= 16) {
    const indexes = i8x16(-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
    v128.store(at, text, 1);
    store<u8>(at + point, Char.Dot);
    v128.store(at + point, i8x16.swizzle(text, i8x16.add(indexes, i8x16.splat(point as i8))), 1);
    return at + 1 + max(count, point + 1);
  }
  store<u8>(at, Char.Dot, 1);
  v128.store(at, text, 2);
  return putExponent(at + count + i32(count > 1), point - 1);
}
