import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import * as places from '../src/core/place.js';
import * as hints from '../src/decode/hints.js';
import { loadLines, loads } from '../src/index.js';
import { literalEval } from '../src/python/index.js';
import { collect, rejected, thrown } from './support/engines.js';

const CASES = [
  ["{'a': 1}", /literalEval/],
  ['{"a": None}', /literalEval/],
  ['[True]', /literalEval/],
  ['{\n // port\n "a": 1}', /no comments/],
  ['/* licence */ {}', /no comments/],
  ['[1] # done', /no comments/],
  ['[1,]', /trailing comma/],
  ['{"a": 1,\n}', /trailing comma/],
  ['{name: 1}', /unquoted/],
  ['{"a":1,2: 3}', /unquoted/],
  ['{“a”: 1}', /curly quote/],
  ['{"a":\xa01}', /non-breaking/],
  ['"one\ntwo"', /raw newline/],
  ['"C:\\Users"', /Windows path/],
  ['"C:\\users"', /Windows path/],
  ['{"price": 1,50}', /decimal comma/],
  ['1,5', /decimal comma/],
  ['{"a": 1}\n{"a": 2}', /loadLines/],
  ['1\n2', /loadLines/],
  ['```json\n{}\n```', /Markdown/],
  ['Here it is:\n```json\n{}\n```', /Markdown/],
  ['\n<!DOCTYPE html><html>', /HTML/],
  ['', /empty/],
  [' \n', /empty/],
  ['{"a": [1, 2', /cut off/],
  ['{"a": "b', /cut off/],
  [gzipSync('{}'), /gzip/],
  [gzipSync('{}').toString(), /gzip/],
  ['data.json', /file name/],
  ['2024.json', /file name/],
  ['/var/data/export', /file name/],
  ['C:\\data\\export.json', /file name/],
];

test.each(CASES)('%j', (input, hint) => {
  expect(thrown(() => loads(input)).hint).toMatch(hint);
});

test('the cases above reach every hint', () => {
  const reached = new Set(CASES.map(([input]) => thrown(() => loads(input)).hint));
  expect(reached).toEqual(new Set(Object.values(hints.HINTS)));
});

test.each(['[1 2]', '{"a" 1}', '[01]', 'hello', '"\t"'])('%j gets no guess', (text) => {
  expect(thrown(() => loads(text)).hint).toBeUndefined();
});

test.each([
  ['[\n  1\n]', /one document and not JSON Lines/],
  ['{}\r{}\r', /carriage return/],
  [gzipSync('{}'), /gzip/],
  ['{} {}', /a line of its own/],
])('JSON Lines: %j', async (text, hint) => {
  expect((await rejected(collect(loadLines([text])))).hint).toMatch(hint);
});

test.each([
  ['```python\n{}\n```', /Markdown/],
  ['{‘a’: 1}', /curly quote/],
  ['[1,\xa02]', /non-breaking/],
  ['[true]', /Read it with loads/],
  ['\n  []', /Trim/],
  ["'a\nb'", /triple quotes/],
])('literalEval: %j', (text, hint) => {
  expect(thrown(() => literalEval(text)).hint).toMatch(hint);
});

test('valid input pays nothing for hints or positions', () => {
  const spies = [vi.spyOn(hints, 'hintFor'), vi.spyOn(places, 'placeAfter')];
  const schema = { '~standard': { validate: (value) => ({ value }) } };
  for (const options of [{}, { exact: true }, { schema }]) loads('{"a": [1, NaN, "\\n"]}', options);
  expect(spies.map((spy) => spy.mock.calls.length)).toEqual([0, 0]);
  thrown(() => loads('[1,]'));
  expect(spies.map((spy) => spy.mock.calls.length)).toEqual([1, 1]);
});
