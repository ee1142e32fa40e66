import { execFile, execFileSync } from 'node:child_process';
import { createReadStream, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { constants, crc32, gunzipSync, gzipSync, inflateRawSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { editFile } from '../../../src/edit/index.js';
import { dump, dumpLines, dumpSync, dumps, items, load, loadAll, loadLines, loadSync } from '../../../src/index.js';
import { Input } from '../../../src/io/read/input.js';
import { runAsync } from '../../../src/io/steps.js';
import { chunksOf } from '../../support/chunks.js';
import { pyjson, script } from '../../support/command.js';
import { scratchFolders } from '../../support/data.js';
import { collect, rejected, thrown, withEachEngine } from '../../support/engines.js';
import { expectSameText } from '../../support/same-text.js';
import { untilError } from '../../support/until-error.js';

const folder = scratchFolders();
const VALUE = Array.from({ length: 25_000 }, (_, i) => ({ id: 2n ** 60n + BigInt(i * i), name: 'Zoë 😀' }));
const TEXT = dumps(VALUE);
const ARCHIVE = gzipSync(TEXT);
const newPath = (name = 'data.json.gz') => join(folder(), name);
const decompressed = (path) => gunzipSync(readFileSync(path)).toString();

function fileOf(content, name) {
  const path = newPath(name);
  writeFileSync(path, content);
  return path;
}

describe('reading', () => {
  const READERS = [
    ['load', load],
    ['loadSync', async (path, options) => loadSync(path, options)],
    ['items', async (path, options) => (await collect(items(path, '$', options)))[0]],
    ['loadLines', async (path, options) => (await collect(loadLines(path, options)))[0]],
  ];

  test.each(READERS)('%s goes by the content of a file, of any number of members', async (_, read) => {
    const members = [TEXT.slice(0, 7), '', TEXT.slice(7)].map((part) => gzipSync(part));
    const onProgress = vi.fn();
    const path = fileOf(Buffer.concat([...members, Buffer.alloc(300_000)]), 'no-suffix');
    expectSameText(dumps(await read(pathToFileURL(path), { onProgress })), TEXT);
    expect(onProgress.mock.lastCall[1]).toBe(readFileSync(path).length);
    expect(await read(fileOf('[1]'))).toEqual([1]);
    expect(await read(fileOf(gzipSync(Buffer.from('\ufeff"é"', 'utf16le'))))).toBe('é');
  });

  test.each(READERS)('%s counts decompressed bytes for maxBytes', async (_, read) => {
    expect(await read(fileOf(gzipSync('[1]')), { maxBytes: 3 })).toEqual([1]);
    for (const maxBytes of [10, TEXT.length - 1])
      expect((await rejected(read(fileOf(ARCHIVE), { maxBytes }))).code).toBe('max-bytes');
  });

  test.each(READERS)('%s refuses a cut or damaged archive, even with onError', async (name, read) => {
    const options = name === 'loadLines' ? { onError() {} } : {};
    const errorOf = (...parts) => rejected(read(fileOf(Buffer.concat(parts)), options));
    const small = gzipSync('[1]\n');
    for (let length = 2; length < small.length; length++)
      expect(await errorOf(small.subarray(0, length))).toMatchObject({
        code: 'truncated',
        msg: 'The gzip data ends too early',
      });
    expect((await errorOf(small, small.subarray(0, 10))).code).toBe('truncated');
    const flipped = Buffer.from(small).fill(1, small.length - 6, small.length - 5);
    for (const parts of [[flipped], [small, Buffer.from('more')], [small, Buffer.alloc(300_000), small]])
      expect((await errorOf(...parts)).message).toMatch(/^The gzip data is damaged/);
  });

  test('the items before a cut are given', async () => {
    let count = 0;
    const reading = async () => {
      for await (const _ of items(fileOf(ARCHIVE.subarray(0, -20)), '$[*]')) count++;
    };
    expect((await rejected(reading())).code).toBe('truncated');
    expect(count).toBeGreaterThan(VALUE.length - 10);
  });

  withEachEngine(() => {
    test.each([1, 30_000])('all %i lines come before garbage after the end, or a bad checksum', async (count) => {
      const lines = Array.from({ length: count }, (_, i) => i);
      const archive = gzipSync(`${lines.join('\n')}\n`);
      const badChecksum = Buffer.from(archive).fill(1, archive.length - 8, archive.length - 4);
      for (const parts of [
        [archive, Buffer.from('garbage')],
        [archive, Buffer.of(0x1f, 0x8b, 8, 0xff, 1, 2, 3, 4, 5, 6)],
        [badChecksum],
      ]) {
        const { values, error } = await untilError(loadLines(fileOf(Buffer.concat(parts)), { onError() {} }));
        expect(values).toEqual(lines);
        expect(error.message).toMatch(/^The gzip data is damaged/);
      }
    });

    test('many tiny members are one file, also before garbage', async () => {
      const lines = Array.from({ length: 300 }, (_, i) => i);
      const path = fileOf(Buffer.concat([...lines.map((i) => gzipSync(`${i}\n`)), Buffer.from('\n')]));
      const { values, error } = await untilError(loadLines(path));
      expect(values).toEqual(lines);
      expect(error.msg).toBe('The gzip data is damaged (data follows its end)');
    });
  });

  test('a header may have an extra field, a name, a comment and a checksum', async () => {
    const header = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x04\0AB\0\0name\0comment\0', 'latin1');
    const check = Buffer.from(Uint16Array.of(crc32(header)).buffer);
    const path = fileOf(Buffer.concat([header, check, gzipSync('[1]').subarray(10)]));
    expect(await load(path)).toEqual([1]);
    expect(loadSync(path)).toEqual([1]);
  });

  test('an archive may be split anywhere, as a pipe splits it', async () => {
    const bytes = Buffer.concat([gzipSync('[1, '), gzipSync('2]'), Buffer.alloc(3)]);
    for (let size = 1; size <= bytes.length; size++) {
      const reader = await runAsync(Input.open(chunksOf(bytes, [size]), false, {}, { always: true }));
      let text = '';
      for (let chunk = await runAsync(reader.read()); chunk; chunk = await runAsync(reader.read()))
        text += Buffer.from(chunk);
      expect(text).toBe('[1, 2]');
    }
  });

  test('a stream is left as it is, and its hint holds', async () => {
    const path = fileOf(gzipSync('1'));
    expect((await rejected(load(createReadStream(path)))).hint).toMatch(/by its path/);
  });

  test.runIf(process.platform === 'linux')('no file stays open', async () => {
    const [good, cut, before] = [fileOf(ARCHIVE), fileOf(ARCHIVE.subarray(0, 99)), readdirSync('/proc/self/fd')];
    for await (const _ of items(good, '$[*]')) break;
    for (const bad of [cut, dirname(cut)]) await rejected(load(bad));
    expect(readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before.length);
  });
});

describe('writing', () => {
  test('a name that ends in .gz gets one member, the same from dump and dumpSync', async () => {
    const [a, b] = [newPath(), newPath('DATA.GZ')];
    await dump(VALUE, a);
    dumpSync(VALUE, pathToFileURL(b));
    const bytes = readFileSync(a);
    expectSameText(decompressed(a), TEXT);
    expectSameText(inflateRawSync(bytes.subarray(10)).toString(), TEXT);
    expect(bytes.equals(readFileSync(b))).toBe(true);
    expect(bytes.length).toBeLessThan(ARCHIVE.length * 1.01);
  });

  test.each([[[]], [[1]], [['x'.repeat(2 ** 18 - 3)]]])(
    'gzip itself reads what dumpLines writes (%#)',
    async (rows) => {
      for (const append of [false, true]) {
        const path = newPath();
        await dumpLines(rows, path, { append });
        expect(execFileSync('gzip', ['-dc', path]).toString()).toBe(rows.map((row) => `${dumps(row)}\n`).join(''));
      }
    },
  );

  test('a failure leaves the old file', async () => {
    const path = fileOf('old');
    await rejected(dump([VALUE, Symbol()], path));
    thrown(() => dumpSync([VALUE, Symbol()], path));
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(dirname(path))).toEqual(['data.json.gz']);
  });
});

describe('appending', () => {
  const append = (values, path) => dumpLines(values, path, { append: true });

  test('a missing newline is added, whoever wrote the file', async () => {
    const ours = newPath();
    await dump(1, ours);
    for (const path of [ours, fileOf(gzipSync('1')), fileOf(gzipSync('1\n'))]) {
      await append([2], path);
      await append([3], path);
      expect(decompressed(path)).toBe('1\n2\n3\n');
    }
  });

  test('a file in which the new lines could not be read is refused', async () => {
    const small = gzipSync('1\n');
    for (const [content, name, message] of [
      ['1\n', 'a.gz', /gzip to .*, which is utf-8/],
      [small, 'a.jsonl', /which is gzip/],
      [small.subarray(0, -3), 'a.gz', /ends too early/],
      [Buffer.concat([small, Buffer.alloc(9)]), 'a.gz', /padding/],
    ]) {
      const path = fileOf(content, name);
      expect((await rejected(append([2], path))).message).toMatch(message);
      expect(readFileSync(path)).toEqual(Buffer.from(content));
    }
  });

  test('several processes lose no line', async () => {
    const path = newPath();
    const source = `const [path, writer] = process.argv.slice(1);
      for (let from = 0; from < 10000; from += 2000) {
        const rows = Array.from({ length: 2000 }, (_, i) => [writer, from + i, Math.random(), Math.random()]);
        await json.dumpLines(rows, path, { append: true });
      }`;
    await Promise.all(['a', 'b'].map((name) => promisify(execFile)(process.execPath, [...script(source), path, name])));
    const lines = decompressed(path).trimEnd().split('\n');
    expect(lines.length).toBe(20_000);
    expect(new Set(lines.map((line) => JSON.parse(line).slice(0, 2).join())).size).toBe(20_000);
  });
});

test('the command decompresses a file and its standard input, and compresses its outfile', () => {
  const [archive, out] = [gzipSync('[1,  2]'), newPath()];
  expect(pyjson(['--compact'], archive).stdout).toBe('[1,2]\n');
  expect(pyjson(['--compact', fileOf(archive)]).stdout).toBe('[1,2]\n');
  const { status, stderr } = pyjson(['--compact', fileOf(archive.subarray(0, -1)), out]);
  expect(status).toBe(1);
  expect(stderr).toEqual(expect.stringMatching(/^The gzip data ends too early/));
  expect(existsSync(out)).toBe(false);
  pyjson(['--compact', fileOf(archive), out]);
  expect(decompressed(out)).toBe('[1,2]\n');
});

test('a file that is changed in place stays compressed or plain, whatever its name', async () => {
  const [compressed, plain] = [fileOf(gzipSync('[1,  2]'), 'data.json'), fileOf('[1,  2]')];
  for (const path of [compressed, plain]) await editFile(path, (list) => void list.push(3));
  pyjson(['--in-place', '--compact', compressed, plain]);
  expect(decompressed(compressed)).toBe('[1,2,3]\n');
  expect(readFileSync(plain, 'utf8')).toBe('[1,2,3]\n');
});

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a cut archive of %s is placed where its text ends', async (_, encode) => {
  const text = `[\n${'"Zoë 😀 上",\n'.repeat(30_000)}"😀", 1`;
  const path = fileOf(gzipSync(encode(text), { finishFlush: constants.Z_SYNC_FLUSH }));
  const message = `The gzip data ends too early: line 30002 column 7 (char ${[...text].length})`;
  for (const error of [
    await rejected(load(path)),
    thrown(() => loadSync(path)),
    await rejected(collect(items(path, '$[0]'))),
    await rejected(collect(loadAll(path))),
  ])
    expect(error).toMatchObject({ message, code: 'truncated', pos: text.length });
  expect(pyjson(['--check', path]).stderr).toContain(`${message}\n${path}:30002:7\n`);
});
