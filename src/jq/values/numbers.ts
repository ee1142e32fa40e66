// Numbers: their spelling, their order, and arithmetic that is exact on integers.
import { Char } from '../../core/chars.js';
import { compareNumberTexts } from '../../core/decimal/compare.js';
import { EXACT_DIGITS, narrowInteger } from '../../core/numbers.js';
import { JqError } from '../errors.js';
import { running, spend } from './budget.js';
import { isNumeric, type Numeric, raise, SpelledNumber, type Value } from './value.js';

export const toDouble = (number: Numeric): number =>
  typeof number === 'number' ? number : typeof number === 'bigint' ? Number(number) : number.value;

/** jq pads with up to this many zeros before it uses an exponent. */
const MAX_PADDING = 15;

function spellDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e16) return `${value}`;
  if (size === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Number.isNaN(value)) return 'null';
  const sign = value < 0 ? '-' : '';
  const [mantissa, power] = Math.min(size, Number.MAX_VALUE).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const padding = Number(power) + 1 - digits.length;
  if (size >= 1 && padding <= MAX_PADDING) return sign + digits + '0'.repeat(Math.max(0, padding));
  return `${sign}${mantissa}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

export const spellNumber = (number: Numeric): string =>
  typeof number === 'number' ? spellDouble(number) : typeof number === 'bigint' ? `${number}` : number.text;

/** Takes the text of a JSON number that has a fraction or an exponent. Most need no wrapper to be spelled the same again. */
export function floatOf(text: string): Numeric {
  const value = Number(text);
  const last = text.length - 1;
  let isShortest = last <= EXACT_DIGITS && text.charCodeAt(last) !== Char.Zero && Math.abs(value) >= 1e-4;
  // A letter is an exponent's.
  for (let i = 1; isShortest && i < last; i++) isShortest = text.charCodeAt(i) <= Char.Nine;
  return isShortest ? value : new SpelledNumber(value, text);
}

const tooManyDigits = (limit: number): JqError =>
  new JqError(`An integer has more digits than maxIntDigits (${limit})`, 'max-int-digits');

const DECIMAL = /^([+-]?)(?=\.?\d)(?:0+(?!0))?((?!0)\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/;
const NON_FINITE = /^[+-]?(?:(s?nan0*)|inf|infinity)$/i;

/** Reads a number as jq does, which also takes `+1`, `01`, `.5`, `1.` and `nan`. Those get a spelling that is JSON. */
export function parseNumber(text: string, maxIntDigits = running.budget.limits.maxIntDigits): Numeric | undefined {
  const parts = DECIMAL.exec(text);
  if (!parts) {
    const name = NON_FINITE.exec(text);
    if (!name) return undefined;
    const value = name[1] ? NaN : text[0] === '-' ? -Infinity : Infinity;
    return text === `${value}` ? new SpelledNumber(value, text) : value;
  }
  const [, sign, digits, fraction, exponent = ''] = parts;
  const whole = (sign === '-' ? sign : '') + (digits || '0');
  if (fraction || exponent) return floatOf(whole + (fraction ? `.${fraction}` : '') + exponent);
  if (digits.length > maxIntDigits) throw tooManyDigits(maxIntDigits);
  return digits.length <= EXACT_DIGITS ? Number(whole) : narrowInteger(BigInt(whole));
}

/** NaN is below every number, itself included. */
export function compareNumerics(a: Numeric, b: Numeric): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a < b ? -1 : a > b ? 1 : 0;
  const x = toDouble(a);
  const y = toDouble(b);
  if (x !== y) return x < y || Number.isNaN(x) ? -1 : 1;
  if (typeof a === 'number' && typeof b === 'number') return 0;
  // A large double equals both its shortest spelling and the integer that it is: `pow(2; 64)` is 18446744073709551616.
  if (Number.isFinite(x) && (typeof a === 'number' ? b === BigInt(Math.trunc(a)) : a === exactOf(b))) return 0;
  return compareNumberTexts(textOf(a), textOf(b));
}

const exactOf = (number: Numeric): bigint | undefined =>
  typeof number === 'number' ? BigInt(Math.trunc(number)) : undefined;

const textOf = (number: Numeric): string => (number instanceof SpelledNumber ? number.text : `${number}`);

/** As in Python, `1.0` and `1e9` are floats. But beside a `bigint` they count as integers, so that it loses no digit. */
function isInteger(number: Numeric, other: Numeric): boolean {
  if (number instanceof SpelledNumber) return typeof other === 'bigint' && Number.isSafeInteger(number.value);
  return typeof number === 'bigint' || Number.isSafeInteger(number);
}

const areIntegers = (a: Numeric, b: Numeric): boolean => isInteger(a, b) && isInteger(b, a);

const toBigInt = (integer: Numeric): bigint => (typeof integer === 'bigint' ? integer : BigInt(toDouble(integer)));

let bound = { digits: 0, value: 1n };

function checked(integer: bigint): Numeric {
  const { maxIntDigits } = running.budget.limits;
  const size = Math.abs(Number(integer));
  if (size === Infinity) spend(integer.toString(32).length >> 3);
  if (Math.min(Math.log10(size), 308) + 1 >= maxIntDigits || (size === Infinity && maxIntDigits < Infinity)) {
    if (bound.digits !== maxIntDigits) bound = { digits: maxIntDigits, value: 10n ** BigInt(maxIntDigits) };
    if ((integer < 0n ? -integer : integer) >= bound.value) throw tooManyDigits(maxIntDigits);
  }
  return narrowInteger(integer);
}

/** Whether a result in doubles can stand without a look at the operands' types. */
const isPlain = (result: number, a: Numeric, b: Numeric): boolean =>
  Math.abs(result) <= Number.MAX_SAFE_INTEGER && typeof a !== 'bigint' && typeof b !== 'bigint';

export function addNumbers(a: Numeric, b: Numeric): Numeric {
  const sum = toDouble(a) + toDouble(b);
  return isPlain(sum, a, b) || !areIntegers(a, b) ? sum : checked(toBigInt(a) + toBigInt(b));
}

export function subtractNumbers(a: Numeric, b: Numeric): Numeric {
  const difference = toDouble(a) - toDouble(b);
  return isPlain(difference, a, b) || !areIntegers(a, b) ? difference : checked(toBigInt(a) - toBigInt(b));
}

export function multiplyNumbers(a: Numeric, b: Numeric): Numeric {
  const product = toDouble(a) * toDouble(b);
  return isPlain(product, a, b) || !areIntegers(a, b) ? product : checked(toBigInt(a) * toBigInt(b));
}

/** Returns undefined if the divisor is zero. */
export function divideNumbers(a: Numeric, b: Numeric): Numeric | undefined {
  const divisor = toDouble(b);
  if (divisor === 0) return undefined;
  const mayBeExact = (typeof a === 'bigint' || typeof b === 'bigint') && areIntegers(a, b);
  if (mayBeExact && toBigInt(a) % toBigInt(b) === 0n) return narrowInteger(toBigInt(a) / toBigInt(b));
  return toDouble(a) / divisor;
}

/** For `%`, jq cuts a double down to a 64-bit integer. */
function truncated(number: Numeric): bigint {
  if (typeof number === 'bigint') return number;
  const value = toDouble(number);
  return value >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math.trunc(Math.max(value, -(2 ** 63))));
}

/** Returns undefined if the divisor is cut down to zero. */
export function remainderOfNumbers(a: Numeric, b: Numeric): Numeric | undefined {
  const x = Math.trunc(toDouble(a));
  const y = Math.trunc(toDouble(b));
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
  if (y === 0) return undefined;
  // Adding zero turns -0 into 0.
  if (Number.isSafeInteger(x) && Number.isSafeInteger(y)) return (x % y) + 0;
  return narrowInteger(truncated(a) % truncated(b));
}

/** Keeps the digits of a spelling, as jq does. */
export function negateNumber(number: Numeric): Numeric {
  if (typeof number === 'bigint') return -number;
  if (typeof number === 'number') return 0 - number;
  const { value, text } = number;
  if (Number.isNaN(value)) return NaN;
  if (text[0] === '-') return new SpelledNumber(-value, text.slice(1));
  return /^[0.]+(e|$)/i.test(text) ? number : new SpelledNumber(-value, `-${text}`);
}

export function absoluteValue(number: Numeric): Numeric {
  if (typeof number === 'number') return Math.abs(number);
  return (typeof number === 'bigint' ? number < 0n : number.text[0] === '-') ? negateNumber(number) : number;
}

export const asBound = (bound: Value): Numeric => (isNumeric(bound) ? bound : raise('Range bounds must be numeric'));

/** As in jq, a range never reaches NaN. */
export const isPastEnd = (number: Numeric, end: Numeric): boolean =>
  toDouble(number) >= toDouble(end) && compareNumerics(number, end) >= 0;
