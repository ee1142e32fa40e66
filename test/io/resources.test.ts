// What a busy program needs: its event loop, its sockets and its cursors back, and no more rights than it has.
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { asObject, dump, dumpLines, dumpStream, dumpSync, items, load, loadLines, loadSync } from '../../src/index.js';
import { run, script } from '../support/command.js';
import { ROOT, scratchFolders } from '../support/data.js';
import { collect, rejected, thrown } from '../support/engines.js';

const folder = scratchFolders();

describe('under the permission model', () => {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const SOURCE = `await json.dump(1, 'old.json');
    json.dumpSync(2, 'new.json');
    await json.dumpLines([3], 'log.jsonl', { append: true });`;

  test.each([
    ['a folder', ['*']],
    ['single files', ['old.json', 'new.json', 'log.jsonl']],
  ])('writing succeeds with the right to %s', (_, names) => {
    const cwd = folder();
    const old = join(cwd, 'old.json');
    writeFileSync(old, 'old');
    chmodSync(old, 0o640);
    const { ino } = statSync(old);
    const rights = [
      ...[ROOT, cwd].map((path) => `--allow-fs-read=${join(path, '*')}`),
      ...names.map((name) => `--allow-fs-write=${join(cwd, name)}`),
    ];
    expect(run(process.execPath, [flag, '--no-warnings', ...rights, ...script(SOURCE)], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]))).toEqual({
      'old.json': '1',
      'new.json': '2',
      'log.jsonl': '3\n',
    });
    expect(statSync(old).mode & 0o777).toBe(0o640);
    // Only with the right to the folder can the file be replaced atomically.
    expect(statSync(old).ino !== ino).toBe(names[0] === '*');
  });
});

describe('an iterator that is slow but never waits', () => {
  /** Each value takes 5 ms on the clock. All of them together fill no chunk. */
  function slowRows() {
    let now = Date.now();
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const rows = {
      taken: 0,
      *sync() {
        for (; rows.taken < 1000; now += 5) yield [`${rows.taken++}`, 0];
      },
      async *async() {
        yield* rows.sync();
      },
    };
    return rows;
  }

  describe.each(['sync', 'async'])('%s', (kind) => {
    test.each([
      ['dump', (rows, ...rest) => dump({ rows }, ...rest)],
      ['asObject', (rows, ...rest) => dump(asObject(rows), ...rest)],
      ['dumpLines', dumpLines],
    ])('holds back neither the output of %s nor an abort', async (_, write) => {
      const [rows, controller] = [slowRows(), new AbortController()];
      const target = { write: () => void setImmediate(() => controller.abort('enough')) };
      expect(await rejected(write(rows[kind](), target, { signal: controller.signal }))).toBe('enough');
      expect(rows.taken).toBeLessThan(30);
    });
  });

  test('nor does one that turns slow after a fast start', async () => {
    const [rows, controller] = [slowRows(), new AbortController()];
    function* values() {
      yield* Array(1000).fill(0);
      yield* rows.sync();
    }
    await rejected(dump(values(), { write: () => controller.abort() }, { signal: controller.signal }));
    expect(rows.taken).toBeLessThan(30);
  });

  test('nor the first chunk of dumpStream', async () => {
    const rows = slowRows();
    await dumpStream(rows.sync()).getReader().read();
    expect(rows.taken).toBeLessThan(30);
  });

  test('a reader gives the event loop a turn too, within one chunk and without a signal', async () => {
    const clock = slowRows().sync();
    let [count, countAtTurn] = [0, Infinity];
    setImmediate(() => {
      countAtTurn = count;
    });
    for await (const _ of loadLines(Buffer.from(`"${'x'.repeat(10_000)}"\n`.repeat(100))))
      count += clock.next().value[1] + 1;
    expect(countAtTurn).toBeLessThan(30);
  });
});

describe('a socket', () => {
  async function exchange(answer, request, options = { allowHalfOpen: true }) {
    const server = createServer(options, answer).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    return text(connect(server.address().port, '127.0.0.1').end(request));
  }

  test.each([
    ['load', load, '[1]', '[1]'],
    ['loadLines', (socket) => collect(loadLines(socket)), '1\n2', '[1, 2]'],
    ['a syntax error', (socket) => collect(items(socket, '$[*]')), `[x${' '.repeat(1e6)}`, '"syntax"'],
    ['maxBytes', (socket) => load(socket, { maxBytes: 9 }), ' '.repeat(1e6), '"max-bytes"'],
  ])('that is half open can be answered after %s', async (_, read, request, expected) => {
    async function answer(socket) {
      await dump(await read(socket).catch((error) => error.code), socket);
      socket.end();
    }
    expect(await exchange(answer, request)).toBe(expected);
  });

  test('any other duplex stream is destroyed when the loop is left', async () => {
    const stream = new PassThrough();
    stream.write('1\n2\n');
    for await (const _ of loadLines(stream)) break;
    expect(stream.destroyed).toBe(true);
  });
});

describe('iterators that were not reached are released', () => {
  function cursor() {
    const self = {
      [Symbol.asyncIterator]: () => self,
      // Large, since dumpLines holds back 16 MB of an endless line before the target sees any.
      next: async () => ({ value: 'x'.repeat(60_000) }),
      return: vi.fn(async () => ({ done: true })),
    };
    return self;
  }
  const failing = { write: () => Promise.reject(new Error('full')) };

  test.each([
    ['a target that fails', () => [failing]],
    ['a missing folder', () => [join(folder(), 'missing/out.json')]],
    ['a refused name', () => [join(folder(), 'out.xz')]],
    ['an aborted signal', () => [failing, { signal: AbortSignal.abort() }]],
    ['a schema', () => [failing, { schema: z.string() }]],
  ])('after %s', async (_, rest) => {
    const cursors = Array.from({ length: 6 }, cursor);
    const [a, b, c, d, e, f] = cursors;
    await rejected(dump({ a, more: [b, new Map([[1, asObject(c)]])] }, ...rest()));
    await rejected(dumpLines(d, ...rest()));
    await rejected(dumpLines([{ e }, { f }], ...rest()));
    expect(cursors.map((each) => each.return.mock.calls.length)).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test('also in the value that an iterator has just given, and by dumpSync', async () => {
    const cursors = Array.from({ length: 3 }, cursor);
    const rows = cursors.map((late) => ({ bad: Symbol(), late }));
    await rejected(dump([rows[0]].values(), failing));
    await rejected(dumpLines(ReadableStream.from([rows[1]]), failing));
    thrown(() => dumpSync(rows[2], failing));
    expect(cursors.map((each) => each.return.mock.calls.length)).toEqual([1, 1, 1]);
  });
});

test.each(['[id]/data', '2024-01-31', '{"a": 1}'])('the missing file %s has the hint, and the code', async (path) => {
  for (const error of [await rejected(load(path)), thrown(() => loadSync(path))])
    expect(error).toMatchObject({ code: 'ENOENT', path, message: expect.stringContaining('use loads') });
});
