import { expect, test } from 'vitest';
import { compareNumbers, numberKey, numbersEqual } from '../../src/core/decimal/compare.js';
import { float, RawNumber } from '../../src/core/numbers.js';

const raw = (text) => new RawNumber(text);

/** In ascending order. The numbers of one row are equal. */
const ROWS = [
  [-Infinity, float(-Infinity)],
  [raw('-1e99999999999999999999')],
  [raw('-1e400'), -(10n ** 400n)],
  [-1.5, raw('-15E-1')],
  [raw('-1e-400')],
  [0, -0, 0n, float(-0), raw('-0.00'), raw('0e99999999999999999999')],
  [raw('1e-99999999999999999999')],
  [0.1, raw('0.10')],
  [raw('0.1000000000000000055511151231257827')],
  [1, 1n, float(1), raw('1.000'), raw('0.01e+2')],
  [2 ** 53, 2n ** 53n],
  [2n ** 53n + 1n, raw('9007199254740993.0')],
  [2n ** 64n],
  [2 ** 64, 18446744073709552000n],
  [1e23, 10n ** 23n, float(1e23)],
  [raw('1e99999999999999999998')],
  [raw('1e99999999999999999999'), raw('10e99999999999999999998')],
  [Infinity, float(Infinity)],
];

test('numbers compare by exact value, whatever their type', () => {
  const ranked = ROWS.flatMap((row, rank) => row.map((number) => [number, rank]));
  for (const [a, i] of ranked) {
    for (const [b, j] of ranked) {
      const found = [Math.sign(compareNumbers(a, b)) + 0, numbersEqual(a, b), numberKey(`${a}`) === numberKey(`${b}`)];
      expect(found, `${a} and ${b}`).toEqual([Math.sign(i - j), i === j, i === j]);
    }
  }
});

test('NaN has no order, and equals only NaN', () => {
  for (const other of ROWS.flat()) {
    expect([compareNumbers(NaN, other), compareNumbers(other, NaN), numbersEqual(NaN, other)]).toEqual([
      NaN,
      NaN,
      false,
    ]);
  }
  expect(numbersEqual(NaN, float(NaN))).toBe(true);
});
