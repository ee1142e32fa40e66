import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { float, loads, RawNumber } from '../../src/index.js';
import { equal } from '../../src/patch/index.js';
import { thrown } from '../support/engines.js';
import { cyclic, nested } from './values.js';

const raw = (text) => new RawNumber(text);
const map = (object) => new Map(Object.entries(object));

test.each([
  [true, raw('1.10'), raw('1.1')],
  [true, 1, 1n],
  [true, float(2), raw('0.2E1')],
  [true, 0.1, raw('0.10')],
  [true, 1e23, 10n ** 23n],
  [true, 0, -0],
  [true, NaN, NaN],
  [true, { a: 1, b: [2] }, map({ b: [2], a: 1 })],
  [true, { a: 1, b: undefined }, { c: undefined, a: 1 }],
  [true, Object.create(null), runInNewContext('new Map()')],
  [true, loads('{"__proto__": {}}'), loads('{"__proto__": {}}', { exact: true })],
  [false, 9007199254740993n, 9007199254740992],
  [false, 0.1, raw('0.10000000000000000001')],
  [false, raw('1e400'), Infinity],
  [false, 1, '1'],
  [false, raw('1'), { text: '1' }],
  [false, 0, false],
  [false, NaN, null],
  [false, [], {}],
  [false, [1, 2], [2, 1]],
  [false, [1], [1, 1]],
  [false, { a: null }, {}],
  [false, { a: 1, b: undefined }, { a: 1, c: 2 }],
  [false, loads('{"__proto__": {}}'), { a: {} }],
])('%s for %o and %o', (expected, a, b) => {
  for (const depth of [0, 1, 100]) {
    expect(equal(nested(depth, a), nested(depth, b))).toBe(expected);
    expect(equal(nested(depth, b), nested(depth, a))).toBe(expected);
  }
});

test('no depth overflows the stack', () => {
  expect(equal(nested(20_000, 1), nested(20_000, 1n))).toBe(true);
  expect(equal(nested(20_000, 1), nested(20_000, 2))).toBe(false);
});

test.each([
  [cyclic(), cyclic(), 'Circular reference detected at $.a[0]'],
  [{ at: new Date(0) }, { at: new Date(1) }, 'Object of type Date is not JSON serializable at $.at'],
  [[new Map([[1, 2]])], [{ 1: 2 }], 'A key must be a string, not number at $[0]'],
])('what is not JSON is an error: %#', (a, b, message) => {
  expect(thrown(() => equal(a, b))).toMatchObject({ name: 'JSONEncodeError', message });
});
