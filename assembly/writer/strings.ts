// Escapes UTF-16 into UTF-8.

import { WriterAddress } from '../../src/kernel/writer-contract';
import { Char, matches } from '../bytes';
import { putCharacter } from '../spell/characters';

/** @inline */
function unitAt(offset: i32): i32 {
  return load<u16>(offset, WriterAddress.Units);
}

/** Writes eight units as `\uXXXX`. @inline */
function putEightEscapes(at: i32, units: v128): void {
  const hex = i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
  const high = i8x16.swizzle(hex, i8x16.shr_u(units, 4));
  const low = i8x16.swizzle(hex, v128.and(units, i8x16.splat(15)));
  // The four digits of each unit, in the order of the text.
  const early = i8x16.shuffle(high, low, 1, 17, 0, 16, 3, 19, 2, 18, 5, 21, 4, 20, 7, 23, 6, 22);
  const late = i8x16.shuffle(high, low, 9, 25, 8, 24, 11, 27, 10, 26, 13, 29, 12, 28, 15, 31, 14, 30);
  putFourEscapes(at, early);
  putFourEscapes(at + 24, late);
}

/** @inline */
function putFourEscapes(at: i32, digits: v128): void {
  const prefix = i16x8.splat((Char.Backslash | (Char.LowerU << 8)) as i16);
  v128.store(at, i8x16.shuffle(digits, prefix, 16, 17, 0, 1, 2, 3, 16, 17, 4, 5, 6, 7, 16, 17, 8, 9));
  v128.store(at, i8x16.shuffle(digits, prefix, 4, 5, 6, 7, 16, 17, 8, 9, 10, 11, 16, 17, 12, 13, 14, 15), 8);
}

/** Writes the `length` units at `WriterAddress.Units`, without quotes, and returns the address after them. */
export function putUnits(start: i32, length: i32, ensureAscii: bool): i32 {
  const end = 2 * length;
  // This ends every run of characters, and cannot be half of a pair.
  store<u16>(end, 0, WriterAddress.Units);
  let at = start;
  let from = 0;
  while (true) {
    // Narrowing saturates, so a unit beyond Latin-1 becomes 0 or 0xFF. As signed bytes, both are below a space.
    const block = i8x16.narrow_i16x8_u(v128.load(from, WriterAddress.Units), v128.load(from, WriterAddress.Units + 16));
    v128.store(at, block);
    const unprintable = i8x16.lt_s(i8x16.add(block, i8x16.splat(1)), i8x16.splat((Char.Space + 1) as i8));
    const special = i8x16.bitmask(
      v128.or(unprintable, v128.or(matches(block, Char.Quote), matches(block, Char.Backslash))),
    );
    if (!special) {
      at += 16;
      from += 32;
      continue;
    }
    at += ctz(special);
    from += 2 * ctz(special);
    if (from >= end) return at;

    // Text beyond ASCII tends to go on so.
    let point = unitAt(from);
    do {
      const units = v128.load(from, WriterAddress.Units);
      if (ensureAscii && point > Char.Delete) {
        // All eight are written, and those that should not have been are then overwritten.
        const count = ctz(i16x8.bitmask(i16x8.lt_u(units, i16x8.splat(0x80))) | 0x100);
        putEightEscapes(at, units);
        at += 6 * count;
        from += 2 * count;
      } else {
        from += 2;
        if ((point & 0xfc00) === 0xd800 && (unitAt(from) & 0xfc00) === 0xdc00) {
          point = ((point - 0xd7c0) << 10) | (unitAt(from) & 0x3ff);
          from += 2;
        }
        at = putCharacter(at, point, ensureAscii);
      }
      point = unitAt(from);
    } while (point > Char.Delete);
  }
}
