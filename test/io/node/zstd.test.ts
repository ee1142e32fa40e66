// Zstandard, against files from the real zstd. Node 20 lacks it, so test/runtimes/io.test.ts runs this on a later one.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { editFile } from '../../../src/edit/index.js';
import { dump, dumpLines, dumpSync, dumps, items, load, loadLines, loadSync } from '../../../src/index.js';
import { Input } from '../../../src/io/read/input.js';
import { runAsync } from '../../../src/io/steps.js';
import { chunksOf } from '../../support/chunks.js';
import { pyjson } from '../../support/command.js';
import { scaled } from '../../support/counts.js';
import { scratchFolders } from '../../support/data.js';
import { collect, rejected, thrown, withEachEngine } from '../../support/engines.js';
import { describeWithProgram } from '../../support/programs.js';
import { expectSameText } from '../../support/same-text.js';
import { untilError } from '../../support/until-error.js';

const folder = scratchFolders();
const newPath = (name = 'data.json.zst') => join(folder(), name);
const zstd = (input, ...flags) => execFileSync('zstd', ['-qc', ...flags], { input, maxBuffer: 2 ** 28 });
const decompressed = (path) => zstd('', '-d', path).toString();
const skippable = (text) => Buffer.concat([Buffer.of(0x53, 0x2a, 0x4d, 0x18, text.length, 0, 0, 0), Buffer.from(text)]);

function fileOf(content, name) {
  const path = newPath(name);
  writeFileSync(path, content);
  return path;
}

function withoutZstdInNode() {
  test('the pipe that the refusal names works, on a file of --long=31', () => {
    const path = fileOf(zstd('[1,  2]', '--long=31'));
    const [, pipe] = /pipe it through zstd (.*?): line/.exec(pyjson([path]).stderr);
    expect(pyjson(['--compact'], zstd('', ...pipe.split(' '), path)).stdout).toBe('[1,2]\n');
  });
}

function withZstdInNode() {
  const VALUE = Array.from({ length: scaled(50_000, 8) }, (_, i) => ({
    id: 2n ** 60n + BigInt(i * i),
    name: 'Zoë 😀',
  }));
  const TEXT = dumps(VALUE);
  const READERS = [
    ['load', load],
    ['loadSync', async (path, options) => loadSync(path, options)],
    ['items', async (path, options) => (await collect(items(path, '$', options)))[0]],
    [
      'loadLines',
      async (path, options) =>
        (await collect(loadLines(path, { ...options, onError: options ? undefined : () => {} })))[0],
    ],
  ];
  const PARTS = [skippable('meta'), zstd('[1, '), zstd(''), skippable(''), zstd('2]', '--no-check'), skippable('end')];
  const SMALL = Buffer.concat(PARTS);

  withEachEngine(() => {
    test.each(READERS)('%s reads any frames that zstd writes, whatever the name', async (_, read) => {
      const archives = [
        zstd(TEXT, '--long=31'),
        zstd('', '--no-check', fileOf(TEXT, 'sized')),
        Buffer.concat([
          skippable('a'),
          zstd(TEXT.slice(0, 7)),
          zstd(' '.repeat(5e6)),
          zstd(TEXT.slice(7), '-1'),
          skippable('b'),
        ]),
      ];
      for (const archive of archives) expectSameText(dumps(await read(fileOf(archive, 'no-suffix'))), TEXT);
      expect(await read(fileOf(SMALL))).toEqual([1, 2]);
    });

    test.each(READERS)('to %s a file that is cut inside any frame is truncated', async (_, read) => {
      const ends = PARTS.map((_, i) => Buffer.concat(PARTS.slice(0, i + 1)).length);
      for (let length = 4; length < SMALL.length; length++) {
        if (ends.includes(length)) continue;
        const error = await rejected(read(fileOf(SMALL.subarray(0, length))));
        expect(error, `${length}`).toMatchObject({ code: 'truncated', msg: 'The zstd data ends too early' });
      }
    });

    test.each([1, scaled(200_000, 4)])(
      'all %i lines come before garbage, a bad checksum or a cut one',
      async (count) => {
        const lines = Array.from({ length: count }, (_, i) => i);
        const archive = zstd(`${lines.join('\n')}\n`);
        for (const [bytes, code] of [
          [Buffer.concat([archive, Buffer.from('garbage')]), 'encoding'],
          [Buffer.from(archive).fill(0, archive.length - 4), 'encoding'],
          [archive.subarray(0, -2), 'truncated'],
        ]) {
          const { values, error } = await untilError(loadLines(fileOf(bytes), { onError() {} }));
          expectSameText(values.join(), lines.join());
          expect(error.code).toBe(code);
          expect(thrown(() => loadSync(fileOf(bytes))).code).toBe(code);
        }
      },
    );

    test('a file that needs a dictionary says so, and the pipe in the hint reads it', async () => {
      const samples = fileOf(
        Array.from({ length: 2000 }, (_, i) => `{"id": ${i * i}, "name": "user"}\n`).join(''),
        'a',
      );
      const dictionary = newPath('dictionary');
      execFileSync('zstd', ['-q', '--train', '-B200', '--maxdict=2000', samples, '-o', dictionary], { stdio: 'pipe' });
      const path = fileOf(zstd('{"id": 1, "name": "user"}', '-D', dictionary));
      for (const [, read] of READERS)
        expect(await rejected(read(path))).toMatchObject({
          msg: 'The zstd data needs the dictionary that it was compressed with',
          hint: expect.stringContaining('zstd -dc -D DICTIONARY FILE | pyjson'),
        });
      expect(pyjson(['--compact'], zstd('', '-dc', '-D', dictionary, path)).stdout).toBe('{"id":1,"name":"user"}\n');
    });

    test('a dictionary id of zero names no dictionary', async () => {
      const frame = Buffer.concat([Buffer.from('28b52ffd22000003190000', 'hex'), Buffer.from('[1]')]);
      for (const [, read] of READERS) expect(await read(fileOf(frame))).toEqual([1]);
    });

    test('an archive may be split anywhere, as a pipe splits it', async () => {
      for (let size = 1; size <= SMALL.length; size++) {
        const input = await runAsync(Input.open(chunksOf(SMALL, [size]), false, {}, { always: true }));
        let text = '';
        for (let chunk = await runAsync(input.read()); chunk; chunk = await runAsync(input.read()))
          text += Buffer.from(chunk);
        expect(text).toBe('[1, 2]');
      }
    });
  });

  test.each(READERS)('%s counts decompressed bytes for maxBytes', async (_, read) => {
    expect(await read(fileOf(SMALL), { maxBytes: 6 })).toEqual([1, 2]);
    for (const [archive, maxBytes] of [
      [SMALL, 5],
      [zstd(TEXT), 10],
      [zstd(TEXT), TEXT.length - 1],
    ])
      expect((await rejected(read(fileOf(archive), { maxBytes }))).code).toBe('max-bytes');
  });

  test.each([dump, dumpSync])('%o writes one frame, which zstd and Node read', async (write) => {
    const path = newPath();
    await write(VALUE, path);
    expectSameText(decompressed(path), TEXT);
    expect(zstd('', '-l', path).toString()).toMatch(/\n +1 +0 .* XXH64 /);
    await rejected((async () => write([VALUE, Symbol()], path))());
    expectSameText(zlib.zstdDecompressSync(readFileSync(path)).toString(), TEXT);
    expect(readdirSync(dirname(path))).toEqual(['data.json.zst']);
  });

  test.each([false, true])('no lines are an archive too, with append %s', async (append) => {
    const path = newPath();
    await dumpLines([], path, { append });
    expect(decompressed(path)).toBe('');
    expect(await collect(loadLines(path))).toEqual([]);
  });

  test('appending adds a missing newline, and refuses a file in which the new lines could not be read', async () => {
    for (const path of [fileOf(zstd('1')), fileOf(zstd('1\n', '--long=31'))]) {
      for (const value of [2, 3]) await dumpLines([value], path, { append: true });
      expect(zstd('', '-d', '--long=31', path).toString()).toBe('1\n2\n3\n');
      expect(await collect(loadLines(path))).toEqual([1, 2, 3]);
    }
    for (const [content, name, message] of [
      ['1\n', 'a.zst', /zstd to .*, which is utf-8/],
      [zstd('1\n'), 'a.gz', /which is zstd/],
      [zstd('1\n'), 'a.jsonl', /which is zstd/],
      [zstd('1\n').subarray(0, -3), 'a.zst', /ends too early/],
    ])
      expect((await rejected(dumpLines([2], fileOf(content, name), { append: true }))).message).toMatch(message);
  });

  test('the command reads and writes it, and a file that is changed in place stays compressed', async () => {
    const out = newPath();
    expect(pyjson(['--compact'], SMALL).stdout).toBe('[1,2]\n');
    pyjson([fileOf(SMALL), out]);
    await editFile(out, (list) => void list.push(3));
    pyjson(['--in-place', '--compact', out]);
    expect(decompressed(out)).toBe('[1,2,3]\n');
  });
}

describeWithProgram('zstd', '1.5', 'Zstandard', zlib.createZstdDecompress ? withZstdInNode : withoutZstdInNode);
