import { expect, test } from 'vitest';
import { z } from 'zod';
import { edit } from '../../src/edit/index.js';
import { float, RawNumber } from '../../src/index.js';
import { cases, set } from './cases.js';

const raw = { parseFloat: (text) => new RawNumber(text) };

class Decimal {
  constructor(readonly digits) {}
}
const decimal = { parseFloat: (text) => new Decimal(text) };
const LONG = '12345678901234567.89';

for (const [name, options] of Object.entries({ RawNumber: raw, 'a class of the caller': decimal })) {
  cases(
    `parseFloat gives ${name}`,
    [
      ['a copy keeps its digits', `{"a": ${LONG}}`, (d) => (d.b = d.a), `{"a": ${LONG}, "b": ${LONG}}`],
      ['nothing changes', '{"a": [1.50, 1E3]}', (d) => d.a[0], '{"a": [1.50, 1E3]}'],
      ['elements move', '[\n 1.10, // a\n 2.0 // b\n]', (d) => d.reverse(), '[\n 2.0, // b\n 1.10 // a\n]'],
      ['an equal number is no change', '{"a": 1.50, "b": 2.0}', set({ a: 1.5, b: float(2) }), '{"a": 1.50, "b": 2.0}'],
      ['a rounded one is', '{"a": 0.10000000000000000001}', set({ a: 0.1 }), '{"a": 0.1}'],
      ['a float stays one', '{"a": 1.50, "b": 1.0}', set({ a: 2, b: 1n }), '{"a": 2.0, "b": 1}'],
      ['an object replaces one', '{"a": 1.50}', set({ a: { b: [] } }), '{"a": {"b": []}}'],
      ['in a whole new value', '[1.50, 2.50]', [1.5, new RawNumber('2.5')], '[1.50, 2.5]'],
      ['at the root', '1.50 // a', () => {}, '1.50 // a'],
    ].map((row) => [...row, options]),
  );
}

cases('other numbers', [
  [
    'parseFloat may give a string',
    '{"a": 1.50}',
    (d) => (d.b = d.a),
    '{"a": 1.50, "b": "1.50"}',
    { parseFloat: String },
  ],
  ['negative zero', '[-0, 0]', [-0, -0], '[-0, -0.0]'],
]);

test('a schema sees what parseFloat gave', () => {
  const schema = z.object({ a: z.instanceof(Decimal) });
  expect(edit('{"a": 1.5}', set({ b: 1 }), { ...decimal, schema })).toBe('{"a": 1.5, "b": 1}');
});
