// Converts UTF-8 to UTF-16 sixteen bytes at a time. A loop over characters mispredicts at every space and punctuation mark.
import { Char, matches } from './bytes';
import { Table } from './tables';

let hasTable: bool = false;

/** For each mask of eight lanes, lists the lanes that are set. */
function fillTable(): void {
  for (let mask = 0; mask < 256; mask++) {
    let entry = Table.Lanes + 8 * mask;
    for (let lanes = mask; lanes; lanes &= lanes - 1) store<u8>(entry++, ctz(lanes));
  }
  hasTable = true;
}

/** @inline */
function atLeast(block: v128, code: i32): v128 {
  return i8x16.ge_u(block, i8x16.splat(code as i8));
}

/** @inline */
function continuations(block: v128): i32 {
  return i8x16.bitmask(i8x16.lt_s(block, i8x16.splat(0xc0 as i8)));
}

/** Writes the characters that start at those of the eight bytes from `at` which `starts` marks. @inline */
function putUnits(at: i32, starts: i32, out: i32): i32 {
  const payload = i16x8.splat(0x3f);
  const first = v128.load8x8_u(at);
  const two = v128.or(i16x8.shl(v128.and(first, i16x8.splat(0x1f)), 6), v128.and(v128.load8x8_u(at, 1), payload));
  const three = v128.or(i16x8.shl(two, 6), v128.and(v128.load8x8_u(at, 2), payload));
  const several = v128.bitselect(three, two, i16x8.gt_s(first, i16x8.splat(0xdf)));
  const units = v128.bitselect(several, first, i16x8.gt_s(first, i16x8.splat(0x7f)));
  // Lane n is the bytes 2n and 2n + 1.
  const order = i16x8.add(i16x8.mul(v128.load8x8_u(8 * starts, Table.Lanes), i16x8.splat(0x202)), i16x8.splat(0x100));
  v128.store(out, i8x16.swizzle(units, order));
  return out + 2 * popcnt(starts);
}

/** Where the output of `decodeBlocks` ends. */
export let blocksEnd: i32 = 0;

/**
 * Decodes well-formed characters of up to three bytes (RFC 3629) that need no escape, and returns the address after
 * them. It may stop early, even at `from`.
 */
export function decodeBlocks(from: i32, target: i32): i32 {
  if (!hasTable) fillTable();
  let at = from;
  let out = target;
  while (true) {
    const block = v128.load(at);
    const isLate = atLeast(v128.load(at, 1), 0xa0);
    const isSpecial = v128.or(matches(block, Char.Quote), matches(block, Char.Backslash));
    // Less 0x20, the control characters and the starts of four bytes lie together.
    const isOutside = atLeast(i8x16.sub(block, i8x16.splat(Char.Space as i8)), 0xf0 - Char.Space);
    const isOverlong = v128.or(
      matches(v128.or(block, i8x16.splat(1)), 0xc1),
      v128.andnot(matches(block, 0xe0), isLate),
    );
    const isSurrogate = v128.and(matches(block, 0xed), isLate);
    const stops = i8x16.bitmask(v128.or(v128.or(isSpecial, isOutside), v128.or(isOverlong, isSurrogate)));
    const count = ctz(stops | 0x10000);
    const taken = (1 << count) - 1;
    const found = continuations(block) | (continuations(v128.load(at, 2)) << 2);
    const starts = taken & ~found;
    const leads = starts & i8x16.bitmask(block);
    const expected = (leads << 1) | ((leads & i8x16.bitmask(atLeast(block, 0xe0))) << 2);
    if (!leads || (expected ^ found) & (taken | expected)) break;
    out = putUnits(at + 8, starts >> 8, putUnits(at, starts & 0xff, out));
    at += count + popcnt(expected >> count);
    if (stops) break;
  }
  blocksEnd = out;
  return at;
}
