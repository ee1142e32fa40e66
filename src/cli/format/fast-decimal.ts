// A float of up to 15 digits is already spelled as Python would, except for trailing zeros. So it can be copied.
import { Char, isDigit } from '../../core/chars.js';
import { fastPaths } from '../../core/fast-paths.js';
import { EXACT_DIGITS } from '../../core/numbers.js';
import { ZEROS } from '../../core/words.js';

/** Where its trailing zeros start. Returns -1 for a longer float, and one that has an exponent or may get one. */
export function fastDecimalEnd(view: DataView, start: number, end: number): number {
  if (!fastPaths.enabled || end - start > EXACT_DIGITS + 1) return -1;
  let dot = end - 1;
  while (isDigit(view.getUint8(dot))) dot--;
  if (view.getUint8(dot) !== Char.Dot || (end - dot > 4 && view.getInt32(dot + 1, true) === ZEROS)) return -1;
  let kept = end;
  while (view.getUint8(kept - 1) === Char.Zero && kept > dot + 2) kept--;
  return kept;
}
