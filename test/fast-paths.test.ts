import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nativeParse } from '../src/decode/native.js';
import { decodeSettings } from '../src/decode/options.js';
import { Parser } from '../src/decode/parser.js';
import { dumps } from '../src/index.js';
import { run, script } from './support/command.js';
import { scaled } from './support/counts.js';
import { sample } from './support/documents.js';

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
  const results = sample(value, 50_000).map((text) => [text, nativeParse(text, settings)]);
  const accepted = results.filter(([, result]) => result !== undefined);
  for (const [text, [result]] of accepted) {
    expect(dumps(result), text).toBe(dumps(new Parser(text, settings).document()));
  }
  expect([accepted.length > scaled(5000), accepted.length < results.length]).toEqual([true, true]);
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

/** How many megabytes are still in use after `work`, whose result is kept. */
function retained(work) {
  const source = `const { literalEval } = await import(${JSON.stringify(new URL('../dist/python/index.js', import.meta.url))});
    const { coder } = await import(${JSON.stringify(new URL('../dist/coder/index.js', import.meta.url))});
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = used();
    globalThis.kept = await (async () => { ${work} })();
    await new Promise((resolve) => setTimeout(resolve, 100));
    console.log((used() - before) / 1e6);`;
  const { stdout, stderr } = run(process.execPath, ['--expose-gc', ...script(source)]);
  expect(stderr).toBe('');
  return Number(stdout);
}

const DOCUMENT = `const text = '{"a key of more than 13 characters": ["a small string to keep", 1.2345678901234567, 12345678901234567890], "b": "' + 'x'.repeat(1e8) + '"}';
  const small = (value) => (value instanceof Map ? [...value] : Object.entries(value))[0];`;

test.each([
  'json.loads(text)',
  'json.loads(text, { exact: true })',
  'json.loads(Buffer.from(text))',
  'json.loads(text, { strict: false, parseFloat: (number) => new json.RawNumber(number) })',
  'await json.load([text], { exact: true })',
  '(await json.items([text], "$", { exact: true }).next()).value',
  'literalEval(text, { exact: true })',
  'coder.loads(text.replace("keep", "keep, and __Shared__"))',
])('a small part of a 100 MB document does not keep it in memory: %s', (read) => {
  expect(retained(`${DOCUMENT} return small(${read});`)).toBeLessThan(10);
});

test('the measure above does see a document that is kept', () => {
  expect(retained(`${DOCUMENT} return text.slice(40, 60);`)).toBeGreaterThan(90);
});

test('caches are bounded, and a large buffer is released', () => {
  const work = `for (let i = 0; i < 300_000; i++) {
      const value = { ['a key that is never seen again ' + i]: 1, b: 2 };
      json.loads(json.dumps(value, { sortKeys: true, separators: [',' + ' '.repeat(i % 50 ? 0 : i % 61), ':'] }), { exact: true });
    }
    json.dumps({ ['k'.repeat(2e7)]: 1 });`;
  expect(retained(work)).toBeLessThan(10);
});
