import { expect, test } from 'vitest';
import { edit } from '../../src/edit/index.js';
import { dumps } from '../../src/index.js';
import { cases, push, set } from './cases.js';

cases('a text with no value', [
  ['empty', '', set({ a: { b: 1 } }), '{\n  "a": {\n    "b": 1\n  }\n}\n'],
  ['white space', '\ufeff \r\n', set({ a: 1 }), '\ufeff{\r\n  "a": 1\r\n}\r\n'],
  ['comments', '// a\r\n\r\n/* b */\r\n', set({ a: 1 }), '// a\r\n\r\n/* b */\r\n{\r\n  "a": 1\r\n}\r\n'],
  ['a comment with no line break', '// a', set({ a: 1 }), '// a\n{\n  "a": 1\n}\n'],
  ['stays so without a change', '// a', () => {}, '// a'],
  ['takes a whole value', '// a\n', [1], '// a\n[\n  1\n]\n'],
]);

test('a comment that is never closed is no empty text', () => {
  expect(() => edit('/* {"a": 1}', set({ b: 1 }))).toThrow('Unterminated comment');
});

const WORD = 'x'.repeat(40);
const LONG = { a: WORD, b: WORD, c: WORD };
const BROKEN = `{\n    "a": "${WORD}",\n    "b": "${WORD}",\n    "c": "${WORD}"\n  }`;

cases('a long new value in a multi-line text', [
  ['beside a short one', '{\n  "s": { "a": 1 }\n}', set({ n: LONG }), `{\n  "s": { "a": 1 },\n  "n": ${BROKEN}\n}`],
  ['in place of a short one', '{\n  "s": { "a": 1 }\n}', set({ s: LONG }), `{\n  "s": ${BROKEN}\n}`],
  [
    'in an empty one',
    '{\n  "s": {"a": 1},\n  "n": {}\n}',
    (v) => set(LONG)(v.n),
    `{\n  "s": {"a": 1},\n  "n": ${BROKEN}\n}`,
  ],
  [
    'with trailing commas',
    '[\n  [1],\n]',
    push([WORD, WORD]),
    `[\n  [1],\n  [\n    "${WORD}",\n    "${WORD}",\n  ],\n]`,
  ],
  [
    'stays on one line like its neighbours',
    `[\n  ${dumps(LONG)}\n]`,
    push({ ...LONG, d: 1 }),
    `[\n  ${dumps(LONG)},\n  ${dumps({ ...LONG, d: 1 })}\n]`,
  ],
  [
    'but not an old line that grows a little',
    `[\n  ["${WORD}", 1]\n]`,
    (v) => v[0].push(WORD),
    `[\n  ["${WORD}", 1, "${WORD}"]\n]`,
  ],
  [
    'in an old line',
    '{\n  "s": [1, 2]\n}',
    (v) => v.s.push([WORD, WORD]),
    `{\n  "s": [\n    1,\n    2,\n    [\n      "${WORD}",\n      "${WORD}"\n    ]\n  ]\n}`,
  ],
  ['but not in a text of one line', '{"s": 1}\n', set({ n: LONG }), `${dumps({ s: 1, n: LONG })}\n`],
]);

cases('width', [
  [
    'leaves old values alone',
    '{\n  "a": [\n    1\n  ],\n  "b": [1, 2, 3, 4, 5]\n}',
    set({ c: [1] }),
    '{\n  "a": [\n    1\n  ],\n  "b": [1, 2, 3, 4, 5],\n  "c": [1]\n}',
    { width: 12 },
  ],
  [
    'keeps line ends and trailing commas',
    '{\r\n\t"a": 1,\r\n}',
    set({ b: { x: 2 }, c: { x: 33 } }),
    '{\r\n\t"a": 1,\r\n\t"b": {"x": 2},\r\n\t"c": {\r\n\t\t"x": 33,\r\n\t},\r\n}',
    { width: 15 },
  ],
  [
    'leaves a value that has moved alone',
    '[\n  [1, // one\n   2]\n]',
    (v) => v.push([v.pop(), [3]]),
    '[\n  [\n    [1, // one\n     2],\n    [3]\n  ]\n]',
    { width: 80 },
  ],
  ['leaves an old line that grows alone', '[\n  [1, 2]\n]', (v) => v[0].push(3), '[\n  [1, 2, 3]\n]', { width: 6 }],
  ['does nothing in a text of one line', '[1]', push([2, 3]), '[1, [2, 3]]', { width: 4 }],
]);

test('width gives the layout of dumps', () => {
  const value = {
    size: [640, 480],
    box: [
      { x: 1, y: 2 },
      { x: 30, y: [[], '😀é'] },
    ],
    '😀': [{}],
  };
  for (let width = 1; width < 100; width++) {
    const expected = dumps(value, { indent: 2, width, ensureAscii: false });
    expect(edit('', set(value), { width }), `width ${width}`).toBe(`${expected}\n`);
  }
});
