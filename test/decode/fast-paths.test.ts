import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fastNativeParse } from '../../src/decode/fast-native.js';
import { decodeSettings } from '../../src/decode/options.js';
import { Parser } from '../../src/decode/parser.js';
import { dumps, loads } from '../../src/index.js';
import { scaled } from '../support/counts.js';
import { sample } from '../support/documents.js';
import { withEachReader } from '../support/engines.js';

const settings = decodeSettings({});

test('JSON.parse is given only text for which it is exact', () => {
  const spellings = [
    '10000000000000000000',
    '10000000000000000001',
    '-10000000000000000001',
    '1e19',
    '12345678901000000001',
    '1.2345678901e19',
    '123456789010e8',
    '1.0E+19',
    '10000000000000000000.0',
  ];
  const number = fc.constantFrom(...spellings, '-0', '-0.0', '-0e1', '-1e-999', `-0.${'0'.repeat(400)}1`, '1');
  const string = fc
    .tuple(fc.constantFrom('', ',', '[ ', '\\":', ':'), number)
    .map(([before, text]) => `"${before}${text},"`);
  const key = fc.constantFrom(
    '"a"',
    '"b"',
    '"c"',
    '"d" ',
    '"2"',
    '"1"',
    '":"',
    '"\\\\"',
    '"__proto__"',
    '"\\u0061"',
    '"\\"a"',
    '""',
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(number, number, string),
      fc.array(tie('value'), { maxLength: 3 }).map((all) => `[${all.join(', ')}]`),
      fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map((all) => `{${all.map((pair) => pair.join(':'))}}`),
    ),
  }));
  const results = sample(value, 50_000).map((text) => [text, fastNativeParse(text, settings)]);
  const accepted = results.filter(([, result]) => result !== undefined);
  for (const [text, [result]] of accepted) {
    expect(dumps(result), text).toBe(dumps(new Parser(text, settings).document()));
  }
  expect(accepted.length).toBeGreaterThan(scaled(5000));
  expect(accepted.length).toBeLessThan(results.length);
});

withEachReader(() => {
  // Node 24.16 would take each text's escaped key for the backslash of the first.
  test('JSON.parse is never given a key with an escape', () => {
    const parse = vi.spyOn(JSON, 'parse');
    try {
      for (const first of ['h', 'constructor', '7'])
        for (const key of ['\\', '"', '\n', 'é'])
          for (const padding of ['', ' '.repeat(99)]) {
            const value = { [first]: 'a\nb', i: 1, [key]: 2 };
            expect(loads(dumps(value, { separators: [',', `${padding}:`] }))).toStrictEqual(value);
          }
      expect(parse.mock.calls.filter(([text]) => text[0] === '{' && text.includes('\\'))).toEqual([]);
    } finally {
      parse.mockRestore();
    }
  });
});

test('an escape in a value does not keep a text from JSON.parse', () => {
  expect(fastNativeParse('{"a": "\\n", "b": ["\\":"], "c": 1}', settings)).toEqual([{ a: '\n', b: ['":'], c: 1 }]);
});

test('integers near each power of two and of ten, and random ones, keep every digit', () => {
  const edges = Array.from({ length: 70 }, (_, n) => [2n ** BigInt(n), 10n ** BigInt(n)]).flat();
  const steps = [0n, 1n, 2n, 1025n, 2n ** 31n, 2n ** 32n, 2n ** 32n + 5000n];
  const integers = [
    ...edges.flatMap((edge) => steps.flatMap((step) => [edge - step, edge + step])),
    ...sample(fc.noBias(fc.bigInt(0n, 2n ** 65n)), 100_000),
  ].flatMap((integer) => [integer, -integer]);
  const expected = (integer) => (Number.isSafeInteger(Number(integer)) ? Number(integer) : integer);
  expect(integers.filter((integer) => new Parser(`${integer}`, settings).document() !== expected(integer))).toEqual([]);
});

test('floats next to halfway between two doubles are read as the engine reads them', () => {
  const texts = sample(
    fc.noBias(
      fc.tuple(
        fc.bigInt(2n ** 52n, 2n ** 53n),
        fc.integer({ min: 4, max: 60 }),
        fc.integer({ min: 1, max: 22 }),
        fc.bigInt(-1n, 1n),
      ),
    ),
    50_000,
  ).map(([mantissa, shift, decimals, nudge]) => {
    const digits = `${(((2n * mantissa + 1n) * 10n ** BigInt(decimals)) >> BigInt(shift)) + nudge + 1n}`.padStart(
      decimals + 1,
      '0',
    );
    return `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
  });
  expect(texts.filter((text) => new Parser(text, settings).document() !== Number(text))).toEqual([]);
});
