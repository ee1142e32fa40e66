import { getEventListeners } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { asObject, dumpStream, dumps, load } from '../../../src/index.js';
import { rejected } from '../../support/engines.js';
import { expectSameText } from '../../support/same-text.js';

/** Like a database's: it holds its connection from the start, and takes a moment to let go. */
function cursorOf(next = async () => 'x'.repeat(1000)) {
  const cursor = {
    taken: 0,
    releases: 0,
    [Symbol.asyncIterator]: () => cursor,
    next: async () => ({ done: false, value: await next(cursor.taken++) }),
    async return() {
      await nextTurn();
      cursor.releases++;
      return { done: true };
    },
  };
  return cursor;
}

test('it gives the bytes of dumps, in chunks that stay valid', async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => ({ id: 2n ** 60n + BigInt(i), name: 'Zoë 😀' }));
  const [onProgress, { signal }] = [vi.fn(), new AbortController()];
  const reader = dumpStream({ rows: rows.values() }, { ensureAscii: false, onProgress, signal }).getReader();
  const results = await Promise.all(Array.from({ length: 400 }, () => reader.read()));
  const bytes = Buffer.concat(results.flatMap(({ value }) => value ?? []));
  expectSameText(bytes.toString(), dumps({ rows }, { ensureAscii: false }));
  expect(results[5].done).toBe(false);
  expect(results[399].done).toBe(true);
  expect(onProgress.mock.lastCall[0]).toEqual(bytes.length);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('nothing is taken before it is asked for, and cancelling waits for the release', async () => {
  const [cursor, unreached] = [cursorOf(), cursorOf()];
  const reader = new Response(dumpStream({ cursor, unreached })).body.getReader();
  await nextTurn();
  expect(cursor.taken).toBe(0);
  await reader.read();
  await nextTurn();
  expect(cursor.taken).toBeLessThan(100);
  await reader.cancel();
  expect(cursor.releases).toBe(1);
  expect(unreached.releases).toBe(1);
  expect(unreached.taken).toBe(0);
});

test('cancelling before the first read releases all that is in the value', async () => {
  const [a, b, stream, cancel] = [cursorOf(), cursorOf(), Readable.from([1]), vi.fn()];
  const value = { list: [a, a], map: new Map([[1, asObject(b)]]), stream, web: new ReadableStream({ cancel }) };
  await dumpStream(Object.assign(value, { self: value })).cancel();
  expect(a.releases).toBe(1);
  expect(b.releases).toBe(1);
  expect(stream.destroyed).toBe(true);
  expect(cancel.mock.calls.length).toBe(1);
});

test('a slow cursor holds back neither its earlier rows nor a cancel', async () => {
  async function* stalled() {
    yield 1;
    await new Promise(() => {});
  }
  const outer = cursorOf(stalled);
  const reader = dumpStream(outer).getReader();
  // On a busy machine they may come in several chunks.
  let text = '';
  while (text.length < 3) text += Buffer.from((await reader.read()).value);
  expect(text).toBe('[[1');
  const pending = reader.read();
  await reader.cancel();
  expect((await pending).done).toBe(true);
  expect(outer.releases).toBe(1);
});

test.each([0, 1])('a signal fails the stream and releases the cursor, after %i reads', async (reads) => {
  const [cursor, controller] = [cursorOf(), new AbortController()];
  const reader = dumpStream(cursor, { signal: controller.signal }).getReader();
  if (reads) await reader.read();
  controller.abort('enough');
  expect(await rejected(reader.read())).toBe('enough');
  await vi.waitFor(() => expect(cursor.releases).toBe(1), 20_000);
  expect(await rejected(load(dumpStream(1, { signal: controller.signal })))).toBe('enough');
});

test('a wrong option throws at once, and any other error is an error of the stream', async () => {
  expect(() => dumpStream(1, { space: 2 })).toThrow(/use indent/);
  const cursor = cursorOf((i) => (i < 200 ? 'x'.repeat(1000) : Symbol()));
  expect((await rejected(load(dumpStream({ cursor })))).path).toEqual(['cursor', 200]);
  expect(cursor.releases).toBe(1);
  const schema = { '~standard': { validate: async () => ({ issues: [{ message: 'no' }] }) } };
  expect((await rejected(load(dumpStream(1, { schema })))).name).toBe('JSONValidationError');
});
