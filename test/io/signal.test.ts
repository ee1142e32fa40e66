import { execFileSync } from 'node:child_process';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dump, items, load, loadLines } from '../../src/index.js';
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
});
