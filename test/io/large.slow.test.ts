import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pyjson, run, script } from '../support/command.js';
import { scratchFolders } from '../support/data.js';

const folder = scratchFolders();

/** Runs in a process of its own, with a cap on its heap. */
function output(source, heapMegabytes, ...words) {
  const { stdout, stderr } = run(process.execPath, [
    `--max-old-space-size=${heapMegabytes}`,
    ...script(source),
    ...words,
  ]);
  expect(stderr).toBe('');
  return stdout.trim().split('\n');
}

test('a 600 MB document goes through dump and load whole', () => {
  const path = join(folder(), 'large.json');
  const source = `const path = process.argv[1];
    const row = (i) => ({ id: 2n ** 60n + BigInt(i), text: 'é' + 'x'.repeat(1990) + i });
    function* rows() { for (let i = 0; i < 300_000; i++) yield row(i); }
    await json.dump({ rows: rows(), end: NaN }, path);
    const value = await json.load(path);
    console.log(value.rows.length, value.end, value.rows.every(({ id, text }, i) => id === row(i).id && text === row(i).text));
    try { json.dumps(value); } catch (error) { console.log(error.code, error.message); }
    await json.load(path, { maxBytes: 5e8 }).catch((error) => console.log(error.code));`;
  expect(output(source, 3000, path)).toEqual([
    '300000 NaN true',
    expect.stringMatching(/^too-large .* with dump/),
    'max-bytes',
  ]);
  expect(statSync(path).size).toBeGreaterThan(600e6);
  expect(pyjson(['--select', '$.end', path]).stdout).toBe('NaN\n');
});

test('a string or a number of 1 GB that is skipped costs no memory', () => {
  const source = `for (const [open, fill, close] of [['"', 'x', '"'], ['0.', '1', ''], ['{"', 'k', '": 0}']]) {
      const block = Buffer.alloc(1e6, fill);
      function* chunks() {
        yield Buffer.from('{"skip": ' + open);
        for (let i = 0; i < 1000; i++) yield block;
        yield Buffer.from(close + ', "take": 7}');
      }
      for await (const value of json.items(chunks(), '$.take')) console.log(value, process.memoryUsage().arrayBuffers < 100e6);
    }`;
  expect(output(source, 32)).toEqual(['7 true', '7 true', '7 true']);
});

test('bytes that are too many for a string get their real error, or point to load where a string is needed', () => {
  const source = `for (const jsonc of [false, true]) {
    try { json.loads(Buffer.alloc(6e8, ' '), { jsonc }); } catch (error) { console.log(error.code, error.hint); }
  }`;
  expect(output(source, 2000)).toEqual([
    expect.stringMatching(/^truncated The input is empty/),
    'too-large Read it with load.',
  ]);
});

test('every limit holds from both sides, and far past it, in a small heap', () => {
  const source = `const { literalEval } = await import(${JSON.stringify(new URL('../../dist/python/index.js', import.meta.url))});
    const { coder } = await import(${JSON.stringify(new URL('../../dist/coder/index.js', import.meta.url))});
    const first = (values) => values.next();
    const readers = [
      json.loads,
      (text, options) => json.load([text], options),
      (text, options) => first(json.items([text], '$', options)),
      (text, options) => first(json.loadLines([text], options)),
      (text, options) => coder.loads(text, options),
      literalEval,
    ];
    const limits = [
      [1000, (size) => '['.repeat(size) + ']'.repeat(size)],
      [4300, (size) => '9'.repeat(size)],
      [50_000, (size) => '"' + 'x'.repeat(size - 2) + '"', { maxBytes: 50_000 }],
    ];
    for (const [limit, make, options] of limits) {
      for (const read of readers) {
        const codeFor = async (size) => { try { await read(make(size), options); return 'ok'; } catch (error) { return error.code; } };
        console.log(await codeFor(limit), await codeFor(limit + 1), await codeFor(1e7));
      }
    }`;
  const expected = ['max-depth', 'max-int-digits', 'max-bytes'].flatMap((code) =>
    new Array(6).fill(`ok ${code} ${code}`),
  );
  expect(output(source, 128)).toEqual(expected);
});

test('the default maxBytes is 1 GiB', () => {
  const source = `const bytes = Buffer.alloc(2 ** 30 + 1, ' ').fill('7', 0, 1);
    console.log(json.loadSync(bytes.subarray(0, -1)));
    await json.load(bytes).catch((error) => console.log(error.code));`;
  expect(output(source, 128)).toEqual(['7', 'max-bytes']);
});
