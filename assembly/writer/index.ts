// The writing kernel. JavaScript walks a value, and calls these for its numbers and its longer strings.
import { putFloat, putInteger } from '../spell/numbers';

export { fillSpellingTables } from '../spell/tables';
export { putUnits } from './strings';
export { isAscii, toUtf16 } from './text';
export { putFloat };

/** Writes a safe integer as one, and any other number, or -0, as a float. */
export function putNumber(at: i32, value: f64): i32 {
  const isInteger = trunc(value) === value && abs(value) <= f64.MAX_SAFE_INTEGER && reinterpret<u64>(value) !== 1 << 63;
  return isInteger ? putInteger(at, value as i64) : putFloat(at, value);
}
