import { skipDigits, skipWholePart } from './numbers';
import { skipString } from './strings';

/** The visitor that only validates. See `TapeWriter` for the arguments of each method. */
@unmanaged
export class Checker {
  open(_isObject: bool, _at: i32): void {}

  close(_isObject: bool, _at: i32): void {}

  /** @inline */
  key(from: i32): i32 {
    return skipString(from);
  }

  /** @inline */
  string(from: i32): i32 {
    return skipString(from);
  }

  stringPart(from: i32, _isFirst: bool): i32 {
    return skipString(from);
  }

  /** @inline */
  wholePart(from: i32): i32 {
    return skipWholePart(from);
  }

  /** @inline */
  fraction(from: i32): i32 {
    return skipDigits(from);
  }

  integer(_start: i32, _first: i32, end: i32): i32 {
    return end;
  }

  float(_start: i32, _first: i32, _point: i32, _digitsEnd: i32, end: i32): i32 {
    return end;
  }

  keyword(_index: i32, end: i32): i32 {
    return end;
  }

  constant(_start: i32, end: i32, _value: f64): i32 {
    return end;
  }
}

/** It has no fields, so it needs no memory. */
export const CHECKER = changetype<Checker>(0);
