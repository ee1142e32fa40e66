import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsoncFilter, readJsonc } from '../../src/decode/jsonc.js';
import { loads } from '../../src/index.js';
import { chunksOf } from '../support/chunks.js';
import { SEED } from '../support/documents.js';
import { thrown } from '../support/engines.js';

const blanked = (text) => readJsonc(text, (json) => json);
const read = (text) => readJsonc(text, (json) => loads(json));

function filtered(text, sizes) {
  const filter = new JsoncFilter();
  const output = Array.from(chunksOf(new TextEncoder().encode(text), sizes), (chunk) => filter.push(chunk));
  return Buffer.concat([...output, filter.push(undefined)]).toString();
}

test.each([
  ['[1, // one\r\n2]', '[1,       \r\n2]'],
  ['/* a\n * b **/1', '    \n        1'],
  ['1 // no line break', '1                 '],
  ['{"a": [1,],/**/}', '{"a": [1 ]     }'],
  ['[1/*/*/, /*,*/ ]', '[1             ]'],
  ['["//", "/*", "\\"/*", "\\\\"/**/, ",]"]', '["//", "/*", "\\"/*", "\\\\"    , ",]"]'],
  ['[/* " */ 1, // "\n]', '[        1      \n]'],
])('%j is blanked in place', (text, json) => {
  expect([blanked(text), filtered(text, [1]), filtered(text, [99])]).toEqual([json, json, json]);
});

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
  const error = thrown(() => read(text));
  expect([error.message, error.doc]).toEqual([message, text]);
  const { lineno, colno } = thrown(() => loads(filtered(text, [1])));
  expect([lineno, colno]).toEqual([error.lineno, error.colno]);
});

test('the filter tells of a comment that is never closed', () => {
  const filter = new JsoncFilter();
  filter.push(Buffer.from('[1] /* a *'));
  expect(filter.isInComment).toBe(true);
  filter.push(Buffer.from('/'));
  expect(filter.isInComment).toBe(false);
});

test('UTF-8 that is cut anywhere is blanked as the whole string is, a space for each code point', () => {
  const piece = fc.constantFrom(...'[]{},,:"\\/*1 \n\ré😀', '//', '/*', '*/', '"a"');
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), sizes, (pieces, cuts) => {
      const text = pieces.join('');
      const json = blanked(text);
      expect(json).toHaveLength(text.length);
      const expected = text.replace(/./gsu, (char, at) => (json.startsWith(char, at) ? char : ' '));
      expect(filtered(text, cuts)).toBe(expected);
    }),
    { seed: SEED, numRuns: 2000 },
  );
});
