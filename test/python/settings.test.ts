// The settings of the literal parser that only the command uses.
import { expect, test } from 'vitest';
import { decodeSettings } from '../../src/decode/options.js';
import { dumps } from '../../src/index.js';
import { LiteralParser } from '../../src/python/parser.js';
import { thrown } from '../support/engines.js';

const read = (text, settings) =>
  new LiteralParser(text, { ...decodeSettings({ exact: true }), ...settings }, true).document();

test.each([
  ['[0.12345678901234567890123, -1e400, 1e-400]', '[0.12345678901234567890123, -1e400, 1e-400]'],
  ['[.123_456_789_012_345_678, -(001.E400)]', '[0.123456789012345678, -1E400]'],
  ['123456789012345678901.', '123456789012345678901.0'],
  ['{1e400: np.float64(1e400)}', '{"1e400": 1e400}'],
  ['[1.50, 2., 0.10000000000000001, -inf]', '[1.5, 2.0, 0.1, -Infinity]'],
])('with preserveDigits, %s is %s', (text, json) => expect(dumps(read(text, { preserveDigits: true }))).toBe(json));

test.each(['nan', 'inf', '-inf', '-(Infinity)', 'NaN', '1e400', "Decimal('NaN')", "np.longdouble('inf')"])(
  'without allowNan, %s is refused at its place',
  (text) => {
    const error = thrown(() => read(`{'a': [1,\n ${text}]}`, { allowNan: false }));
    expect(error).toMatchObject({ code: 'non-finite', lineno: 2, colno: 2, path: ['a', 1] });
  },
);

test('a number that keeps its spelling is finite', () => {
  expect(dumps(read("[1e400, 'nan']", { allowNan: false, preserveDigits: true }))).toBe('[1e400, "nan"]');
});
