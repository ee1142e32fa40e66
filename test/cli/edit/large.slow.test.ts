import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';

const workspace = workspaces();
const records = (extra) => Array.from({ length: 300_000 }, (_, id) => ({ id, name: `n${id}`, ...extra }));

test.each([
  ['a small value', { q: [1] }],
  ['a deeper one', { q: [{ r: [1] }, { s: {} }] }],
])('set puts %s in 300,000 records, in a heap of 512 MB', (_, z) => {
  const { cwd, read } = workspace({ 'a.json': JSON.stringify(records()) });
  const words = ['--max-old-space-size=512', BIN, 'set', '.[].z', JSON.stringify(z), 'a.json'];
  expect(run(process.execPath, words, { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(read('a.json') === JSON.stringify(records({ z }))).toBe(true);
});
