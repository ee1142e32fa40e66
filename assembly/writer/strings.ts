// Escapes UTF-16 into UTF-8.

import { Char, matches } from '../bytes';
import { putAscii, putCharacter, putUtf8 } from '../spell/characters';

// V8 rebuilds a constant vector at each use, which is slower than loading one.
const HEX = memory.data<u8>([48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102]);
/** For the 24 bytes of four escapes: the index of each digit, and the `\u` before each four. */
const DIGITS = memory.data<i8>([-1, -1, 2, 3, 0, 1, -1, -1, 6, 7, 4, 5, -1, -1, 10, 11, 8, 9, -1, -1, 14, 15, 12, 13]);
const PREFIXES = memory.data<u16>([0x755c, 0, 0, 0x755c, 0, 0, 0x755c, 0, 0, 0x755c, 0, 0]);

/** @inline */
function putFourEscapes(at: i32, digits: v128): void {
  v128.store(at, v128.or(i8x16.swizzle(digits, v128.load(DIGITS)), v128.load(PREFIXES)));
  v128.store(at, v128.or(i8x16.swizzle(digits, v128.load(DIGITS, 8)), v128.load(PREFIXES, 8)), 8);
}

/** Writes eight units as `\uXXXX`. @inline */
function putEightEscapes(at: i32, units: v128): void {
  const high = i8x16.swizzle(v128.load(HEX), v128.and(i16x8.shr_u(units, 4), i8x16.splat(15)));
  const low = i8x16.swizzle(v128.load(HEX), v128.and(units, i8x16.splat(15)));
  putFourEscapes(at, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
  putFourEscapes(at + 24, i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31));
}

/**
 * Whether either of the next two units is beyond ASCII. Such characters cluster, often with single spaces between.
 * @inline
 */
function staysBeyondAscii(from: i32): bool {
  return (load<u32>(from) & ~0x007f007f) !== 0;
}

/** `putUnits` under `ensureAscii`, from a unit that is not verbatim. */
function putAsAscii(start: i32, first: i32, end: i32): i32 {
  let at = start;
  let from = first;
  while (from < end) {
    // All eight are written as escapes, and those from the first ASCII character on are then overwritten.
    const units = v128.load(from);
    const ascii = i16x8.bitmask(i16x8.eq(i16x8.shr_u(units, 7), i16x8.splat(0)));
    if (!(ascii & 1)) putEightEscapes(at, units);
    if (ascii === 0 && from + 16 <= end) {
      at += 48;
      from += 16;
      continue;
    }
    const count = min(ctz(ascii), (end - from) >> 1);
    at += 6 * count;
    from += 2 * count;
    if (from === end) break;
    at = putAscii(at, load<u16>(from));
    from += 2;
    if (staysBeyondAscii(from)) continue;
    const copied = copyVerbatim(at, from, end);
    at += copied;
    from += 2 * copied;
  }
  return at;
}

/** The same without `ensureAscii`. */
function putAsUtf8(start: i32, first: i32, end: i32): i32 {
  let at = start;
  let from = first;
  while (from < end) {
    let point: i32 = load<u16>(from);
    from += 2;
    if (point > Char.Delete && point < 0xd800) {
      at = putUtf8(at, point);
      continue;
    }
    if ((point & 0xfc00) === 0xd800 && from < end && (load<u16>(from) & 0xfc00) === 0xdc00) {
      point = ((point - 0xd7c0) << 10) | (load<u16>(from) & 0x3ff);
      from += 2;
    }
    at = putCharacter(at, point, false);
    if (staysBeyondAscii(from)) continue;
    const copied = copyVerbatim(at, from, end);
    at += copied;
    from += 2 * copied;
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
  const rest = from + 2 * count;
  if (rest === end) return at + count;
  return ensureAscii ? putAsAscii(at + count, rest, end) : putAsUtf8(at + count, rest, end);
}
