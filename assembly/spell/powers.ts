// The first 128 bits of each power of ten that scales a double to 17 digits.

const enum Power {
  Least = -292,
  Greatest = 324,
}

const POWERS = memory.data(16 * (Power.Greatest - Power.Least + 1), 16);

/** A big integer in 32-bit limbs, the lowest first. 5^324 has 753 bits. */
const LIMB_COUNT: i32 = 32;
const LIMBS = memory.data(4 * LIMB_COUNT, 8);

/** @inline */
export function powerHigh(exponent: i32): u64 {
  return load<u64>(16 * (exponent - Power.Least), POWERS + 8);
}

/** @inline */
export function powerLow(exponent: i32): u64 {
  return load<u64>(16 * (exponent - Power.Least), POWERS);
}

/** @inline */
function limb(index: i32): u64 {
  return load<u32>(4 * index, LIMBS);
}

/** The 64 bits that start `shift` bits into limb `top`. @inline */
function bitsFrom(top: i32, shift: u64): u64 {
  return (((limb(top) << 32) | limb(top - 1)) << shift) | (limb(top - 2) >> (32 - shift));
}

/** Stores the leading bits of the big integer, plus one: the method needs a value that is never too small. */
function storePower(exponent: i32, top: i32): void {
  const shift = clz(limb(top)) - 32;
  store<u64>(16 * (exponent - Power.Least), bitsFrom(top, shift), POWERS + 8);
  store<u64>(16 * (exponent - Power.Least), bitsFrom(top - 2, shift) + 1, POWERS);
}

/** A power of ten has the leading bits of the same power of five. The arithmetic is exact. */
export function fillPowers(): void {
  let top = 4;
  memory.fill(LIMBS, 0, 4 * LIMB_COUNT);
  store<u32>(4 * top, 1, LIMBS);
  for (let exponent = 0; exponent <= Power.Greatest; exponent++) {
    storePower(exponent, top);
    let carry: u64 = 0;
    for (let i = 0; i <= top + 1; i++, carry >>= 32) {
      carry += 5 * limb(i);
      store<u32>(4 * i, carry, LIMBS);
    }
    if (limb(top + 1)) top++;
  }

  top = LIMB_COUNT - 1;
  memory.fill(LIMBS, 0, 4 * LIMB_COUNT);
  store<u32>(4 * top, 1, LIMBS);
  for (let exponent = -1; exponent >= Power.Least; exponent--) {
    let rest: u64 = 0;
    for (let i = top; i >= 0; i--) {
      const part = (rest << 32) | limb(i);
      const quotient = part / 5;
      store<u32>(4 * i, quotient, LIMBS);
      rest = part - 5 * quotient;
    }
    if (!limb(top)) top--;
    storePower(exponent, top);
  }
}
