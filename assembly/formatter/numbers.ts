// Rewrites a number or a keyword as the encoder would write its value.
import { FormatterFlag } from '../../src/kernel/formatter-contract';
import { byteAt, Char } from '../bytes';
import { EXACT_DIGITS, floatSize, readDigits, readWholePart, skipDigits, skipWholePart } from '../numbers';
import { putFloat } from '../spell/numbers';
import { shortestDigits } from '../spell/shortest';
import { copy, has } from './layout';

/** Where the `Respeller` writes next. */
export namespace scalarOutput {
  export let end: i32 = 0;
}

/** `0.0000` as a little-endian load sees it. Python writes a smaller number with an exponent. */
const TINY: u64 = 0x303030302e30;

/** @inline */
function copyToken(start: i32, end: i32): void {
  scalarOutput.end = copy(scalarOutput.end, start, end - start);
}

/** No double needs more digits than this. */
const MAX_DIGITS: i32 = 17;

/** The rule of `exceedsDouble` in src/core, for the digits from `first` to `digitsEnd`, whose number rounds to `size`. */
function exceedsDouble(first: i32, point: i32, digitsEnd: i32, size: f64): bool {
  // The dot sorts below the digits, so it is skipped with the zeros.
  let from = first;
  let to = digitsEnd;
  while (from < to && byteAt(from) <= Char.Zero) from++;
  while (from < to && byteAt(to - 1) <= Char.Zero) to--;
  if (to - from - i32(from < point && point < to) > MAX_DIGITS || size === Infinity) return true;
  if (size >= f64.MIN_NORMAL_VALUE) return false;
  if (size === 0) return from < to;

  let given: u64 = 0;
  for (let at = from; at < to; at++) if (at !== point) given = given * 10 + byteAt(at) - Char.Zero;
  let shortest = shortestDigits(reinterpret<u64>(size));
  while (shortest % 10 === 0) shortest /= 10;
  return given !== shortest;
}

function convertFloat(start: i32, first: i32, point: i32, digitsEnd: i32, end: i32): void {
  readWholePart(first);
  if (digitsEnd > point) readDigits(point + 1);
  const size = floatSize(first, point, digitsEnd, end);
  if (has(FormatterFlag.PreserveDigits) && exceedsDouble(first, point, digitsEnd, size)) copyToken(start, end);
  else scalarOutput.end = putFloat(scalarOutput.end, first > start ? -size : size);
}

/** The grammar's visitor for scalars other than strings. See `TapeWriter` for the arguments of each method. */
@unmanaged
export class Respeller {
  /** @inline */
  wholePart(from: i32): i32 {
    return skipWholePart(from);
  }

  /** @inline */
  fraction(from: i32): i32 {
    return skipDigits(from);
  }

  /** @inline */
  integer(start: i32, first: i32, end: i32): i32 {
    copyToken(byteAt(first) === Char.Zero && !has(FormatterFlag.RawNumbers) ? first : start, end);
    return end;
  }

  /** A decimal of up to 15 digits is already spelled as Python would, except for trailing zeros. @inline */
  float(start: i32, first: i32, point: i32, digitsEnd: i32, end: i32): i32 {
    if (has(FormatterFlag.RawNumbers)) {
      copyToken(start, end);
      return end;
    }
    let kept = digitsEnd;
    while (kept > point + 2 && byteAt(kept - 1) === Char.Zero) kept--;
    const isShort = end === digitsEnd && kept - first <= EXACT_DIGITS + 1 && load<u64>(first) << 16 !== TINY << 16;
    if (isShort) copyToken(start, kept);
    else convertFloat(start, first, point, digitsEnd, end);
    return end;
  }

  /** Only `false` has five letters. @inline */
  keyword(index: i32, end: i32): i32 {
    copyToken(end - 4 - i32(index === 1), end);
    return end;
  }

  constant(start: i32, end: i32, _value: f64): i32 {
    copyToken(start, end);
    return end;
  }
}

/** It has no fields, so it needs no memory. */
export const RESPELLER = changetype<Respeller>(0);
