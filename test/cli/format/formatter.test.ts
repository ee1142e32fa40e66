import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Formatter } from '../../../src/cli/format/formatter.js';
import { selecting } from '../../../src/cli/selecting.js';
import { decodeSettings } from '../../../src/decode/options.js';
import { dumps, items, loads, RawNumber } from '../../../src/index.js';
import { runSync, wait } from '../../../src/io/steps.js';
import { parsePath } from '../../../src/jsonpath/parser.js';
import { document, encoderOptions, sample } from '../../support/documents.js';
import { collect, thrown, withEachEngine } from '../../support/engines.js';
import { format, piecesOf } from '../../support/format.js';

const sizes = fc.oneof(fc.constant([9999]), fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 }));
const expected = (text, options) => `${dumps(loads(text, { exact: true }), options)}\n`;

function selected(text, cuts, path) {
  const parts = [];
  const collecting = () => (part) => wait(part && parts.push(Buffer.from(part)));
  const pass = selecting({ settings: decodeSettings({}), framing: 'document' }, parsePath(path), collecting);
  for (const piece of piecesOf(text, cuts)) runSync(pass(piece));
  return Buffer.concat(parts).toString();
}

const cases = sample(
  fc.tuple(
    document,
    sizes,
    encoderOptions.map((options) => ({ ...options, allowNan: true })),
  ),
  10_000,
);

withEachEngine((isFast) => {
  test('the kernel finds the tokens, even in a container that a chunk cuts', () => {
    const scalar = vi.spyOn(Formatter.prototype, 'scalar');
    expect(format(`[${'7,'.repeat(50_000)}7]`, [50_000], { separators: [',', ':'] })).toHaveLength(100_004);
    expect(Math.round(scalar.mock.calls.length / 100)).toBe(isFast ? 500 : 0);
    scalar.mockRestore();
  });

  test('decimals of every length are spelled as their doubles are', () => {
    const digits = fc.string({ unit: fc.constantFrom(...'0001599'), minLength: 1, maxLength: 18, size: 'max' });
    const decimal = fc
      .tuple(fc.constantFrom('', '-'), digits, digits, fc.constantFrom('', '', '', 'e5', 'E-12', 'e+0'))
      .map(([sign, whole, fraction, exponent]) => `${sign}${BigInt(whole)}.${fraction}${exponent}`);
    for (const numbers of sample(fc.array(decimal, { minLength: 50 }), 1000)) {
      const text = `[${numbers}]`;
      expect(format(text, [9999]), text).toBe(expected(text));
    }
  });

  test('text to text equals loads then dumps, for any split', () => {
    for (const [text, cuts, options] of cases) expect(format(text, cuts, options), text).toBe(expected(text, options));
  });

  test('colour changes nothing else', () => {
    for (const [text, cuts, options] of cases.slice(0, cases.length / 5)) {
      // biome-ignore lint/suspicious/noControlCharactersInRegex: colours are made of them
      expect(format(text, cuts, options, { colour: true }).replace(/\x1b\[[\d;]+m/g, '')).toBe(expected(text, options));
    }
  });

  test('with little memory the answer is the same or a clear error, never other bytes', () => {
    const outcomes = new Set();
    for (const [text, cuts, options] of cases) {
      let result = '';
      try {
        result = format(text, cuts, options, { pace: { smallBytes: 0, holdBytes: 8 }, maxBytes: 100 });
      } catch (error) {
        outcomes.add(error.code);
        continue;
      }
      expect(result, text).toBe(expected(text, options));
      outcomes.add('same');
    }
    expect(outcomes).toEqual(new Set(['same', 'duplicate-key', 'max-bytes']));
  });

  test('objects that are larger than a chunk are put in order too', () => {
    const filler = `[${'"filler",'.repeat(20_000)}0]`;
    const text = `{"z":1,"é":{"b":${filler},"a":{"y":1,"x":2,"y":3},"\\u0062":[${filler}]},"\\ud83d\\ude00":0,"\uffff":0,"z":2}`;
    for (const options of [{}, { sortKeys: true, indent: 1 }])
      expect(format(text, [50_000], options) === expected(text, options)).toBe(true);
  });

  test('wide margins are filled in', () => {
    const text = `${'[{"b":0,"a":'.repeat(40)}[]${'}]'.repeat(40)}`;
    for (const options of [{ indent: 3 }, { indent: '\t', sortKeys: true }, { indent: 300 }])
      for (const size of [7, 9999]) expect(format(text, [size], options) === expected(text, options)).toBe(true);
  });

  test.each([1, 2, 3, 100])('live lines in chunks of %i are written whole or not at all', (size) => {
    for (const bad of ['[3', '[3] x', '3x', '{"a":1,}', '"\t"']) {
      const written = [];
      thrown(() =>
        format(`1\n\n[2]\r\n${bad}\n4\n`, [size], {}, { framing: 'lines', pace: { isLive: true }, written }),
      );
      expect(written.join(''), bad).toBe('1\n[2]\n');
    }
  });

  test('a selection equals items', async () => {
    for (const [text, cuts, options] of cases.slice(0, cases.length / 3)) {
      const found = await collect(items([text], '$[*][*]', { exact: true }));
      expect(format(selected(text, cuts, '$[*][*]'), cuts, options, { framing: 'sequence' })).toBe(
        found.map((value) => `${dumps(value, options)}\n`).join(''),
      );
    }
  });

  test('a key repeats however it is spelled, and similar keys do not', () => {
    const long = 'k'.repeat(300);
    const keys = ['', '', 'a', '\\u0061', 'aXb', 'aYb', `${long}1`, `${long}2`, 'é', '\\u00e9', '\x7f'];
    for (const a of keys) {
      for (const b of keys) {
        const text = `[{"${a}":1,"z":0,"${b}":2}]`;
        expect(format(text, [9999]), text).toBe(expected(text));
      }
    }
  });

  test('raw numbers keep their spelling', () => {
    const raw = (text) => new RawNumber(text);
    for (const [text, cuts] of cases.slice(0, cases.length / 5)) {
      const value = loads(text, { exact: true, parseFloat: raw, parseInt: raw });
      expect(format(text, cuts, {}, { rawNumbers: true })).toBe(`${dumps(value)}\n`);
    }
  });

  test.each([1, 2, 3, 100])('JSON Lines in chunks of %i', (size) => {
    const lines = (text) => format(text, [size], {}, { framing: 'lines' });
    expect(lines('1.50\r\n\r\n  \n{"a":[true]}\n"x"\r\n-0')).toBe('1.5\n{"a": [true]}\n"x"\n0\n');
    expect(thrown(() => lines('1\n[2,\r\n3]')).message).toBe('Expecting value: line 2 column 4 (char 5)');
    expect(thrown(() => lines('1\n"a\r\n"')).message).toBe('Unterminated string starting at: line 2 column 1 (char 2)');
    expect(thrown(() => lines('1 2\n')).msg).toBe('Extra data');
    expect(thrown(() => lines('1 2\n')).hint).toMatch(/not JSON Lines/);
  });
});
