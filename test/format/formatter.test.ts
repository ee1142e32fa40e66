import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { printable } from '../../src/core/errors.js';
import { Layout } from '../../src/encode/layout.js';
import { dumps, items, loads, RawNumber } from '../../src/index.js';
import { document, encoderOptions, sample } from '../support/documents.js';
import { collect, thrown, withEachEngine } from '../support/engines.js';
import { format } from '../support/format.js';
import { query } from '../support/query.js';
import { expectSameText } from '../support/same-text.js';

const sizes = fc.oneof(fc.constant([9999]), fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 }));
const expected = (text, options) => `${dumps(loads(text, { exact: true }), options)}\n`;

// biome-ignore lint/suspicious/noControlCharactersInRegex: colours are made of them
const withoutColour = (text) => text.replace(/\x1b\[[\d;]+m/g, '');

const escaped = (text) => text.replace(/[\x7f-\uffff]+/g, printable);

/** What `--select` picks. */
const selected = (text, sizes, path) =>
  query(text, [path, '-c'], { sizes, framing: 'document', repeatedKeys: 'each' }).output;

const cases = sample(
  fc.tuple(
    document,
    sizes,
    encoderOptions.map((options) => ({ ...options, allowNan: true })),
  ),
  10_000,
);

withEachEngine((isFast) => {
  test('the kernel does the work, wherever there is one', () => {
    const startMember = vi.spyOn(Layout.prototype, 'startMember');
    expect(format(`[${'7,'.repeat(50_000)}7]`, [50_000], { separators: [',', ':'] })).toHaveLength(100_004);
    expect(startMember.mock.calls.length).toBe(isFast ? 0 : 50_001);
    startMember.mockRestore();
  });

  test('a token may be cut by the end of a window, or be longer than one', () => {
    const tokens = [
      '"\\ud83d\\ude00\\ud83d\\n😀"',
      '{"\\u00e9é":1,"éé":-12.50e1}',
      '[  ]',
      '{ }',
      'false',
      '-Infinity',
    ];
    for (const token of tokens) {
      for (let cut = 0; cut <= token.length; cut += isFast ? 1 : 5) {
        const text = `[${' '.repeat(2 ** 17 - 1 - cut)}${token}]`;
        expect(format(text, [2 ** 16], { indent: 1 }), `${token} at ${cut}`).toBe(expected(text, { indent: 1 }));
      }
    }
    const digits = '1234567890'.repeat(30_000);
    const text = `{"b":[0.${digits},-${digits}e-299999,1${digits}.0],"a":{"y":1,"x":"${digits}"}}`;
    expectSameText(format(text, [50_000], { sortKeys: true }), expected(text, { sortKeys: true }));
    const raw = format(text, [50_000], { separators: [',', ':'] }, { rawNumbers: true, colour: true });
    expectSameText(withoutColour(raw), `${text}\n`);
  });

  test('a repeat in a small object does not count against the large one around it', () => {
    const text = `{"rows":[${'{"id":1,"tags":{"a":1,"a":2},"id":2},'.repeat(500)}0],"next":{"b":1,"b":2}}`;
    const limits = { pace: { smallBytes: 0, holdBytes: 100 }, maxBytes: 200 };
    for (const size of [1, 7, 37, 1000]) expect(format(text, [size], {}, limits), `${size}`).toBe(expected(text));
    const large = `{"rows":[{"id":1,"id":2,"tags":[${'1,'.repeat(200)}1]}]}`;
    expect(thrown(() => format(large, [7], {}, limits)).msg).toMatch(/^An object with a repeated key needs more/);
  });

  test('a string that is a document can be written as its text', () => {
    const text = String.raw`"a\"\\\n\u00e9é\u007f\ud83d\ude00\ud800" ["\n"] ""`;
    for (const size of [1, 99]) {
      expect(format(text, [size], {}, { framing: 'sequence', rawStrings: true })).toBe(
        'a"\\\néé\x7f😀\\ud800\n["\\n"]\n\n',
      );
    }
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

  test('width gives what dumps gives, with colour too, and leaves raw strings alone', () => {
    for (const [i, [text, cuts]] of cases.slice(0, cases.length / 5).entries()) {
      const options = { indent: [2, '\t', 40][i % 3], width: 1 + (i % 90), ensureAscii: false };
      const wanted = expected(text, options);
      // Escapes take room, so with them the lines break elsewhere.
      const colour = i % 2 === 0 && escaped(wanted) === wanted;
      expect(withoutColour(format(text, cuts, options, { colour })), text).toBe(wanted);
    }
    const raw = { framing: 'sequence', rawStrings: true };
    expect(format('[1] "[\\n  1\\n]" "[" [2] "]"', [3], { indent: 2, width: 20 }, raw)).toBe(
      '[1]\n[\n  1\n]\n[\n[2]\n]\n',
    );
  });

  test('colour changes nothing else, but escapes what errors do', () => {
    for (const [text, cuts, options] of cases.slice(0, cases.length / 5)) {
      expect(withoutColour(format(text, cuts, options, { colour: true }))).toBe(escaped(expected(text, options)));
    }
  });

  test('a terminal gets no control character or direction mark, except in a raw string', () => {
    const text = '{"\x9b": "\\u001b\x7f\u202eé…"} "\\u001b\x9b" ["\\u061c"]';
    const write = (extras, width) =>
      format(
        text,
        [3],
        { ensureAscii: false, indent: width && 1, width },
        { framing: 'sequence', rawStrings: true, ...extras },
      );
    const safe = '{"\\u009b": "\\u001b\\u007f\\u202eé…"}\n\x1b\x9b\n["\\u061c"]\n';
    expect(write({ terminalWidth: 80 })).toBe(safe);
    expect(write({ terminalWidth: 80 }, 60)).toBe(safe);
    expect(withoutColour(write({ colour: true }))).toBe(safe);
    expect(write({})).toBe('{"\x9b": "\\u001b\x7f\u202eé…"}\n\x1b\x9b\n["\u061c"]\n');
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
