// NumPy's arrays, and the scalars that NumPy 2 writes as calls.
import { exceedsDouble } from '../../core/decimal/exceeds-double.js';
import { exactFloat, Float, RawNumber } from '../../core/numbers.js';
import type { Members } from '../../core/values.js';
import { type CallContext, type Callee, callee, constant, expect, isInteger, textOf } from './callee.js';
import { durationText } from './dates.js';
import { NOT_A_TIME, withNullTimes } from './records.js';
import { decimal } from './standard.js';

const SECONDS: Record<string, bigint> = { W: 604_800n, D: 86_400n, h: 3600n, m: 60n, s: 1n };
/** Each is a thousandth of the one before. */
const SUBSECONDS = ['ms', 'us', 'ns', 'ps', 'fs', 'as'];
const UNIT = /^(\d{0,10})([YMWDhms]|[munpfa]s)$/;

function timedelta64(value: unknown, unit: unknown): unknown {
  if (value === NOT_A_TIME) return null;
  expect(isInteger(value), 'an integer');
  if (unit === undefined || unit === 'generic') return value;
  const [, multiple, name] = UNIT.exec(textOf(unit, UNIT, 'a unit of time')) as string[];
  const count = BigInt(value) * BigInt(multiple || 1);
  if (name === 'Y' || name === 'M') return count < 0 ? `-P${-count}${name}` : `P${count}${name}`;
  return durationText(count * (SECONDS[name] ?? 1n), 1000n ** BigInt(SUBSECONDS.indexOf(name) + 1));
}

const datetime64 = (value: unknown): string | null =>
  value === NOT_A_TIME ? null : textOf(value, /^-?\d+[\d\-T:.]*$/, 'an ISO 8601 date');

/** The same as NumPy's limit on printed elements. A short `shape` must not be able to exhaust memory. */
const MAX_EMPTY_ROWS = 1000;
const MAX_DIMENSIONS = 64;

/** NumPy prints every array without elements as `[]`, so only `shape` tells how many empty rows it has. */
function emptyArray(shape: unknown): unknown[] {
  const isShape = Array.isArray(shape) && shape.length <= MAX_DIMENSIONS && shape.includes(0);
  expect(isShape && shape.every((length) => isInteger(length) && length >= 0), 'the shape of an empty array');
  const lengths = shape.slice(0, shape.indexOf(0)).map(Number);
  const count = lengths.reduce((product, length) => product * length, 1);
  expect(count <= MAX_EMPTY_ROWS, `at most ${MAX_EMPTY_ROWS} empty rows`);
  const rows = (depth: number): unknown[] => Array.from({ length: lengths[depth] ?? 0 }, () => rows(depth + 1));
  return rows(0);
}

/** The standard library prints an empty `array.array` as `array('i')`. NumPy gives every string array a `dtype`. */
const TYPE_CODE = /^[bBuwhHiIlLqQfde]$/;

/** The elements of a date or duration array are bare strings and integers, and only `dtype` says what they mean. */
function array({ object, shape, dtype: given = '' }: Members, { readLiteral }: CallContext): unknown {
  const dtype = given as string;
  expect(object !== undefined, 'the elements');
  expect(dtype !== '' || typeof object !== 'string' || !TYPE_CODE.test(object), 'a NumPy array, not an array.array');
  if (shape !== undefined && Array.isArray(object) && object.length === 0) return emptyArray(shape);
  const [, kind, unit] = /^'?[<>]?(datetime64|M8|timedelta64|m8)(?:\[(\w+)\])?'?$/.exec(dtype) ?? [];
  if (!kind) {
    expect(!/'[<>]?m8\[/.test(dtype), 'no timedelta64 in a record, whose unit would be lost');
    if (!/'[<>][Mm]8/.test(dtype)) return object;
    return withNullTimes(object, readLiteral(dtype.replace(/^\((?:numpy|np)\.record,/, '(')));
  }
  const root: unknown[] = [object];
  const rows = [root];
  for (const row of rows) {
    for (const [i, element] of row.entries()) {
      if (Array.isArray(element)) rows.push(element);
      else row[i] = /^[dM]/.test(kind) ? datetime64(element) : timedelta64(element, unit);
    }
  }
  return root[0];
}

const scalar = (expected: string, isValid: (value: unknown) => boolean): Callee =>
  callee('value', ({ value }) => {
    expect(isValid(value), expected);
    return value;
  });

function float({ value }: Members, { exact }: CallContext): number | Float | RawNumber {
  if (value instanceof RawNumber && exceedsDouble(value.text)) return value;
  expect(typeof value === 'number' || typeof value === 'bigint' || value instanceof Float, 'a number');
  return exact ? exactFloat(Number(value)) : Number(value);
}

const INTEGERS = ['int8', 'int16', 'int32', 'int64', 'intc', 'long', 'longlong'].flatMap((name) => [name, `u${name}`]);

export const numpyCalls = (): Record<string, Callee> => ({
  ...Object.fromEntries(INTEGERS.map((name) => [name, scalar('an integer', isInteger)])),
  ...Object.fromEntries(['float16', 'float32', 'float64'].map((name) => [name, callee('value', float)])),
  longdouble: callee('value', ({ value }) => decimal(value)),
  // These are known so that the refusal names the real cause.
  ...Object.fromEntries(['complex64', 'complex128'].map((name) => [name, scalar('a complex number', () => false)])),
  True_: constant(true),
  False_: constant(false),
  str_: scalar('a string', (value) => typeof value === 'string'),
  bytes_: scalar('bytes', (value) => value instanceof Uint8Array),
  void: { ...callee('object, *, dtype', array), rawArgument: 'dtype' },
  datetime64: callee('value, unit', ({ value }) => datetime64(value)),
  timedelta64: callee('value, unit', ({ value, unit }) => timedelta64(value, unit)),
  array: { ...callee('object, *, shape, dtype', array), rawArgument: 'dtype' },
});
