import { expect, test } from 'vitest';
import { edit } from '../../src/edit/index.js';
import { cases, push, remove, set } from './cases.js';

/** Each row is the inside of an object. Deleting the key `it` must remove just the lines that start with `-`. */
const DELETIONS = {
  'a title': ['"a": 0,', '', '/* Modules */', '-"it": 0,', '// "rootDir": "./",', '"b": 0'],
  'a title with no empty line above': ['"a": 0,', '/* Language and Environment */', '-"it": 0,', '"b": 0'],
  'a title with a note': ['// Environment Settings', '// See https://example.org/it', '-"it": 0,', '"b": 0'],
  'a title over one key': ['/* Emit */', '-"it": 0,', '', '/* Checks */', '"b": 0'],
  'a label at the top': ['/* Bundler mode */', '-"it": 0,', '"b": 0'],
  'a label that mentions the key': ['"a": 0,', '', '// It and others', '-"it": 0,', '"b": 0'],
  'prose over the first group': ['// only for the old build', '-"it": 0,', '"a": 0,', '', '"b": 0'],
  'prose over a later group': ['"a": 0,', '', '// Only for the old build.', '-"it": 0,', '"b": 0'],
  'a divider': ['"a": 0,', '// ---- build ----', '-// why', '-"it": 0,', '"b": 0'],
  'commented-out options': ['"a": 0,', '// why not', '// "x": 1, /* X */', '/* "y": [] */', '-"it": 0, // Z', '"b": 0'],
  'a commented-out object': ['"a": 0,', '// "x": {', '//   "y": 1', '// },', '-// why', '-"it": 0,', '"b": 0'],
  'options before an empty line': ['"a": 0,', '// "x": 1,', '-"it": 0,', '', '"b": 0'],
  'options at the end': ['"a": 0,', '', '// "x": 1,', '-"it": 0,'],
  'the header of a file': ['// For more on this format, visit https://example.org.', '-"it": 0,', '// why', '"b": 0'],
  'the rest of the comment before': ['"a": 0, // one', '        // two', '-"it": 0,', '"b": 0'],
  'not a comment inside a group': ['"a": 0,', '-// Remove one day.', '-// Really.', '-"it": 0,', '"b": 0'],
  'not a comment that names the key': ['"a": 0,', '', '-// We need it for now.', '-"it": 0,', '"b": 0'],
  'not a sentence at the top': ['-// The port to listen on.', '-"it": 0,', '"b": 0'],
  'not one comment among others': ['"a": 0,', '', '-/**', '- * why', '- */', '-"it": 0,', '// why', '"b": 0'],
  'not a title that is the key': ['-// It', '-"it": 0,', '"b": 0'],
};

test.each(Object.entries(DELETIONS))('deleting a member keeps %s', (_, lines) => {
  for (const eol of ['\n', '\r\n']) {
    const text = (shown) => ['{', ...shown.map((line) => line && `  ${line.replace(/^-/, '')}`), '}'].join(eol);
    expect(edit(text(lines), remove('it'))).toBe(text(lines.filter((line) => !line.startsWith('-'))));
  }
});

cases('headings', [
  ['a commented-out element stays', '[\n // "x",\n "y",\n "z"\n]', remove(0), '[\n // "x",\n "z"\n]'],
  ['the comment of a row stays', '[\n 0,\n // row\n 1, 2\n]', remove(1), '[\n 0,\n // row\n 2\n]'],
  [
    'the name of an element goes',
    '[\n // Staging\n {},\n // Production\n {}\n]',
    remove(0),
    '[\n // Production\n {}\n]',
  ],
  [
    'they stay when all members go',
    '{"o": {\n // Emit\n "a": 0,\n // "b": 0\n}}',
    set({ o: {} }),
    '{"o": {\n // Emit\n // "b": 0\n}}',
  ],
  [
    'they stay when the member moves to another object',
    '{"o": {\n // "x": 0,\n // why\n "a": 0,\n "b": 0\n}, "p": {\n "c": 0\n}}',
    (v) => Object.assign(v.p, { a: v.o.a }) && delete v.o.a,
    '{"o": {\n // "x": 0,\n "b": 0\n}, "p": {\n "c": 0,\n // why\n "a": 0\n}}',
  ],
  [
    'they move when their object is gone',
    '{"o": {\n  // "x": 0,\n  "a": [0]\n}}',
    (v) => Object.assign(v, { p: { ...v.o } }) && delete v.o,
    '{"p": {\n  // "x": 0,\n  "a": [0]\n}}',
  ],
  [
    'a new first member goes under them',
    '[\n // Even Numbers\n 2,\n 4\n]',
    (v) => v.unshift(0),
    '[\n // Even Numbers\n 0,\n 2,\n 4\n]',
  ],
]);

cases('an object that holds only a comment', [
  ['gets the key under it', '{\n  // none\n}', set({ a: 1 }), '{\n  // none\n  "a": 1\n}'],
  [
    'with its indent',
    '{\r\n\t/* a\r\n\t * b */\r\n}',
    set({ a: [1] }),
    '{\r\n\t/* a\r\n\t * b */\r\n\t"a": [\r\n\t\t1\r\n\t]\r\n}',
  ],
  ['at any depth', '{\n  "o": [\n      // 1,\n  ]\n}', (v) => v.o.push(2), '{\n  "o": [\n      // 1,\n      2\n  ]\n}'],
  ['after a comment on the line of the bracket', '{ // none\n}', set({ a: 1 }), '{ // none\n  "a": 1\n}'],
  ['on one line', '[ /* none */ ]', push(1), '[ /* none */ 1 ]'],
  ['and keeps it when the key goes again', '{\n  // none\n  "a": 1\n}', remove('a'), '{\n  // none\n}'],
]);
