import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { dumps, items, loadAll, loadLines, loads } from '../../src/index.js';
import { choices, randomDocument } from '../edit/layouts.js';
import { chunksOf } from '../support/chunks.js';
import { sample } from '../support/documents.js';
import { collect, rejected, withEachReader } from '../support/engines.js';

const jsonc = true;
const sizes = fc.oneof(
  fc.constant([1]),
  fc.constant([9999]),
  fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
);
const commented = fc.tuple(choices, fc.boolean()).map(([chooser, wild]) => randomDocument(chooser(), wild).text);
const jumble = fc
  .array(fc.constantFrom(...'[[]]{},,:"\\/*1 \n\ré😀', '//', '/*', '*/', '/**/', '"a"', '"a":'), { maxLength: 12 })
  .map((pieces) => pieces.join(''));

async function outcome(read) {
  try {
    return dumps(await read());
  } catch ({ message, code, path }) {
    return { message, code, path };
  }
}

withEachReader(() => {
  test('for any split, items gives the value or the error of loads', async () => {
    for (const [text, cuts, asBytes] of sample(
      fc.tuple(fc.oneof(commented, jumble, jumble), sizes, fc.boolean()),
      1200,
    )) {
      const data = asBytes ? new Uint8Array(Buffer.from(text)) : text;
      const expected = await outcome(() => [loads(data, { jsonc })]);
      const found = await outcome(() => collect(items(chunksOf(data, cuts), '$', { jsonc })));
      expect(found, JSON.stringify({ text, cuts })).toEqual(expected);
    }
  });

  test('for any split, loadAll reads documents with comments', async () => {
    for (const [texts, cuts] of sample(fc.tuple(fc.array(commented, { maxLength: 3 }), sizes), 100)) {
      const found = await collect(loadAll(chunksOf(texts.join(''), cuts), { jsonc }));
      expect(found).toEqual(texts.map((text) => loads(text, { jsonc })));
    }
  });

  test.each([1, 4, 999])('a bad line spoils no other, in chunks of %i', async (size) => {
    const text = '// head\n[1,] // é\n["cut\n/* a\n b */ ["//"]\n[2,\n]\n3 // \xff x\n4 /* open\n5';
    const seen = [];
    const onError = ({ code, lineno, colno }) => seen.push(`${code} ${lineno}:${colno}`);
    const bytes = Buffer.concat(text.split(/(\xff)/).map((part, i) => Buffer.from(part, i % 2 ? 'latin1' : 'utf8')));
    for await (const value of loadLines(chunksOf(bytes, [size]), { jsonc, onError })) seen.push(value);
    expect(seen).toEqual([
      [1],
      'truncated 3:2',
      ['//'],
      'truncated 6:4',
      'syntax 7:1',
      'encoding 8:6',
      'truncated 9:3',
      5,
    ]);
  });

  test.each([
    ['GET /api/* failed\n{"a":1}\n{"a":2}\n', ['line 1', { a: 1 }, { a: 2 }]],
    ['GET /api/* failed\n1\nAccept: */*\n2\n', ['line 1', 1, 'line 3', 2]],
    ['[1, /* cut\n2\n3 /* whole */\n', ['line 1', 2, 3]],
    ['caf\xe9 /tmp/*\n1\n/**/ 2', ['line 1', 1, 2]],
    ['/* cut\n1\n/* again\r\n2 // fine\n/*', ['line 1', 1, 'line 3', 2, 'line 5']],
    ['1 /* a\n2\n*/ 3 /* b\n4 */ x /*\n5\n/* */', [1, 3, 'line 4', 5]],
  ])('a comment that opens in a bad line, or never closes, hides no good line: %j', async (text, expected) => {
    for (const size of [1, 3, 999]) {
      const seen = [];
      const options = { jsonc, onError: (_, lineno) => seen.push(`line ${lineno}`) };
      for await (const value of loadLines(chunksOf(Buffer.from(text, 'latin1'), [size]), options)) seen.push(value);
      expect(seen).toEqual(expected);
    }
  });

  test.each(['GET /api/* failed', '[1, /* cut', 'x // y'])('the record %j hides no other', async (record) => {
    for (const size of [1, 999]) {
      const onError = vi.fn();
      const source = chunksOf(`\x1e${record}\x1e1\n\x1e/**/2\n`, [size]);
      expect(await collect(loadAll(source, { jsonc, onError }))).toEqual([1, 2]);
      expect(onError).toHaveBeenCalledOnce();
    }
  });
});

test('a value does not wait for the end of the comment after it', async () => {
  const source = new ReadableStream({ start: (controller) => controller.enqueue('{"a": 1,} // and') });
  const values = loadAll(source, { jsonc });
  expect((await values.next()).value).toEqual({ a: 1 });
  await values.return();
});

test('the lines in a comment that passes maxBytes are read as lines', async () => {
  const [onError, line] = [vi.fn(), `"${'x'.repeat(1000)}"\n`];
  const values = await collect(loadLines(['/* cut\n', line.repeat(1200)], { jsonc, maxBytes: 2000, onError }));
  expect(values).toHaveLength(1200);
  expect(onError.mock.calls).toMatchObject([[{ code: 'max-bytes' }, 1]]);
});

test('an endless comment ends at maxBytes', async () => {
  function* endless() {
    for (yield '[1, /*'; ; ) yield 'x'.repeat(1 << 16);
  }
  for (const values of [
    items(endless(), '$', { jsonc, maxBytes: 99 }),
    loadLines(endless(), { jsonc, maxBytes: 99, onError() {} }),
  ])
    expect((await rejected(collect(values))).code).toBe('max-bytes');
});
