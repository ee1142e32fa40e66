// Compares JSON numbers by exact value, whatever their type. A double counts as its shortest spelling, so 0.1 equals
// RawNumber('0.10') and 1e23 equals 10n ** 23n.

import { Float, RawNumber } from '../numbers.js';
import { compareDecimals, decimalOf, isFiniteText } from './decimal.js';

export type JSONNumber = number | bigint | Float | RawNumber;

export const isJSONNumber = (value: unknown): value is JSONNumber =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof Float || value instanceof RawNumber;

/** Takes JSON numbers, `NaN`, `Infinity` and `-Infinity`. Returns as `compareNumbers` does. */
export function compareNumberTexts(a: string, b: string): number {
  // Rounding preserves order, so only texts that round to the same double need their digits compared.
  const [x, y] = [Number(a), Number(b)];
  if (x !== y) return x - y;
  if (a === b) return 0;
  if (isFiniteText(a) && isFiniteText(b)) return compareDecimals(decimalOf(a), decimalOf(b));
  // One is an infinity, and the other overflows to it.
  return isFiniteText(a) ? -y : x;
}

/** Negative, zero or positive; NaN if either number is NaN. */
export function compareNumbers(a: JSONNumber, b: JSONNumber): number {
  if (typeof a === 'number' && typeof b === 'number') return a === b ? 0 : a - b;
  if (typeof a === 'bigint' && typeof b === 'bigint') return a === b ? 0 : a < b ? -1 : 1;
  const [x, y] = [Number(a), Number(b)];
  return x !== y ? x - y : compareNumberTexts(`${a}`, `${b}`);
}

/** Zero equals negative zero, and NaN equals NaN. */
export const numbersEqual = (a: JSONNumber, b: JSONNumber): boolean =>
  compareNumbers(a, b) === 0 || (Number.isNaN(Number(a)) && Number.isNaN(Number(b)));

/** A key for a `Map`: two number texts have the same key exactly if their values are equal. */
export function numberKey(text: string): string {
  if (!isFiniteText(text)) return text;
  const { sign, digits, exponent } = decimalOf(text);
  return `${sign < 0 ? '-' : ''}${digits || 0}e${exponent}`;
}
