import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  createWriteStream,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { createGzip, gunzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { dump, dumpLines, dumpSync, dumps, JSONEncoder } from '../../../src/index.js';
import { recorder } from '../../support/chunks.js';
import { run, script } from '../../support/command.js';
import { scratchFolders } from '../../support/data.js';
import { rejected, thrown } from '../../support/engines.js';
import { expectSameText } from '../../support/same-text.js';
import { serve } from '../../support/server.js';

const folder = scratchFolders();
const VALUE = Array.from({ length: 20_000 }, (_, i) => ({ i, name: 'Zoë 😀' }));
const OPTIONS = { ensureAscii: false };
const TEXT = dumps(VALUE, OPTIONS);
const read = (path) => readFileSync(path, 'utf8');

function oldFile(content = 'old') {
  const path = join(folder(), 'data.json');
  writeFileSync(path, content);
  return path;
}

function expectUntouched(path, content = 'old') {
  expect(read(path)).toEqual(content);
  expect(readdirSync(dirname(path))).toEqual(['data.json']);
}

test('paths and file URLs', async () => {
  const [a, b] = [oldFile(), join(folder(), 'new file.json')];
  const onProgress = vi.fn();
  await dump(VALUE, a, { ...OPTIONS, onProgress });
  dumpSync(VALUE, pathToFileURL(b), OPTIONS);
  expectSameText(read(a), TEXT);
  expectSameText(read(b), TEXT);
  expect(onProgress.mock.lastCall[0]).toEqual(Buffer.byteLength(TEXT));
});

test('what the caller opened stays open', async () => {
  const [a, b] = [oldFile(), oldFile()];
  const handle = await open(a, 'w');
  const stream = createWriteStream(b);
  const pieces = [];
  const web = new WritableStream({ write: (chunk) => void pieces.push(chunk) });
  for (const target of [handle, stream, web]) {
    await dump(VALUE, target, OPTIONS);
    await dumpLines([1], target);
  }
  await handle.close();
  await once(stream.end(), 'close');
  await web.close();
  expectSameText(read(a), `${TEXT}1\n`);
  expectSameText(read(b), `${TEXT}1\n`);
  expectSameText(Buffer.concat(pieces).toString(), `${TEXT}1\n`);
});

test('a gzip stream', async () => {
  const gzip = createGzip();
  const zipped = buffer(gzip);
  await dump(VALUE, gzip, OPTIONS);
  gzip.end();
  expectSameText(gunzipSync(await zipped).toString(), TEXT);
});

test.each([false, true])('an HTTP response, with a write that drops its callback: %s', async (isWrapped) => {
  const url = await serve(async (_, response) => {
    const write = response.write.bind(response);
    if (isWrapped) response.write = (chunk) => write(chunk);
    await dump(VALUE, response, OPTIONS);
    response.end();
  });
  expectSameText(await (await fetch(url)).text(), TEXT);
});

test('a slow target holds the iterator back, and an abort releases it', async () => {
  let taken = 0;
  let isReleased = false;
  function* endless() {
    try {
      for (; ; taken++) yield 'x'.repeat(1000);
    } finally {
      isReleased = true;
    }
  }
  const stalled = new Writable({ write() {} });
  expect((await rejected(dump({ rows: endless() }, stalled, { signal: AbortSignal.timeout(50) }))).name).toBe(
    'TimeoutError',
  );
  expect(taken).toBeLessThan(100);
  expect(isReleased).toBe(true);
  expect((await rejected(dump(endless(), { write() {} }, { signal: AbortSignal.timeout(10) }))).name).toBe(
    'TimeoutError',
  );
});

test.each([dump, dumpLines])('a slow iterator does not hold its earlier values back (%#)', async (write) => {
  const target = recorder();
  async function* slow() {
    yield 1;
    await vi.waitFor(() => expect(target.text()).toContain('1'), 20_000);
    yield 2;
  }
  await write(slow(), target);
  expect(target.text()).toBe(write === dump ? '[1, 2]' : '1\n2\n');
});

test('a target that fails or closes is an error', async () => {
  const error = new Error('no room');
  expect(await rejected(dump(1, new Writable({ write: (_, __, done) => done(error) })))).toBe(error);
  const closing = new Writable({ write: () => closing.destroy() });
  expect((await rejected(dump(1, closing))).message).toMatch(/closed/);
  expect((await rejected(dump('out.json', { a: 1 }))).message).toMatch(/value comes first/);
});

test('only iterators are lazy, and dumpSync takes only synchronous ones', async () => {
  const target = recorder();
  dumpSync({ none: [].values(), keys: new Map([[1, 2]]).keys() }, target, { indent: 1 });
  expect(target.text()).toBe('{\n "none": [],\n "keys": [\n  1\n ]\n}');
  expect(await rejected(dump([[1, new Set()].values()], target))).toMatchObject({ path: [0, 1] });
  expect(() => dumpSync((async function* () {})(), target)).toThrow(/use dump$/);
});

test.each(['encode', 'iterencode'])('an override of %s is honoured', async (method) => {
  class Custom extends JSONEncoder {
    [method](value) {
      return `<${value}😀>`;
    }
  }
  const target = recorder();
  await dump(1, target, { cls: Custom, onProgress() {} });
  await dumpLines([2], target, { cls: Custom });
  expect(target.text()).toBe('<1😀><2😀>\n');
});

describe('a path is written atomically', () => {
  test('an encode error, a failing iterator or an abort leaves the old file', async () => {
    const path = oldFile();
    const controller = new AbortController();
    async function* failing() {
      yield* VALUE;
      throw new Error('lost the database');
    }
    await rejected(dump([VALUE, new Set()], path));
    thrown(() => dumpSync([VALUE, new Set()], path));
    await rejected(dumpLines(failing(), path));
    await rejected(dump(VALUE, path, { signal: controller.signal, onProgress: () => controller.abort() }));
    expectUntouched(path);
  });

  test('a missing folder is reported under the name that was given', async () => {
    const path = join(folder(), 'missing', 'data.json');
    expect(await rejected(dump(1, path))).toMatchObject({ code: 'ENOENT', message: expect.stringContaining(path) });
  });

  describe.skipIf(process.platform === 'win32')('on POSIX', () => {
    test('a write that runs out of room leaves the old file', () => {
      const path = oldFile();
      const source = `process.on('SIGXFSZ', () => {});
        await json.dump('x'.repeat(1e6), process.argv[1]).catch((error) => console.log(error.code));`;
      const { stdout } = run('sh', [
        '-c',
        'ulimit -f 100 && exec "$@"',
        'sh',
        process.execPath,
        ...script(source),
        path,
      ]);
      expect(stdout).toBe('EFBIG\n');
      expectUntouched(path);
    });

    test('kill -9 while writing leaves the old file', async () => {
      const path = oldFile();
      const source = `function* rows() { for (;;) yield 'row'; }
        await json.dump(rows(), process.argv[1], { onProgress: () => console.log('writing') });`;
      const child = spawn(process.execPath, [...script(source), path]);
      await once(child.stdout, 'data');
      child.kill('SIGKILL');
      await once(child, 'exit');
      expect(read(path)).toBe('old');
    });

    test('the mode is kept, and links are followed even to a file that is not there yet', async () => {
      const path = oldFile();
      chmodSync(path, 0o640);
      const [link, dangling] = ['link', 'dangling'].map((name) => join(dirname(path), name));
      symlinkSync('data.json', link);
      symlinkSync('later.json', dangling);
      await dump(1, link);
      dumpSync(2, dangling);
      expect(read(path)).toBe('1');
      expect(statSync(path).mode & 0o777).toEqual(0o640);
      expect(lstatSync(link).isSymbolicLink()).toBe(true);
      expect(read(join(dirname(path), 'later.json'))).toBe('2');
    });

    test('a pipe, and a name for an open file, are written directly', async () => {
      const pipe = join(folder(), 'pipe');
      execFileSync('mkfifo', [pipe]);
      const [text] = await Promise.all([readFile(pipe, 'utf8'), dump([1], pipe)]);
      expect(text).toBe('[1]');
      expect(statSync(pipe).isFIFO()).toBe(true);

      const log = oldFile();
      run('sh', ['-c', '"$@" >> "$0"', log, process.execPath, ...script("json.dumpSync(1, '/dev/stdout')")]);
      expect(read(log)).toBe('old1');
    });
  });
});

describe('dumpLines', () => {
  test.each([
    ['', '2\n'],
    ['1', '1\n2\n'],
    ['1\r\n', '1\r\n2\n'],
  ])('appends to %j', async (before, after) => {
    const path = oldFile(before);
    await dumpLines([2], path, { append: true });
    expect(read(path)).toBe(after);
  });

  test('the path of an error starts with the index of its value', async () => {
    expect((await rejected(dumpLines([1, { a: new Set() }], recorder()))).path).toEqual([1, 'a']);
  });

  test('refuses what would not be JSON Lines', async () => {
    const path = oldFile(Buffer.from('\ufeff1\n', 'utf16le'));
    expect((await rejected(dumpLines([1], path, { append: true }))).message).toMatch(/utf-16le/);
    expect((await rejected(dumpLines([1], recorder(), { indent: 2 }))).message).toMatch(/no indent/);
    expect((await rejected(dumpLines([1], recorder(), { append: true }))).message).toMatch(/needs a path/);
    expect((await rejected(dumpLines('out.jsonl', [1]))).message).toMatch(/values first/);
  });
});
