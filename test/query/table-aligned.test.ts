import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displayWidth, truncate } from '../../src/core/display-width.js';
import { sample } from '../support/documents.js';
import { styled } from './table-support.js';

const table = (text, style = {}, words = [], chunkSize = undefined) =>
  styled(text, ['.', '--to', 'table', ...words], style, chunkSize)
    .output.split('\n')
    .slice(0, -1);

test.each([
  ['abc', 3],
  ['日本語ｚ', 8],
  ['ｱé', 2],
  ['e\u0301\u200b', 1],
  ['\u1112\u1161\u11ab', 2],
  ['😀', 2],
  ['❤', 1],
  ['❤\ufe0f', 2],
  ['1\ufe0f\u20e3', 2],
  ['👍🏽', 2],
  ['👩\u200d👩\u200d👧', 2],
  ['🇯🇵🇫🇷', 4],
])('%s is %i columns wide', (text, width) => {
  expect(displayWidth(text)).toBe(width);
});

test('a cut splits no glyph', () => {
  expect([5, 4, 3, 2, 0].map((width) => truncate('e\u0301🇯🇵日', width))).toEqual([
    'e\u0301🇯🇵日',
    'e\u0301🇯🇵…',
    'e\u0301…',
    'e\u0301…',
    '',
  ]);
});

test('numbers go to the right, objects flatten, and a row is one line', () => {
  const text =
    '{"name": "日本", "n": 1.50, "u": {"t": [1, 2]}}\n{"name": "=a\\nb", "n": -12345, "u": null}\n{"n": NaN}';
  expect(table(text)).toEqual([
    'name            n  u.t',
    '---------  ------  -----',
    '日本         1.50  [1,2]',
    '=a\\u000ab  -12345',
    '              NaN',
  ]);
});

test('no results give only the header of the fields', () => {
  expect(table('')).toEqual([]);
  expect(table('', {}, ['--fields', 'a,bc'])).toEqual(['a  bc', '-  --']);
});

test('off a terminal nothing is cut, and a very long cell widens no column', () => {
  const long = 'é'.repeat(20_000);
  expect(table(`{"a": "${long}", "b": 1}\n{"a": "xy", "b": 2}`)).toEqual(['a   b', '--  -', `${long}  1`, 'xy  2']);
});

test('on a terminal, text is cut before columns are left out, and a number stays whole', () => {
  const text = '{"id": 12345678901234567890, "text": "the quick brown fox jumps", "ok": true}';
  expect([53, 44, 36].map((terminalWidth) => table(text, { terminalWidth })[2])).toEqual([
    '12345678901234567890  the quick brown fox jumps  true',
    '12345678901234567890  the quick brown…  true',
    '12345678901234567890  the quick …  …',
  ]);
});

test('every line fits the terminal', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', '日', '😀', '\u0301', '\n', '❤\ufe0f'),
    maxLength: 30,
    size: 'max',
  });
  const records = fc.array(fc.dictionary(text, fc.oneof(text, fc.double()), { maxKeys: 5 }), { minLength: 1 });
  for (const [all, terminalWidth] of sample(fc.tuple(records, fc.integer({ min: 4, max: 150 })), 2000)) {
    const lines = table(all.map((record) => JSON.stringify(record)).join('\n'), { terminalWidth });
    expect(lines).toHaveLength(all.length + 2);
    expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(terminalWidth);
  }
});

test('from a pipe, rows come as they arrive, with a new header when they need one', () => {
  const lines = ['{"a": 1}', '{"a": 2}', '{"a": 30}', '{"b": 4}'].map((line) => `${line.padEnd(15)}\n`);
  expect(table(lines.join(''), {}, [], 16).join('|')).toBe('a|-|1|2|| a|--|30|| a  b|--  -|    4');
});
