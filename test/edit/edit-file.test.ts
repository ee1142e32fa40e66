import * as fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { editFile } from '../../src/edit/index.js';
import { scratchFolders } from '../support/data.js';

const folder = scratchFolders();
const textOf = (path) => fs.readFileSync(path, 'utf8');
const increment = (v) => v.n++;

function fileWith(content) {
  const path = join(folder(), 'a.json');
  fs.writeFileSync(path, content);
  return path;
}

/** Checks the file's text, and that no lock or temporary file is left beside it. */
function expectOnlyFile(path, text) {
  expect(textOf(path)).toBe(text);
  expect(fs.readdirSync(join(path, '..'))).toEqual(['a.json']);
}

test('it waits for the change, and says whether it wrote', async () => {
  const path = fileWith('{"n": 1} // count\n');
  const { ino, mtimeMs } = fs.statSync(path);
  expect(await editFile(path, { n: 1 })).toBe(false);
  expect(fs.statSync(path)).toMatchObject({ ino, mtimeMs });
  expect(await editFile(pathToFileURL(path), (v) => new Promise(setImmediate).then(() => increment(v)))).toBe(true);
  expectOnlyFile(path, '{"n": 2} // count\n');
});

test('a link and the mode are kept', async () => {
  const path = fileWith('{"n": 1}');
  fs.chmodSync(path, 0o640);
  const { mode } = fs.statSync(path);
  fs.symlinkSync(path, `${path}.link`);
  await editFile(`${path}.link`, increment);
  expect(textOf(path)).toBe('{"n": 2}');
  expect(fs.statSync(path).mode).toBe(mode);
});

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer);

test.each([
  ['UTF-8', Buffer.from],
  ['UTF-16LE', utf16],
  ['UTF-16BE', (text) => utf16(text).swap16()],
  ['UTF-32LE', utf32],
  ['UTF-32BE', (text) => utf32(text).swap32()],
])('%s is kept, with or without a byte-order mark', async (_, encode) => {
  for (const mark of ['', '\ufeff']) {
    const path = fileWith(encode(`${mark}["é"] // 😀`));
    await editFile(path, (v) => v.push('🍕'));
    expect(fs.readFileSync(path)).toEqual(encode(`${mark}["é", "🍕"] // 😀`));
  }
});

test.each([
  ['cp1252', '["\x80"]', 'é€я', '["\x80", "\xe9\x80\\u044f"]'],
  ['shift_jis', '["\x83\x5c"]', 'ソ😀', '["\x83\x5c", "\x83\x5c\\ud83d\\ude00"]'],
])('%s is kept, with an escape for what it lacks', async (encoding, before, added, after) => {
  const path = fileWith(Buffer.from(before, 'latin1'));
  await editFile(path, (v) => v.push(added), { encoding });
  expect(fs.readFileSync(path, 'latin1')).toBe(after);
});

test('a change in the meantime is an error, even with the same size and time', async () => {
  const path = fileWith('{"n": 1}');
  fs.utimesSync(path, 1, 1);
  const change = (v) => {
    fs.writeFileSync(path, '{"n": 7}');
    fs.utimesSync(path, 1, 1);
    increment(v);
  };
  await expect(editFile(path, change)).rejects.toMatchObject({ code: 'file-changed' });
  expectOnlyFile(path, '{"n": 7}');
});

test('of edits at the same time, each counts or fails', async () => {
  const path = fileWith('{"n": 0}');
  const results = await Promise.allSettled(Array.from({ length: 20 }, () => editFile(path, increment)));
  const failures = results.flatMap(({ reason }) => reason?.code ?? []);
  expect(textOf(path)).toBe(`{"n": ${20 - failures.length}}`);
  expect(new Set(failures)).toEqual(new Set(['file-changed']));
});

test('a lock that a dead process left is removed', async () => {
  const path = fileWith('{"n": 1}');
  const lock = join(path, '../.a.json.pyjson-lock');
  fs.writeFileSync(lock, '');
  await expect(editFile(path, increment, { signal: AbortSignal.timeout(50) })).rejects.toThrow(/timeout/);
  fs.utimesSync(lock, 1, 1);
  expect(await editFile(path, increment)).toBe(true);
  expectOnlyFile(path, '{"n": 2}');
});

test.each([
  [() => Promise.reject(new Error('mine')), {}, 'mine'],
  [{ n: new Set() }, {}, 'Object of type Set is not JSON serializable at $.n'],
  [increment, { schema: z.object({ n: z.number().refine(async (n) => n < 2, 'too many') }) }, '$.n: too many'],
  [async (v) => ({ ...v }), {}, 'changed nothing and returned a new object'],
  [increment, { maxBytes: 3 }, 'larger than maxBytes'],
])('a failure leaves the file alone: %#', async (change, options, message) => {
  const path = fileWith('{"n": 1}');
  await expect(editFile(path, change, options)).rejects.toThrow(message);
  expectOnlyFile(path, '{"n": 1}');
});

test.each([
  [(v) => Object.assign(v, { n: [1] }), '{\n  "n": [\n    1\n  ]\n}\n'],
  [[], '[]\n'],
  [() => {}, '{}\n'],
])('create makes a missing file: %#', async (change, text) => {
  const path = join(folder(), 'a.json');
  expect(await editFile(path, change, { create: true })).toBe(true);
  expectOnlyFile(path, text);
});

test('create edits a file that exists, and overwrites none that appears in the meantime', async () => {
  const path = join(folder(), 'a.json');
  const race = () => fs.writeFileSync(path, '{"n": 1}');
  await expect(editFile(path, race, { create: true })).rejects.toMatchObject({ code: 'file-changed' });
  expect(await editFile(path, increment, { create: true })).toBe(true);
  expectOnlyFile(path, '{"n": 2}');
});

test('create makes no folder, and no file after a failure', async () => {
  const empty = folder();
  await expect(editFile(join(empty, 'sub/a.json'), {}, { create: true })).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(editFile(join(empty, 'a.json'), [new Set()], { create: true })).rejects.toThrow('Set');
  expect(fs.readdirSync(empty)).toEqual([]);
});

test('it needs a file that exists', async () => {
  await expect(editFile(join(folder(), 'none.json'), {})).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(editFile(new Blob(['{}']), {})).rejects.toThrow('editFile takes a path or a file URL first, not Blob');
});
