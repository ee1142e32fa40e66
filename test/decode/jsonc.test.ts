import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Coder } from '../../src/coder/index.js';
import { readJsonc } from '../../src/decode/jsonc.js';
import { JSONDecoder, loadSync, loads } from '../../src/index.js';
import { thrown, withEachReader } from '../support/engines.js';

const jsonc = true;

test.each([
  ['[1, // one\r\n2]', '[1,       \r\n2]'],
  ['/* a\n * b **/1', '    \n        1'],
  ['1 // no line break', '1                 '],
  ['{"a": [1,],/**/}', '{"a": [1 ]     }'],
  ['[1/*/*/, /*,*/ ]', '[1             ]'],
  ['["//", "/*", "\\"/*", "\\\\"/**/, ",]"]', '["//", "/*", "\\"/*", "\\\\"    , ",]"]'],
  ['[/* " */ 1, // "\n]', '[        1      \n]'],
])('%j is blanked in place', (text, json) => {
  expect(readJsonc(text, String)).toBe(json);
});

withEachReader(() => {
  test.each([
    ['[,]', 'Expecting value: line 1 column 2 (char 1)'],
    ['[1,,]', 'Expecting value: line 1 column 4 (char 3)'],
    ['{"a":,}', 'Expecting value: line 1 column 6 (char 5)'],
    ['{/**/,}', 'Expecting property name enclosed in double quotes: line 1 column 6 (char 5)'],
    ['[1/**/2]', "Expecting ',' delimiter: line 1 column 7 (char 6)"],
    ['[1, / ]', 'Expecting value: line 1 column 5 (char 4)'],
    ['1,', 'Extra data: line 1 column 2 (char 1)'],
    ['// 😀\n[/* é😀 */ x]', 'Expecting value: line 2 column 11 (char 15)'],
    ['{} /* open', 'Unterminated comment starting at: line 1 column 4 (char 3)'],
    ['[x /* open', 'Expecting value: line 1 column 2 (char 1)'],
  ])('%j is refused at its place in the original', (text, message) => {
    for (const input of [text, Buffer.from(text)])
      expect(thrown(() => loads(input, { jsonc }))).toMatchObject({ message, doc: text });
  });
});

const TEXT = '/* 😀 */ {"a": [1, /* 😀 */ "x",],} // end';
const VALUE = { a: [1, 'x'] };

test.each([
  ['loads', (options) => loads(TEXT, options)],
  ['loadSync', (options) => loadSync(Buffer.from(`\ufeff${TEXT}`, 'utf16le'), options)],
  ['JSONDecoder', (options) => new JSONDecoder(options).decode(TEXT)],
  ['Coder', (options) => new Coder().loads(TEXT, options)],
])('%s reads it on request, and places the issues of a schema', (_, read) => {
  expect(read({ jsonc })).toEqual(VALUE);
  expect(thrown(() => read({})).code).toBe('syntax');
  const schema = z.object({ a: z.array(z.number()) });
  expect(thrown(() => read({ jsonc, schema })).issues).toMatchObject([{ path: ['a', 1], lineno: 1, colno: 27 }]);
});

describe('rawDecode', () => {
  const decoder = new JSONDecoder({ jsonc });

  test('minds nothing before or after the value', () => {
    expect(decoder.rawDecode('" /* [1, /**/ [2,],] " /*', 5)).toEqual([[1, [2]], 20]);
    expect(decoder.rawDecode('["]" /* } */] [')).toEqual([[']'], 13]);
    expect(decoder.rawDecode('a 1// b', 2)).toEqual([1, 3]);
    expect(thrown(() => decoder.rawDecode('a\n[/**/ x]', 2))).toMatchObject({ lineno: 2, colno: 7, path: [0] });
  });

  test('may be overridden', () => {
    class Wrapping extends JSONDecoder {
      rawDecode(text, idx) {
        const [value, end] = super.rawDecode(text, idx);
        return [[value], end];
      }
    }
    expect(loads(TEXT, { jsonc, cls: Wrapping })).toEqual([VALUE]);
  });
});
