import { expect, test } from 'vitest';
import { loads } from '../../src/index.js';
import { thrown } from '../support/engines.js';

const ROWS = `{"name": "日本 😀 ${'x'.repeat(900)}", "tags": [1, 2.5]},\n`.repeat(4600);
/** More than 4 MiB, and ends with `tail`. */
const large = (...tail) => Buffer.concat([`\ufeff{"rows": [${ROWS}`, ...tail].map((part) => Buffer.from(part)));

test.each([
  ['a cut string', [['{"a": "b']], 'Unterminated string starting at', 7, ['a'], /cut off/],
  ['a stray byte after a syntax error', [['x"', [0xff]]], 'Invalid utf-8', 3],
  ['a trailing comma', [['[1,]]}']], 'Illegal trailing comma', 3, [], /jsonc/],
  ['a conflict', [['<<<<<<< HEAD\n']], 'Expecting value', 1, [], /merge conflict/],
  ['a cut character', [['"', [0xe6, 0x97]]], 'Invalid utf-8', 2],
  ['a repeated key', [['{"a": 1, "a": 2}]}'], { duplicateKeys: 'error' }], 'Repeated key', 10, ['a']],
  ['a long integer', [['12345]}'], { maxIntDigits: 4 }], 'Exceeds the limit', 1, []],
])('the error in a large document is whole: %s', (_, [tail, options], msg, colno, path, hint) => {
  const bytes = large(...tail);
  const error = thrown(() => loads(bytes, options));
  expect(error).toMatchObject({ msg: expect.stringContaining(msg), lineno: 4601, colno });
  expect(error.path).toEqual(path ? ['rows', 4600, ...path] : []);
  expect(error.hint).toEqual(hint && expect.stringMatching(hint));
  const before = `{"rows": [${ROWS}${tail[0].slice(0, colno - 1)}`;
  expect(error.doc.slice(0, error.pos) === before, 'doc and pos lead to the error').toBe(true);
  if (path) expect(thrown(() => loads(bytes.toString(), options)).toJSON()).toEqual(error.toJSON());
});

test('hooks run once, up to the error', () => {
  let calls = 0;
  expect(thrown(() => loads(large('{'), { objectHook: () => calls++ })).code).toBe('truncated');
  expect(calls).toBe(4600);
});

test('a large document that is valid, but not to the kernel, is read', () => {
  const { rows } = loads(large('"a\tb"]}'), { strict: false });
  expect(rows).toHaveLength(4601);
  expect(rows.at(-1)).toBe('a\tb');
});
