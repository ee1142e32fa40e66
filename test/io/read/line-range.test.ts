import { execFileSync } from 'node:child_process';
import { createReadStream, readdirSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Coder } from '../../../src/coder/index.js';
import { JSONDecoder, loadAll, loadLines } from '../../../src/index.js';
import { everyNth, thinned } from '../../support/counts.js';
import { scratchFolders } from '../../support/data.js';
import { collect, rejected } from '../../support/engines.js';

const folder = scratchFolders();

function fileOf(content) {
  const path = join(folder(), 'data.jsonl');
  writeFileSync(path, content);
  return path;
}

/** The values and the errors of the ranges between `cuts`, in order. */
async function inRanges(source, cuts, options = {}) {
  const seen = [];
  const onError = ({ message, pos }, lineno) => seen.push({ message, pos, lineno });
  const ranges = cuts ? [0, ...cuts].map((start, i) => [start, cuts[i] ?? Infinity]) : [undefined];
  for (const range of ranges)
    for await (const value of loadLines(source, { ...options, onError, range })) seen.push(value);
  return seen;
}

// In UTF-16, U+0A0A and U+0100 hold the bytes of a newline, and so do the two together.
const TEXT = '1\n\n"é😀"\r\n[1,\n"\u0a0a\u0100\u0a0a"\n\ufeff2\n{"a": 3}';
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)).buffer);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark and a final newline', Buffer.from(`\ufeff${TEXT}\n`)],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-32', utf32(`\ufeff${TEXT}`)],
  ['cp1252', Buffer.from('"é"\n"\x81"\n2', 'latin1'), { encoding: 'cp1252' }],
  ['EBCDIC', Buffer.of(0xf1, 0x25, 0xf2, 0xf3, 0x25, 0xf4), { encoding: 'cp037' }],
  [
    'ill-formed bytes, NULs and a long line',
    Buffer.from('1\n"\xe9"\n\0\0\0\0x\n123456789\n2', 'latin1'),
    { maxBytes: 7 },
  ],
  ['an empty file', Buffer.of()],
])('any cuts of %s give each line and each error once', async (_, bytes, options) => {
  const expected = await inRanges(bytes, undefined, options);
  const offsets = Array.from({ length: bytes.length + 2 }, (_, i) => i);
  expect(await inRanges(bytes, offsets, options)).toEqual(expected);
  for (const cut of thinned(offsets, everyNth(5)))
    expect(await inRanges(bytes, [cut], options), `${cut}`).toEqual(expected);
});

test('a line belongs to the range in which it starts', async () => {
  const read = (...range) => collect(loadLines(fileOf('10\n20\n30\n'), { range }));
  expect(await read(0, 3)).toEqual([10]);
  expect(await read(0, 4)).toEqual([10, 20]);
  expect(await read(3, 4)).toEqual([20]);
  expect(await read(4, 6)).toEqual([]);
  expect(await read(3, 3)).toEqual([]);
  expect(await read(4, 999)).toEqual([30]);
});

test('each source that can seek, with lines that are longer than a range', async () => {
  const values = ['a'.repeat(1_200_000), 1, 'b'.repeat(100_000), 2];
  const text = values.map((value) => JSON.stringify(value)).join('\n');
  const path = fileOf(text);
  const handle = await open(path);
  for (const source of [path, pathToFileURL(path), handle, new Blob([text]), Promise.resolve(Buffer.from(text))])
    expect(await inRanges(source, [5, 70_000, 1_250_000])).toEqual(values);
  await handle.close();
});

test('only the range is read, and onProgress counts it', async () => {
  const blob = new Blob(['"line"\n'.repeat(100_000)]);
  const [slice, onProgress] = [vi.spyOn(blob, 'slice'), vi.fn()];
  expect(await collect(loadLines(blob, { range: [350_000, 350_070], onProgress }))).toHaveLength(10);
  expect(onProgress).toHaveBeenLastCalledWith(70, 70);
  expect(slice.mock.calls.filter(([start, end]) => start < 349_000 && end > 10)).toEqual([]);
});

test('an error that ends the loop, and the issues of a schema, have the line of the file', async () => {
  const path = fileOf('1\n2\n"a"\nx');
  expect(await rejected(collect(loadLines(path, { range: [3, 99] })))).toMatchObject({ lineno: 4, doc: 'x', pos: 0 });
  const { issues, message } = await rejected(collect(loadLines(path, { range: [3, 99], schema: z.number() })));
  expect(issues).toMatchObject([{ lineno: 3, colno: 1 }]);
  expect(message).toContain('line 3');
});

test('a Coder and a subclass take it too', async () => {
  const path = fileOf('1\n2\n');
  expect(await collect(new Coder().loadLines(path, { range: [1, 4] }))).toEqual([2]);
  expect(await collect(loadLines(path, { range: [1, 4], cls: class extends JSONDecoder {} }))).toEqual([2]);
});

test('a source that is compressed, or cannot seek, is refused even with onError', async () => {
  const messageOf = async (source) =>
    (await rejected(collect(loadLines(source, { range: [5, 9], onError() {} })))).message;
  expect(await messageOf(fileOf(gzipSync('1\n')))).toMatch(/range cannot seek .* compressed with gzip/);
  const stream = createReadStream(fileOf('1\n'));
  for (const source of [stream, ['1\n'], new Response('1\n')])
    expect(await messageOf(source)).toMatch(/range needs a source that can seek/);
  stream.destroy();
});

test.runIf(process.platform === 'linux')('a FIFO is refused without waiting, and no file stays open', async () => {
  const [fifo, paths] = [join(folder(), 'pipe'), [fileOf(gzipSync('1')), fileOf('x\ny\n'), '/proc/self/status']];
  execFileSync('mkfifo', [fifo]);
  const before = readdirSync('/proc/self/fd').length;
  for (const path of [fifo, ...paths]) await rejected(collect(loadLines(path, { range: [1, 9] })));
  expect(readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before);
});

test('a wrong range is refused at once', () => {
  for (const range of [5, [1], [-1, 2], [3, 2], [0.5, 2], [0, NaN], ['0', '1'], [Infinity, Infinity]])
    expect(() => loadLines('a', { range })).toThrow(/^Option range must be/);
  expect(() => loadLines('a', { range: [0, 1], jsonc: true })).toThrow(/a comment may span/);
  expect(() => loadAll('a', { range: [0, 1] })).toThrow(/^Unknown option range/);
});
