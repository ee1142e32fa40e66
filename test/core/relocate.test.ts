import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { excerptOf, JSONDecodeError, placeOf, relocate } from '../../src/core/errors.js';
import { moveError } from '../../src/stream/diagnostics.js';

const cause = new Error('cause');
const details = { code: 'truncated', path: ['a'], hint: 'A hint.', cause };
const error = new JSONDecodeError('Expecting value', '["🍕",', 6, details);
const ORIGIN = { lineno: 3, colno: 11, char: 100, pos: 200 };

test('an error keeps its place, and shows it only in its public fields', () => {
  expect(placeOf(error)).toEqual({ lineno: 1, colno: 6, char: 5, pos: 6 });
  expect(Object.keys(error)).toEqual(['msg', 'pos', 'lineno', 'colno', 'code', 'path', 'hint']);
  expect(inspect(error)).not.toContain('location');
});

test('moved to another text, it keeps all but its place', () => {
  const moved = relocate(error, { doc: 'x\n["🍕",', pos: 8 });
  expect(moved).toMatchObject({ ...details, message: 'Expecting value: line 2 column 6 (char 7)', pos: 8 });
  expect(excerptOf(moved)).toEqual({ text: 'x\n["🍕",', index: 8 });
});

test('moved within a stream twice, it keeps its excerpt', () => {
  const moved = moveError(moveError(error, ORIGIN, [0]), ORIGIN, []);
  expect(moved).toMatchObject({ message: 'Expecting value: line 5 column 16 (char 205)', pos: 406, doc: '', cause });
  expect(moved.path).toEqual([0, 'a']);
  expect(excerptOf(moved)).toEqual({ text: '["🍕",', index: 6 });
});

test('the move does not depend on the message', () => {
  const changed = new JSONDecodeError('Expecting value', '["🍕",', 6);
  changed.message += ' (attempt 2)';
  expect(moveError(changed, ORIGIN, []).message).toBe('Expecting value: line 3 column 16 (char 105)');
});
