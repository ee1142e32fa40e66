// A browser has no quick way to make a string from a few bytes: each call of `TextDecoder` takes as long as parsing
// hundreds of them. So strings are copied as they are spelled into a JSON array, which `JSON.parse` reads in one call.
// Those beyond ASCII have their own array, since one such character makes decoding all the rest several times slower.
import { Op } from '../../src/kernel/contract';
import { byteAt, Char, matches } from '../bytes';
import { escapedUnit, escapeLength } from '../strings';
import { ends, put, putDecoded } from './tape';

/** Copies a string with its quotes, and a comma. Returns the address after those. @inline */
function copyQuoted(target: i32, from: i32, end: i32): i32 {
  const size = end - from + 1;
  for (let i = 0; i < size; i += 16) v128.store(target + i, v128.load(from - 1 + i));
  store<u8>(target + size, Char.Comma);
  return target + size + 1;
}

/** Puts a valid string of ASCII. `end` follows its closing quote. @inline */
export function putQuotedAscii(from: i32, end: i32): void {
  put(Op.Quoted, 0);
  ends.quotedAscii = copyQuoted(ends.quotedAscii, from, end);
}

/** Reads any string, whose bytes up to `plainEnd` need no checking. Its UTF-8 is left for `TextDecoder` to validate. */
export function putQuoted(from: i32, plainEnd: i32): i32 {
  let at = plainEnd;
  let beyondAscii = 0;
  let surrogates = 0;
  while (true) {
    const block = v128.load(at);
    const controls = i8x16.lt_u(block, i8x16.splat(Char.Space as i8));
    const stops = i8x16.bitmask(v128.or(controls, v128.or(matches(block, Char.Quote), matches(block, Char.Backslash))));
    const beforeStop = (stops & -stops) - 1;
    beyondAscii |= i8x16.bitmask(block) & beforeStop;
    const isLate = i8x16.ge_u(v128.load(at, 1), i8x16.splat(0xa0 as i8));
    surrogates |= i8x16.bitmask(v128.and(matches(block, 0xed), isLate)) & beforeStop;
    at += ctz(stops | 0x10000);
    if (!stops) continue;
    if (byteAt(at) !== Char.Backslash || escapedUnit(at) < 0) break;
    at += escapeLength(at);
  }
  if (byteAt(at) !== Char.Quote) return ~at;
  // `TextDecoder` refuses a lone surrogate, which trusted text may have.
  if (surrogates) return putDecoded(from, false);
  if (beyondAscii) {
    put(Op.Quoted, 1);
    ends.quotedUtf8 = copyQuoted(ends.quotedUtf8, from, at + 1);
  } else {
    putQuotedAscii(from, at + 1);
  }
  return at + 1;
}
