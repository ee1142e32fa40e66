// A compressed format that cannot be read or written is refused by name, and is never taken for text.
import { createReadStream, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import zlib from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { editFile } from '../../src/edit/index.js';
import { dump, dumpLines, dumpSync, items, load, loadAll, loadLines, loadSync } from '../../src/index.js';
import { chunksOf } from '../support/chunks.js';
import { pyjson } from '../support/command.js';
import { scratchFolders } from '../support/data.js';
import { collect, rejected, thrown } from '../support/engines.js';

const folder = scratchFolders();
const lacksZstd = !zlib.createZstdDecompress;

function fileOf(content, name = 'data') {
  const path = join(folder(), name);
  writeFileSync(path, content);
  return path;
}

// `1\n`, as each program compresses it.
const ZSTD = Buffer.from('28b52ffd0458110000310a4f665130', 'hex');
const XZ = Buffer.from(
  'fd377a585a000004e6d6b4460200210116000000742fe5a3010001310a000000e54fb92b3f09107500011a02dc2ea57e1fb6f37d010000000004595a',
  'hex',
);
const BZIP2 = Buffer.from('425a6839314159265359322921bd000000c800001020002000210082b177245385090322921bd0', 'hex');
const LZ4 = Buffer.from('04224d186440a702000080310a0000000077f51264', 'hex');

test.each([
  ['xz -dc', XZ],
  ['bzip2 -dc', BZIP2],
  ['lz4 -dc', LZ4],
  ['brotli -dc', zlib.brotliCompressSync('{"a": 1}\n'.repeat(99)), 'data.jsonl.br'],
  ...(lacksZstd ? [['zstd -dc --long=31', ZSTD]] : []),
])('every reader names the pipe %s, even with onError', async (pipe, content, name) => {
  const [path, onError] = [fileOf(content, name), vi.fn()];
  const errors = [
    thrown(() => loadSync(path)),
    await rejected(load(path)),
    await rejected(editFile(path, {})),
    await rejected(collect(items(path, '$'))),
    await rejected(collect(loadLines(path, { onError }))),
    await rejected(collect(loadAll(path, { onError }))),
  ];
  for (const error of errors) expect(error).toMatchObject({ code: 'encoding', message: expect.stringContaining(pipe) });
  expect(onError).not.toHaveBeenCalled();
});

test('the command refuses it on standard input', () => {
  expect(pyjson(['--json-lines'], XZ)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('xz -dc FILE | pyjson'),
  });
});

test.each([
  ['gzip', zlib.gzipSync('1\n')],
  ['zstd', ZSTD],
  ['bzip2', BZIP2],
])('a stream of %s is refused however it is cut, even with onError', async (name, bytes) => {
  const stream = createReadStream(fileOf(bytes));
  for (const source of [stream, bytes, chunksOf(bytes, [1]), chunksOf(bytes, [3])]) {
    const { message } = await rejected(collect(loadLines(source, { onError() {} })));
    expect(message).toContain(`compressed with ${name}`);
  }
  expect(stream.destroyed).toBe(true);
});

test('an archive in an archive is refused', async () => {
  const path = fileOf(zlib.gzipSync(XZ));
  expect((await rejected(collect(loadLines(path, { onError() {} })))).hint).toContain('gzip -dc FILE | xz -dc');
});

test('text is read whatever its name, and a short first line does not wait for more', async () => {
  for (const name of ['a.xz', 'a.br', 'a.zst']) expect(await load(fileOf('"é"', name))).toBe('é');
  const lines = loadLines(new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from('7\n')) }));
  expect((await lines.next()).value).toBe(7);
  await lines.return();
});

test.each(['xz', 'bz2', 'br', 'lz4', 'ZIP', 'Z', ...(lacksZstd ? ['zst'] : [])])(
  'no writer puts text under the name .%s',
  async (suffix) => {
    const cwd = folder();
    const path = join(cwd, `out.json.${suffix}`);
    const errors = [
      thrown(() => dumpSync(1, path)),
      await rejected(dump(1, pathToFileURL(path))),
      await rejected(dumpLines([1], path)),
      await rejected(dumpLines([1], path, { append: true })),
    ];
    for (const { message } of errors) expect(message).toMatch(new RegExp(`^Cannot write .*out.json.${suffix}: `));
    if (suffix === 'xz')
      expect(pyjson(['-', path], '1')).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot write') });
    expect(readdirSync(cwd)).toEqual([]);
  },
);
