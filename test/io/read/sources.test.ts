import { createReadStream, readdirSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { createGunzip, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dumps, items, load, loadLines, loadSync } from '../../../src/index.js';
import { scaled } from '../../support/counts.js';
import { scratchFolders } from '../../support/data.js';
import { collect, rejected } from '../../support/engines.js';
import { expectSameText } from '../../support/same-text.js';
import { serve } from '../../support/server.js';

const folder = scratchFolders();
const VALUE = Array.from({ length: scaled(20_000, 8) }, (_, i) => ({ id: 2n ** 60n + BigInt(i), name: 'Zoë 😀' }));
const TEXT = dumps(VALUE, { ensureAscii: false });
const BYTES = Buffer.from(TEXT);

function fileOf(content) {
  const path = join(folder(), 'data.json');
  writeFileSync(path, content);
  return path;
}

const SOURCES = {
  path: () => fileOf(BYTES),
  'file URL': () => pathToFileURL(fileOf(BYTES)),
  FileHandle: async () => {
    const handle = await open(fileOf(BYTES));
    onTestFinished(() => handle.close());
    return handle;
  },
  Readable: () => createReadStream(fileOf(BYTES)),
  'Readable of text': () => createReadStream(fileOf(BYTES), 'utf8'),
  'gzip stream': () => createReadStream(fileOf(gzipSync(BYTES))).pipe(createGunzip()),
  ReadableStream: () => new Blob([BYTES]).stream(),
  Blob: () => new Blob([BYTES]),
  File: () => new File([BYTES], 'data.json'),
  Response: async () => fetch(await serve((_, response) => response.end(BYTES))),
  bytes: () => BYTES,
  iterable: () => ['', TEXT.slice(0, 100), '', TEXT.slice(100)],
  'async iterable': async function* () {
    yield new Uint8Array(BYTES).buffer;
  },
  'read()': () => ({ read: () => TEXT }),
  'async read()': () => ({ read: async () => BYTES }),
};

test.each(Object.entries(SOURCES))('%s', async (_, make) => {
  const onProgress = vi.fn();
  expectSameText(dumps(await load(await make(), { onProgress })), dumps(VALUE));
  expect(onProgress.mock.lastCall[0]).toBe(BYTES.length);
  expectSameText(dumps(await collect(items(await make(), '$[*]'))), dumps(VALUE));
  expectSameText(dumps(await collect(loadLines(await make()))), dumps([VALUE]));
});

test.each(['path', 'file URL', 'bytes', 'iterable', 'read()'])('loadSync: %s', (name) => {
  expectSameText(dumps(loadSync(SOURCES[name]())), dumps(VALUE));
});

test.each(['Blob', 'async iterable', 'async read()'])('loadSync points to load for: %s', (name) => {
  expect(() => loadSync(SOURCES[name]())).toThrow(/use load$/);
});

test.each(['{"a": 1}', ' [1, 2]', '"text"', '42', `[${'1,'.repeat(5000)}1]`])(
  'JSON text as a path points to loads (%#)',
  async (text) => {
    expect((await rejected(load(text))).message).toMatch(/use loads/);
    expect(() => loadSync(text)).toThrow(/use loads/);
  },
);

test('other wrong sources are named', async () => {
  expect((await rejected(load(join(folder(), 'missing.json')))).code).toBe('ENOENT');
  expect((await rejected(load('[2024] missing.json'))).code).toBe('ENOENT');
  expect((await rejected(load('http://127.0.0.1/a.json'))).message).toMatch(/use fetch/);
  expect((await rejected(load(42))).message).toMatch(/not number/);
  expect((await rejected(load([1]))).message).toMatch(/strings or bytes, not number/);
  expect((await rejected(load(['[', Buffer.from(']')]))).message).toMatch(/mix/);
  expect((await rejected(load([], { onError() {} }))).message).toMatch(/Unknown option onError/);
  const used = new Response('1');
  await used.text();
  expect((await rejected(load(used))).message).toMatch(/already been read/);
  expect((await rejected(load(new Response(null)))).hint).toMatch(/empty/);
});

test('a source is read only as fast as its items are taken, and leaving the loop releases it', async () => {
  let pulled = 0;
  let isReleased = false;
  async function* endless() {
    try {
      for (yield '['; ; pulled++) yield '1,';
    } finally {
      isReleased = true;
    }
  }
  for await (const _ of items(endless(), '$[*]')) break;
  expect(pulled).toBe(0);
  expect(isReleased).toBe(true);

  const stream = createReadStream(fileOf(BYTES));
  for await (const _ of items(stream, '$[*]')) break;
  expect(stream.destroyed).toBe(true);

  const cancel = vi.fn();
  const web = new ReadableStream({ pull: (controller) => controller.enqueue('1\n'), cancel });
  for await (const _ of loadLines(web)) break;
  expect(cancel.mock.calls.length).toBe(1);
  expect(web.locked).toBe(false);
});

test.runIf(process.platform === 'linux')('no file stays open after a break or an error', async () => {
  const [good, bad] = [fileOf(BYTES), fileOf('[1,]')];
  const before = readdirSync('/proc/self/fd').length;
  for (let i = 0; i < 20; i++) {
    for await (const _ of items(good, '$[*]')) break;
    await rejected(load(bad));
    await rejected(load(good, { maxBytes: 1 }));
  }
  expect(readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before);
});

test('signal aborts a source that has stalled', async () => {
  const stream = new PassThrough();
  const url = await serve((_, response) => response.write('[1, '));
  async function* stalled() {
    await new Promise(() => {});
    yield '';
  }
  for (const source of [stream, new ReadableStream(), await fetch(url), stalled()]) {
    const controller = new AbortController();
    setImmediate(() => controller.abort('enough'));
    expect(await rejected(collect(items(source, '$[*]', { signal: controller.signal })))).toBe('enough');
  }
  expect(stream.destroyed).toBe(true);
  expect((await rejected(load(['1'], { signal: AbortSignal.abort() }))).name).toBe('AbortError');
});

test('a timer can abort a source that never waits', async () => {
  function* endless() {
    for (;;) yield '    ';
  }
  expect((await rejected(collect(items(endless(), '$', { signal: AbortSignal.timeout(10) })))).name).toBe(
    'TimeoutError',
  );
});

test('signal stops the items of a chunk that is already read', async () => {
  const controller = new AbortController();
  const found = items(['[1, 2]'], '$[*]', { signal: controller.signal });
  await found.next();
  controller.abort('enough');
  expect(await rejected(found.next())).toBe('enough');
});

test('an error of the source passes through', async () => {
  const error = new Error('disk on fire');
  const broken = new Readable({ read: () => broken.destroy(error) });
  expect(await rejected(load(broken))).toBe(error);
});

test('past maxBytes comes a refusal without reading on', async () => {
  const onProgress = vi.fn();
  expect((await rejected(load(fileOf(BYTES), { maxBytes: 1000, onProgress }))).message).toContain('maxBytes');
  expect(onProgress).not.toHaveBeenCalled();
  function* endless() {
    for (;;) yield ' '.repeat(1000);
  }
  expect((await rejected(load(endless(), { maxBytes: 10_000 }))).code).toBe('max-bytes');
});
