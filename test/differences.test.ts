// Each deliberate difference from CPython, shown from both sides.
import { expect, test } from 'vitest';
import { dumps, loadLines, loads } from '../src/index.js';
import { collect, rejected, thrown } from './support/engines.js';
import { python } from './support/python.js';

const SOURCE = `
def run(expression):
    try: return eval(expression)
    except Exception as e: return {'name': type(e).__name__, 'message': str(e), 'pos': getattr(e, 'pos', None)}`;
const cpython = (expression) => python(SOURCE, [expression])[0];

test('1. a byte-order mark is skipped in a string too', () => {
  expect(cpython('json.loads("\\ufeff1")').message).toContain('Unexpected UTF-8 BOM');
  expect(loads('\ufeff1')).toBe(1);
});

test('2. a lone surrogate is always escaped', () => {
  expect(cpython('json.dumps("\\ud800", ensure_ascii=False)')).toBe('"\ud800"');
  expect(dumps('\ud800', { ensureAscii: false })).toBe('"\\ud800"');
});

test('3. ill-formed bytes, encoded surrogates included, are a JSONDecodeError', () => {
  expect(cpython(`json.loads(b'"\\xe9"')`).name).toBe('UnicodeDecodeError');
  expect(cpython(`json.loads(b'"\\xed\\xa0\\x80"')`)).toBe('\ud800');
  for (const hex of ['22e922', '22eda08022']) {
    expect(thrown(() => loads(Buffer.from(hex, 'hex')))).toMatchObject({
      name: 'JSONDecodeError',
      message: expect.stringMatching(/at byte 1.*encoding/),
    });
  }
});

test("4. JSON Lines skips blank lines, and errors give the file's line", async () => {
  const lines = (text) => `[json.loads(line) for line in ${JSON.stringify(text)}.splitlines(True)]`;
  expect(cpython(lines('1\n\n2')).name).toBe('JSONDecodeError');
  expect(await collect(loadLines(['1\n\n2']))).toEqual([1, 2]);
  expect(cpython(lines('1\n[x]')).message).toBe('Expecting value: line 1 column 2 (char 1)');
  expect((await rejected(collect(loadLines(['1\n[x]'])))).message).toBe('Expecting value: line 2 column 2 (char 3)');
});

test('5. the error classes, pos and the limits', () => {
  expect(cpython(`json.loads('["😀"x]')`).pos).toBe(4);
  expect(thrown(() => loads('["😀"x]')).pos).toBe(5);
  expect(cpython('json.loads("1" * 4301)').name).toBe('ValueError');
  expect(thrown(() => loads('1'.repeat(4301))).name).toBe('JSONDecodeError');
  expect(cpython('json.dumps(float("nan"), allow_nan=False)').name).toBe('ValueError');
  expect(thrown(() => dumps(NaN, { allowNan: false })).name).toBe('JSONEncodeError');
  expect(cpython('len(json.loads("[" * 1001 + "]" * 1001))')).toBe(1);
  expect(thrown(() => loads('['.repeat(1001) + ']'.repeat(1001))).code).toBe('max-depth');
});
