import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';

const workspace = workspaces();
const LINES = 5_000_000;
const line = (id, price = '1.10') => `{"id":"user-${id}","price":${price},"text":"${'x'.repeat(60)}"}\n`;

test('two files of 500 MB compare by key in a heap of 512 MB, though their halves are swapped', () => {
  const { cwd } = workspace({});
  const changed = (id) => (id === 7 ? '' : line(id, id === 4_000_000 ? '1.11' : undefined));
  for (let start = 0; start < LINES; start += 100_000) {
    const ids = Array.from({ length: 100_000 }, (_, i) => start + i);
    appendFileSync(join(cwd, 'a'), ids.map((id) => line(id)).join(''));
    appendFileSync(join(cwd, 'b'), ids.map((id) => changed((id + LINES / 2) % LINES)).join(''));
  }
  const words = ['--max-old-space-size=512', BIN, 'diff', '--key', 'id', 'a', 'b'];
  expect(run(process.execPath, words, { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^~ @.id == "user-4000000": \$.price: 1.10 -> 1.11\n- @.id == "user-7": \{.*\}\n$/),
    stderr: '',
  });
});

test('documents that do not fit in the heap get an error, not an abort', () => {
  const rows = (last) => `[${'{"price":1.10,"tags":["a"]},'.repeat(2e6)}${last}]`;
  const { cwd } = workspace({ a: rows(1), b: rows(2) });
  const result = run(process.execPath, ['--max-old-space-size=256', BIN, 'diff', 'a', 'b'], { cwd });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("do not fit in Node's heap") });
});
