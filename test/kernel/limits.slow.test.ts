import { describe, expect, test } from 'vitest';
import { decodeSettings } from '../../src/decode/options.js';
import { tapeParse } from '../../src/decode/tape/tape.js';
import { run, script } from '../support/command.js';
import { doubleTexts, misread } from '../support/doubles.js';

test('ten million hard and random doubles are read as Number reads them', () => {
  const texts = doubleTexts();
  const read = (text) => tapeParse(Buffer.from(text), decodeSettings({}))[0];
  for (let batch = 0; batch < 500; batch++) expect(misread(texts, 20_000, read)).toEqual([]);
});

describe.each([
  ['with WebAssembly', ''],
  ['without WebAssembly', 'delete globalThis.WebAssembly;'],
])('in a heap of 512 MB, %s', (_, prelude) => {
  function output(source) {
    const { stdout, stderr } = run(process.execPath, ['--max-old-space-size=512', ...script(prelude + source)]);
    expect(stderr).toBe('');
    return stdout.trim();
  }

  test('three million 64-bit ids load, from a string and from bytes', () => {
    const source = `const id = (i) => 2n ** 60n + BigInt(i) * 1_000_003n;
      const text = '[' + Array.from({ length: 3000 }, (_, k) => Array.from({ length: 1000 }, (_, i) => id(k * 1000 + i)).join()) + ']';
      for (const input of [text, Buffer.from(text)]) {
        const ids = json.loads(input);
        console.log(ids.length, ids.every((found, i) => found === id(i)));
      }`;
    expect(output(source)).toBe('3000000 true\n3000000 true');
  });

  test('endless nesting is refused after any prefix', () => {
    const source = `const prefixes = ['', '["' + 'x'.repeat(25_000) + '",', '[' + '1,'.repeat(1e6), '["]]]\\\\"]]",', '[' + ' '.repeat(1e6)];
      const codes = new Set();
      for (const prefix of prefixes) for (const opener of ['[', '{"a":']) for (const form of [String, Buffer.from]) {
        try { codes.add(json.loads(form(prefix + opener.repeat(1e7)))); } catch (error) { codes.add(error.code); }
      }
      console.log([...codes].join());`;
    expect(output(source)).toBe('max-depth');
  });

  test('small objects with integer-like keys stay small', () => {
    const source = `const text = '[' + Array(200_000).fill('{"1000": 1, "2000": 12345678901234567890}') + ']';
      console.log(json.loads(text).length);`;
    expect(output(source)).toBe('200000');
  });
});
