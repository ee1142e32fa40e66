// Escapes UTF-16 into UTF-8.

import { Char, matches } from '../bytes';
import { putCharacter } from '../spell/characters';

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

/** Writes the units from `first` to `end`, of which the first is not verbatim, and returns the address after them. */
function putEscaped(start: i32, first: i32, end: i32, ensureAscii: bool): i32 {
  let at = start;
  let from = first;
  while (from < end) {
    let point: i32 = load<u16>(from);
    if (ensureAscii && point > Char.Delete) {
      // All eight are written, and those that should not have been are then overwritten.
      const units = v128.load(from);
      const ascii = i16x8.bitmask(i16x8.lt_u(units, i16x8.splat(0x80)));
      putEightEscapes(at, units);
      const count = ascii === 0 && from + 16 <= end ? 8 : min(ctz(ascii), (end - from) >> 1);
      at += 6 * count;
      from += 2 * count;
    } else {
      from += 2;
      if ((point & 0xfc00) === 0xd800 && from < end && (load<u16>(from) & 0xfc00) === 0xdc00) {
        point = ((point - 0xd7c0) << 10) | (load<u16>(from) & 0x3ff);
        from += 2;
      }
      at = putCharacter(at, point, ensureAscii);
    }
    // Text beyond ASCII tends to go on so.
    if (load<u16>(from) > (Char.Delete as u16)) continue;
    const count = copyVerbatim(at, from, end);
    at += count;
    from += 2 * count;
  }
  return at;
}

/** Copies units for as long as they are verbatim, and returns how many those are. @inline */
function copyVerbatim(at: i32, from: i32, end: i32): i32 {
  const length = (end - from) >> 1;
  for (let count = 0; count < length; count += 16) {
    // Narrowing saturates, so a unit beyond Latin-1 becomes 0 or 0xFF. Adding one makes DEL negative, like all above it.
    const block = i8x16.narrow_i16x8_u(v128.load(from + 2 * count), v128.load(from + 2 * count, 16));
    v128.store(at + count, block);
    const unprintable = i8x16.lt_s(i8x16.add(block, i8x16.splat(1)), i8x16.splat((Char.Space + 1) as i8));
    const special = i8x16.bitmask(
      v128.or(unprintable, v128.or(matches(block, Char.Quote), matches(block, Char.Backslash))),
    );
    if (special) return min(count + ctz(special), length);
  }
  return length;
}

/** Writes the units from `from` to `end`, without quotes, and returns the address after them. @inline */
export function putUnits(at: i32, from: i32, end: i32, ensureAscii: bool): i32 {
  const count = copyVerbatim(at, from, end);
  return from + 2 * count === end ? at + count : putEscaped(at + count, from + 2 * count, end, ensureAscii);
}
