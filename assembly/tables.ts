// Look-up tables. Computing them at the start takes microseconds, and keeps them out of the binary.
import { Address } from '../src/kernel/contract';

export const enum Power {
  /** The range in which a mantissa of up to 19 digits can make a normal double. */
  Least = -326,
  Greatest = 308,
  /** The greatest power of ten that a double holds exactly. */
  GreatestExact = 22,
}

export const enum Table {
  Hex = Address.Tables,
  Escapes = Hex + 256,
  Integers = Escapes + 256,
  Doubles = Integers + 8 * 9,
  Mantissas = Doubles + 8 * (Power.GreatestExact + 1),
  /** 2 kB, which utf8.ts fills. */
  Lanes = Mantissas + 8 * (Power.Greatest - Power.Least + 1),
}

/** The value of a hexadecimal digit, or -1. @inline */
export function hexValue(code: i32): i32 {
  return load<i8>(code, Table.Hex);
}

/** The character that a backslash and this letter encode, or -1. @inline */
export function shortEscape(letter: i32): i32 {
  return load<i8>(letter, Table.Escapes);
}

/** Up to 10^8. @inline */
export function integerPower(exponent: i32): u64 {
  return load<u64>(8 * exponent, Table.Integers);
}

/** @inline */
export function exactPower(exponent: i32): f64 {
  return load<f64>(8 * exponent, Table.Doubles);
}

/** The first 64 bits of 10^`exponent`, rounded down. @inline */
export function powerMantissa(exponent: i32): u64 {
  return load<u64>(8 * (exponent - Power.Least), Table.Mantissas);
}

function fillCharacters(): void {
  memory.fill(Table.Hex, 0xff, Table.Integers - Table.Hex);
  for (let digit = 0; digit < 16; digit++) {
    store<u8>(Table.Hex + (digit < 10 ? 0x30 + digit : 0x41 + digit - 10), digit);
    if (digit >= 10) store<u8>(Table.Hex + 0x61 + digit - 10, digit);
  }
  // RFC 8259, section 7. Byte by byte: the letters " \ / b f n r t, and the character that each encodes.
  const letters: u64 = ((0x225c2f62 as u64) << 32) | 0x666e7274;
  const meanings: u64 = ((0x225c2f08 as u64) << 32) | 0x0c0a0d09;
  for (let shift: u64 = 0; shift < 64; shift += 8) {
    store<u8>(Table.Escapes + (((letters >> shift) & 0xff) as i32), meanings >> shift);
  }
}

/** Multiplies or divides by five repeatedly. Two limbs of 60 bits keep the error far below the 64th bit. */
function fillMantissas(step: i32): void {
  const limb: u64 = 1 << 60;
  let high = limb >> 1;
  let low: u64 = 0;
  for (let exponent = 0; exponent >= Power.Least && exponent <= Power.Greatest; exponent += step) {
    store<u64>(Table.Mantissas + 8 * (exponent - Power.Least), (high << 4) | (low >> 56));
    if (step > 0) {
      high = high * 5 + (low * 5) / limb;
      low = (low * 5) % limb;
    } else {
      low = ((high % 5) * limb + low) / 5;
      high /= 5;
    }
    for (; high >= limb; high >>= 1) low = (low >> 1) | ((high & 1) << 59);
    for (; high < limb >> 1; low = (low << 1) % limb) high = (high << 1) | (low >> 59);
  }
}

export function fillTables(): void {
  fillCharacters();
  let power: f64 = 1;
  for (let exponent = 0; exponent <= Power.GreatestExact; exponent++) {
    if (exponent <= 8) store<u64>(Table.Integers + 8 * exponent, power as u64);
    store<f64>(Table.Doubles + 8 * exponent, power);
    power *= 10;
  }
  fillMantissas(1);
  fillMantissas(-1);
}
