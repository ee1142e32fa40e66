import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { dump, items, load, loadLines } from '../../src/index.js';
import { run, script } from '../support/command.js';
import { scratchFolders } from '../support/data.js';
import { rejected } from '../support/engines.js';

const folder = scratchFolders();
const never = () => new Promise(() => {});

async function expectTimeout(work) {
  expect((await rejected(work(AbortSignal.timeout(30)))).name).toBe('TimeoutError');
}

function fifo() {
  const path = join(folder(), 'pipe');
  execFileSync('mkfifo', [path]);
  return path;
}

test('a signal stops the wait for a schema, or for onError', { timeout: 20_000 }, async () => {
  const schema = { '~standard': { version: 1, vendor: 'test', validate: never } };
  await expectTimeout((signal) => load(['1'], { schema, signal }));
  await expectTimeout((signal) => items(['[1]'], '$[*]', { schema, signal }).next());
  await expectTimeout((signal) => loadLines(['1\n'], { schema, signal }).next());
  await expectTimeout((signal) => loadLines(['x\n'], { onError: never, signal }).next());
});

describe.skipIf(process.platform === 'win32')('on a FIFO', { timeout: 20_000 }, () => {
  test('a signal stops the wait for a FileHandle', async () => {
    const handle = await open(fifo(), 'r+');
    await expectTimeout((signal) => load(handle, { signal }));
    await handle.write('ends the read');
    await handle.close();

    const full = await open(fifo(), 'r+');
    await full.write('x'.repeat(60_000));
    await expectTimeout((signal) => dump('x'.repeat(30_000), full, { signal }));
    await full.read(Buffer.alloc(60_000));
    await full.close();
  });

  const READ = 'json.load(path, { signal })';
  const WRITE = "json.dump('x'.repeat(1e6), path, { signal })";
  test.each([
    ['a writer', READ, false],
    ['data', READ, true],
    ['lines', 'json.loadLines(path, { signal }).next()', true],
    ['a reader', WRITE, false],
    ['room', WRITE, true],
  ])('a signal stops the wait for %s, and the process can end', (_, call, hasPeer) => {
    const source = `const path = process.argv[1];
      if (${hasPeer}) (await import('node:fs')).openSync(path, 'r+');
      const controller = new AbortController(), { signal } = controller;
      setTimeout(() => controller.abort('stopped'), 100);
      // More calls than Node has threads.
      console.log(...(await Promise.all([1, 2, 3, 4, 5, 6].map(() => ${call}.catch(String)))));`;
    const { status, stdout } = run(process.execPath, [...script(source), fifo()], { timeout: 15_000 });
    expect(status).toBe(0);
    expect(stdout).toEqual(`${Array(6).fill('stopped').join(' ')}\n`);
  });

  test('under a signal, a late or an empty other end is met as without one', async () => {
    const [path, value] = [fifo(), Array(100_000).fill('row')];
    const options = { signal: new AbortController().signal };
    const late = (work) => sleep(50).then(work);
    const [read] = await Promise.all([load(path, options), late(() => dump(value, path, options))]);
    const [, text] = await Promise.all([dump(value, path, options), late(() => readFile(path, 'utf8'))]);
    expect(read).toEqual(value);
    expect(JSON.parse(text)).toEqual(value);
    const [error] = await Promise.all([rejected(load(path, options)), late(() => writeFile(path, ''))]);
    expect(error.msg).toBe('Expecting value');
  });
});

test.each([
  ['process.exit', 'process.exit(1)'],
  ['an uncaught error', "setTimeout(() => { throw new Error('elsewhere'); })"],
])('%s during a dump leaves no temporary file', (_, ending) => {
  const cwd = folder();
  writeFileSync(join(cwd, 'data.json'), 'old');
  const source = `function* rows() { for (;;) yield 'row'; }
    json.dumpLines(rows(), 'other.jsonl');
    await json.dump(rows(), 'data.json', { onProgress: () => ${ending} });`;
  expect(run(process.execPath, script(source), { cwd }).status).toBe(1);
  expect(readdirSync(cwd)).toEqual(['data.json']);
  expect(readFileSync(join(cwd, 'data.json'), 'utf8')).toBe('old');
});

test('no exit listener stays behind', async () => {
  const before = process.listenerCount('exit');
  await Promise.allSettled([dump(1, join(folder(), 'a')), dump(Symbol(), join(folder(), 'b'))]);
  expect(process.listenerCount('exit')).toBe(before);
});
