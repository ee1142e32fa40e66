// Counts characters and newlines, to convert an offset in UTF-8 to a line, a column and an index.
import { byteAt, Char, matches } from '../bytes';

export let newlines: i32 = 0;
/** The characters that take four bytes, and so two units of UTF-16. */
export let astrals: i32 = 0;

/** @inline */
function sumOfBytes(bytes: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

/** Returns the number of characters from `from` to `to`. A comparison gives -1 in a lane, which can count to 255. */
export function countCharacters(from: i32, to: i32): i32 {
  let continuations = 0;
  newlines = 0;
  astrals = 0;
  let at = from;
  while (at + 16 <= to) {
    let newlineLanes = i8x16.splat(0);
    let continuationLanes = i8x16.splat(0);
    let astralLanes = i8x16.splat(0);
    for (const last = min(to - 16, at + 16 * 254); at <= last; at += 16) {
      const block = v128.load(at);
      newlineLanes = i8x16.sub(newlineLanes, matches(block, Char.Newline));
      continuationLanes = i8x16.sub(continuationLanes, i8x16.lt_s(block, i8x16.splat(0xc0 as i8)));
      astralLanes = i8x16.sub(astralLanes, i8x16.ge_u(block, i8x16.splat(0xf0 as i8)));
    }
    newlines += sumOfBytes(newlineLanes);
    continuations += sumOfBytes(continuationLanes);
    astrals += sumOfBytes(astralLanes);
  }
  for (; at < to; at++) {
    newlines += i32(byteAt(at) === Char.Newline);
    continuations += i32((byteAt(at) & 0xc0) === 0x80);
    astrals += i32(byteAt(at) >= 0xf0);
  }
  return to - from - continuations;
}
