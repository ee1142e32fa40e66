import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringifyIfSame } from '../../src/encode/fast-native.js';
import { fastSmallText } from '../../src/encode/fast-small.js';
import { encodeSettings } from '../../src/encode/options.js';
import { dumps, float, loads, RawNumber } from '../../src/index.js';
import { scaled } from '../support/counts.js';
import { document, encoderOptions, sample } from '../support/documents.js';
import { withoutFastPaths } from '../support/general-engine.js';

const separators = [',', ':'];

const byGeneralEngine = (value, options) => withoutFastPaths(() => dumps(value, options));

const odd = fc.constantFrom(
  float(2),
  new RawNumber('1.10'),
  Object(1),
  Symbol(),
  () => 1,
  2 ** 53,
  9e-5,
  -0,
  '\x7f',
  { *[Symbol.iterator]() {} },
  { a: 1, async *[Symbol.asyncIterator]() {} },
);
const values = fc.oneof(
  document.map((text) => loads(text)),
  fc.anything({ withBigInt: true, withSparseArray: true, withNullPrototype: true, withDate: true, withMap: true }),
  fc.oneof(fc.array(odd, { maxLength: 1 }), fc.record({ odd })),
);
const limits = fc.record({ maxDepth: fc.constantFrom(1, 2, 1000, 1000) });

/** After a decline, `fastSmallText` skips some calls. */
function smallTextNow(value, settings) {
  while (fastSmallText(0, encodeSettings({})) === undefined);
  return fastSmallText(value, settings);
}

const compactOptions = fc.record({ ensureAscii: fc.boolean(), separators: fc.constant(separators) });

test.each([
  ['joining strings', smallTextNow, encoderOptions],
  ['JSON.stringify', stringifyIfSame, fc.oneof(compactOptions, compactOptions, encoderOptions)],
])('%s writes what the general engine does, or declines', (_, write, styles) => {
  const outcomes = { written: 0, declined: 0 };
  for (const [value, style, limit] of sample(fc.tuple(values, styles, limits), 10_000)) {
    const options = { ...style, ...limit };
    const text = write(value, encodeSettings(options));
    outcomes[text === undefined ? 'declined' : 'written']++;
    if (text !== undefined) expect(text).toBe(byGeneralEngine(value, options));
  }
  expect(Math.min(outcomes.written, outcomes.declined)).toBeGreaterThan(scaled(1000));
});

test.each([smallTextNow, stringifyIfSame])('a cycle is declined, and no toJSON is called: %o', (write) => {
  const cycle = {};
  Object.assign(cycle, { left: cycle, right: cycle });
  const settings = encodeSettings({ separators, ensureAscii: false });
  expect(write(cycle, settings)).toBeUndefined();
  expect(write([{ toJSON: () => expect.unreachable() }], settings)).toBeUndefined();
});

test.each([{}, { separators, ensureAscii: false }])(
  'a large cycle is not gone round many times, with %j',
  (options) => {
    let visits = 0;
    const value = {
      get rows() {
        visits++;
        return Array(50_000).fill(1);
      },
    };
    value.self = value;
    expect(() => dumps(value, options)).toThrow('Circular reference detected');
    expect(visits).toBeLessThan(10);
  },
);

test('plain data before a Date is read once', () => {
  let reads = 0;
  const rows = Array.from({ length: 200 }, () => ({
    get id() {
      return ++reads;
    },
  }));
  expect(dumps([...rows, new Date(0)])).toMatch(/{"id": 200}, "1970-01-01T00:00:00.000Z"]$/);
});

test('a remembered order serves only the same keys', () => {
  const keys = fc.shuffledSubarray([...'abcd', '10', '9', 'ｚ', '🍕']);
  for (const names of sample(keys, 1000)) {
    const object = Object.fromEntries(names.map((name) => [name, name]));
    const value = [object, new Map(names.map((name) => [name, 0]))];
    for (const part of [object, value])
      expect(dumps(part, { sortKeys: true })).toBe(byGeneralEngine(part, { sortKeys: true }));
  }
});

test('long strings are written as short ones are', () => {
  const piece = fc.constantFrom(
    'plain text ',
    'a',
    '"',
    '\\',
    '/',
    '\n',
    '\0',
    '\x7f',
    '\x80',
    'é',
    '€',
    '😀',
    '\ud800-',
    '-\udc00',
  );
  for (const [pieces, ensureAscii] of sample(
    fc.tuple(fc.array(piece, { maxLength: 40, size: 'max' }), fc.boolean()),
    5000,
  )) {
    const expected = pieces.map((text) => dumps(text, { ensureAscii }).slice(1, -1)).join('');
    expect(dumps(pieces.join(''), { ensureAscii })).toBe(`"${expected}"`);
  }
});

test('a getter that removes a member shifts no value', () => {
  const value = {
    get a() {
      delete value.b;
      return 1;
    },
    b: 2,
    c: 3,
  };
  expect(loads(dumps(value))).toEqual({ a: 1, c: 3 });
});
