// The changes that the command makes: one value in many places, and a new value that is computed from the old.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Computed } from '../../src/edit/computed.js';
import { edit } from '../../src/edit/index.js';
import { dumps, loads, RawNumber } from '../../src/index.js';
import { applyOperations } from '../../src/patch/apply/apply-patch.js';
import { diff, equal } from '../../src/patch/index.js';
import { document, sample } from '../support/documents.js';
import { cases } from './cases.js';

const everywhere = (value) => (list) => {
  for (const record of list) record.z = value;
};

cases('one new value in many places', [
  [
    'takes the style, comments and spelling of each',
    '[{"z": 0}, { "a":1 }, {"z": {"q": [1.0 /* c */, 5]}}, {}, {"z": {"q": [/* d */ 1.00], "r": 0}}, {"z": []}]',
    everywhere({ q: [1] }),
    '[{"z": {"q": [1]}}, { "a":1, "z":{"q": [1]} }, {"z": {"q": [1.0 /* c */]}}, {"z": {"q": [1]}}, {"z": {"q": [/* d */ 1.00]}}, {"z": {"q": [1]}}]',
  ],
]);

const reading = { exact: true, parseFloat: (text) => new RawNumber(text) };
const computed = (compute) => new Computed(compute, { reading });
const withMember = (key, value) => computed((old) => new Map(old).set(key, value));
const copyOf = (value) =>
  value instanceof Map
    ? new Map([...value].map(([key, member]) => [key, copyOf(member)]))
    : Array.isArray(value)
      ? value.map(copyOf)
      : value instanceof RawNumber
        ? new RawNumber(value.text)
        : value;

const TEXT = `{
  // Prices
  "b": [1.10, 1E3, -0, 1e400, 12345678901234567890], // five
  "10": "\\u0061",
  "9": {"y": 0.10000000000000000001, "x": NaN},
}`;

cases('a computed value', [
  ['that is the old one', TEXT, computed((old) => old), TEXT],
  ['that is a copy', TEXT, computed(copyOf), TEXT],
  ['with one change in a copy', TEXT, computed((old) => copyOf(old).set('10', 1)), TEXT.replace('"\\u0061"', '1')],
  [
    'shows a new order of keys, with the comments',
    '{\n "b": 1.0, // b\n "a": {"z": 1, "y": 2} // a\n}',
    computed((old) => new Map([...copyOf(old)].reverse())),
    '{\n "a": {"z": 1, "y": 2}, // a\n "b": 1.0 // b\n}',
  ],
  [
    'shows a new order inside an element that is otherwise equal',
    '[{"z": 1, "y": 2}]',
    computed(([old]) => [new Map([...old].reverse())]),
    '[{"y": 2, "z": 1}]',
  ],
  [
    'adds a key last',
    '{"a": 1, "c": 1, "d": 1, "e": 1}',
    withMember('b', 2),
    '{"a": 1, "c": 1, "d": 1, "e": 1, "b": 2}',
  ],
  ['writes an integer over a float', '{"a": 1.5}', withMember('a', 2), '{"a": 2}'],
  ['also an equal one', '{"a": 1.0}', withMember('a', 1), '{"a": 1}'],
  ['also in an array', '[1.5, 2.5, 3.5, 4.5]', computed((old) => [7, ...old.slice(0, 3)]), '[7, 1.5, 2.5, 3.5]'],
  ['rounds', '{"a": 0.10000000000000000001}', withMember('a', 0.1), '{"a": 0.1}'],
  [
    'removes the right one of equal elements',
    '[\n {}, // a\n {} // b\n]',
    computed((old) => [old[1]]),
    '[\n {} // b\n]',
  ],
  [
    'is a part of the old one',
    '{\n "a": {\n  "b": 1 // b\n }\n}',
    computed((old) => old.get('a')),
    '{\n "b": 1 // b\n}',
  ],
  ['wraps the old one', '{"a": 1 /* a */}', computed((old) => [old]), '[{"a": 1 /* a */}]'],
  ['is a scalar', '[1] // one', computed((old) => old.length), '1 // one'],
]);

test('any document can be patched into any other, also by way of copies', () => {
  for (const [from, to] of sample(fc.tuple(document, document), 8000)) {
    const patch = [
      { op: 'copy', from: '/0', path: '/-' },
      ...diff([loads(from), loads(from)], [loads(to), loads(from)]),
      { op: 'copy', from: '/0', path: '/0' },
    ];
    const patched = new Computed((old, origins) => applyOperations(old, patch, origins), { reading: {} });
    const text = edit(`[${from}] // c`, patched);
    expect(equal(loads(text, { jsonc: true }), loads(`[${to}, ${to}, ${from}]`)), dumps([from, to])).toBe(true);
  }
});
