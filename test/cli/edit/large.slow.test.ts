import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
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

test('jq --in-place edits 100 MB of compressed lines in a heap of 64 MB', () => {
  const lines = (email) => `{"id": 1.10,${email} "text": "${'x'.repeat(1000)}"}\n`.repeat(100_000);
  const { cwd } = workspace({ 'a.jsonl.gz': gzipSync(lines(' "email": "a",')) });
  const words = ['--max-old-space-size=64', BIN, 'jq', '--in-place', 'del(.email)', 'a.jsonl.gz'];
  expect(run(process.execPath, words, { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(`${gunzipSync(readFileSync(join(cwd, 'a.jsonl.gz')))}` === lines('')).toBe(true);
});
