// `load` saves copies where the source allows it: it keeps the chunks of a byte stream, and reads a file into place.
import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load, loadSync } from '../../../src/index.js';
import { scratchFolders } from '../../support/data.js';

const folder = scratchFolders();
const numbers = (length) => Array.from({ length }, (_, i) => i);

test.each(['bytes', undefined])('a Response of a stream of type %s, in long and short chunks', async (type) => {
  const value = numbers(20_000);
  const bytes = Buffer.from(JSON.stringify(value));
  const reused = new Uint8Array(9000);
  for (const sizes of [[9000], [1, 9000, 2, 3, 5000, 5000], [100]]) {
    let [at, count] = [0, 0];
    const pull = (controller) => {
      const part = bytes.subarray(at, at + sizes[count++ % sizes.length]);
      at += part.length;
      reused.set(part);
      controller.enqueue(type ? Uint8Array.from(part) : reused.subarray(0, part.length));
      if (at === bytes.length) controller.close();
    };
    expect(await load(new Response(new ReadableStream({ type, pull }, { highWaterMark: 0 })))).toEqual(value);
  }
});

test.each([load, loadSync])('a file that grows or shrinks while it is read, %#', async (read) => {
  const path = join(folder(), 'a.json');
  const text = 'x'.repeat(7e6);
  const once = (action) => {
    let isDone = false;
    return () => {
      if (!isDone) action();
      isDone = true;
    };
  };
  writeFileSync(path, `["${text}`);
  const grown = await read(path, { onProgress: once(() => appendFileSync(path, `${text}", 1]`)) });
  expect([grown[0] === text + text, grown[1]]).toEqual([true, 1]);

  writeFileSync(path, `"${text}" and the rest`);
  expect((await read(path, { onProgress: once(() => truncateSync(path, text.length + 2)) })) === text).toBe(true);
});
