import { execFile } from 'node:child_process';
import { createWriteStream, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { dumpLines } from '../../../src/index.js';
import { script } from '../../support/command.js';
import { scaled } from '../../support/counts.js';
import { scratchFolders } from '../../support/data.js';
import { rejected } from '../../support/engines.js';

const folder = scratchFolders();
const newPath = () => join(folder(), 'log.jsonl');
const append = (values, path) => dumpLines(values, path, { append: true });
const rowsOf = (writer, count = 5000) => Array.from({ length: count }, (_, i) => ({ writer, i, pad: 'é'.repeat(20) }));

/** Fails on a cut or a blank line. */
function linesOf(path) {
  const lines = readFileSync(path, 'utf8').split('\n');
  expect(lines.pop()).toBe('');
  return lines.map((line) => JSON.parse(line));
}

function expectAllRows(path, writers, count = 5000) {
  const lines = linesOf(path);
  const indexesOf = (writer) => lines.filter((line) => line.writer === writer).map(({ i }) => i);
  expect(writers.map((writer) => indexesOf(writer).join())).toEqual(writers.map(() => [...Array(count).keys()].join()));
}

test.each([true, false])("a failing append never takes another's line; the file exists: %s", async (exists) => {
  for (let round = 0; round < 30; round++) {
    const path = newPath();
    if (exists) writeFileSync(path, '');
    await Promise.all([rejected(append([{ bad: Symbol() }], path)), append([{ good: 1 }], path)]);
    expect(linesOf(path)).toEqual([{ good: 1 }]);
  }
});

test('appends side by side do not meet inside a line, and add one missing newline', async () => {
  const path = newPath();
  writeFileSync(path, '{}');
  await Promise.all([0, 1, 2].map((writer) => append(rowsOf(writer), path)));
  expectAllRows(path, [0, 1, 2]);
});

test('nor do lines that are longer than a batch, or wait for an iterator', async () => {
  async function* slow() {
    yield 1;
    await new Promise((resolve) => setTimeout(resolve, 10));
    yield 2;
  }
  const path = newPath();
  await Promise.all([append([rowsOf(0)], path), append([rowsOf(1)], path), append([slow()], path), append([[]], path)]);
  expect(new Set(linesOf(path).map((line) => line.length))).toEqual(new Set([5000, 2, 0]));
});

test('nor do those of several processes', async () => {
  const path = newPath();
  const count = scaled(20_000, 5);
  const source = `const [path, writer] = process.argv.slice(1);
    for (let from = 0; from < ${count}; from += 2000) {
      const rows = Array.from({ length: 2000 }, (_, i) => ({ writer, i: from + i, pad: 'x'.repeat(50) }));
      await json.dumpLines(rows, path, { append: true });
      await json.dumpLines([Symbol()], path, { append: true }).catch(() => {});
    }`;
  const writers = ['a', 'b', 'c'];
  await Promise.all(writers.map((writer) => promisify(execFile)(process.execPath, [...script(source), path, writer])));
  expectAllRows(path, writers, count);
});

test('nor do two calls on one stream', async () => {
  const path = newPath();
  const stream = createWriteStream(path, { flags: 'a' });
  await Promise.all([0, 1].map((writer) => dumpLines(rowsOf(writer), stream)));
  stream.end();
  expectAllRows(path, [0, 1]);
});

test('a failure keeps the whole lines that were written, in order', async () => {
  const [path, rows] = [newPath(), rowsOf(0)];
  expect((await rejected(append([...rows, [rows, new Set()]], path))).path).toEqual([5000, 1]);
  expectAllRows(path, [0]);
});

test('a failure before the first batch changes nothing, and makes no file', async () => {
  const [path, fresh] = [newPath(), newPath()];
  writeFileSync(path, '1');
  for (const target of [path, fresh]) await rejected(append([2, new Set()], target));
  expect(readFileSync(path, 'utf8')).toBe('1');
  expect(existsSync(fresh)).toBe(false);
  await append([], fresh);
  expect(linesOf(fresh)).toEqual([]);
});

test('a missing folder is reported before a value is taken', async () => {
  const values = [1].values();
  expect((await rejected(append(values, join(folder(), 'missing/log.jsonl')))).code).toBe('ENOENT');
  expect([...values]).toEqual([1]);
});
