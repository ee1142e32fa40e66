// The kernel reads many members or lines in one call. What a caller sees must not show that.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { fastPaths } from '../../../src/core/fast-paths.js';
import { dumps, items, loadLines } from '../../../src/index.js';
import { chunksOf } from '../../support/chunks.js';
import { pyjson } from '../../support/command.js';
import { damaged, document, loggingHooks, sample } from '../../support/documents.js';
import { collect, rejected, withEachReader } from '../../support/engines.js';

async function seen(values) {
  const log = [];
  try {
    for await (const value of values) log.push(dumps(value));
  } catch ({ message, path }) {
    log.push({ message, path });
  }
  return log;
}

test('several paths give the values, paths, hook calls and errors that the scanner alone gives', async () => {
  const step = fc.constantFrom('[*]', '[*]', '[*]', '[0]', '[1]', '.a', '.b', "['7']", "['']", "['é']");
  const path = fc.array(step, { maxLength: 4 }).map((steps) => `$${steps.join('')}`);
  const cases = fc.tuple(
    fc.array(fc.oneof({ arbitrary: document, weight: 20 }, damaged, fc.constant('{"é": 1, "\\u00e9": [2]}')), {
      maxLength: 6,
    }),
    fc.array(path, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 20, max: 900 }),
    fc.constantFrom([], [], ['objectHook', 'parseInt']),
    fc.constantFrom(1000, 1000, 3),
  );
  for (const [parts, paths, size, hooks, maxDepth] of sample(cases, 3000)) {
    const bytes = new Uint8Array(Buffer.from(`[ ${parts}]`));
    async function read(enabled) {
      const calls = [];
      fastPaths.enabled = enabled;
      return [
        await seen(items(chunksOf(bytes, [size]), paths, { maxDepth, ...loggingHooks(hooks, calls, dumps) })),
        calls,
      ];
    }
    const expected = await read(false);
    expect(await read(true), `${paths} of ${parts}`).toEqual(expected);
  }
});

withEachReader(() => {
  test.each([
    '{"ids":[1,11529215046',
    '{"ids":[1,2.5e',
    '{"ids":[1,3.',
    '{"ids":[1,007]}',
    '{"ids":[1,2x]}',
    '{"ids":[1,2}',
    '{"ids":[1,-0-',
  ])('a number is an item only once a delimiter follows it: %s', async (text) => {
    for (const size of [1, 99]) {
      expect(await seen(items(chunksOf(text, [size]), '$.ids[*]'))).toEqual([
        '1',
        { message: expect.stringContaining("Expecting ',' delimiter"), path: ['ids'] },
      ]);
    }
  });

  test('white space delimits a number, and so does the end of a document that is nothing else', async () => {
    expect(await seen(items(['[12 '], '$[*]'))).toMatchObject(['12', {}]);
    expect(await seen(items(['12'], '$'))).toEqual(['12']);
    expect(await seen(items(['12,'], '$'))).toMatchObject([{ message: expect.stringContaining('Extra data') }]);
  });

  test('a schema issue has its path and place', async () => {
    const schema = z.number();
    const rows = '{"rows": [{"n": 1},\n {"\\u006e": 2},\n  {"n": "é"}, {"n": 4}]}';
    expect((await rejected(collect(items([rows], '$.rows[*].n', { schema })))).issues).toMatchObject([
      { path: ['rows', 2, 'n'], lineno: 3, colno: 9 },
    ]);
    expect((await rejected(collect(loadLines(['1\r\n\n2\n  "x"\n3\n'], { schema })))).issues).toMatchObject([
      { path: [], lineno: 4, colno: 3 },
    ]);
  });

  test('calls of next, return and throw are answered in order', async () => {
    const numbers = () => items([dumps([0, 1, 2, 3, 4, 5])], '$[*]');
    const values = async (results) => (await Promise.all(results)).map(({ value, done }) => (done ? 'done' : value));
    const all = numbers();
    expect(await values(Array.from({ length: 7 }, () => all.next()))).toEqual([0, 1, 2, 3, 4, 5, 'done']);
    const ended = numbers();
    await ended.next();
    expect(await values([ended.next(), ended.return(), ended.next()])).toEqual([1, 'done', 'done']);
    expect(await values([ended.next()])).toEqual(['done']);
    const failed = numbers();
    await failed.next();
    await expect(failed.throw(new Error('stop'))).rejects.toThrow('stop');
    expect(await values([failed.next()])).toEqual(['done']);
  });

  test('an abort stops values that are already built', async () => {
    const controller = new AbortController();
    const values = loadLines(['1\n2\n3\n'], { signal: controller.signal });
    await values.next();
    controller.abort();
    await expect(values.next()).rejects.toMatchObject({ name: 'AbortError' });
  });
});

test('--select does not print a number that is cut off', () => {
  const { stdout, stderr } = pyjson(['--json-lines', '--select', '$[*]'], '[1,11529215046');
  expect(stdout).not.toContain('115');
  expect(stderr).toContain("Expecting ',' delimiter");
});
