import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { text as readText } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { dump, loads } from '../../src/index.js';
import { BIN, ENV, workspaces } from '../support/command.js';

const workspace = workspaces();
/** Linux's `maxRSS` would count the memory of the parent too, from before the child's `exec`. */
const REPORT_PEAK = `process.on('exit', () => console.error(/VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status'))[1]));
const fs = require('node:fs');`;

async function measure(text, flags) {
  const { cwd } = workspace({ 'in.json': text, 'peak.cjs': REPORT_PEAK });
  const words = ['--max-old-space-size=512', '--require', './peak.cjs', BIN, ...flags, 'in.json'];
  const child = spawn(process.execPath, words, { cwd, env: ENV });
  const hash = createHash('sha1');
  for await (const chunk of child.stdout) hash.update(chunk);
  return { digest: hash.digest('hex'), megabytes: Number(await readText(child.stderr)) / 1024 };
}

const members = (count, member) => `{${Array.from({ length: count }, (_, i) => member((i * 7919) % count))}}`;

test.skipIf(process.platform !== 'linux').each([
  ['55 MB of pairs', () => `{"g":{"c":[[${'[1,2],'.repeat(9e6)}[1,2]]]}}`, {}],
  ['900 deep and 250,000 wide', () => `{"a":${'['.repeat(899)}${'1,'.repeat(25e4)}1${']'.repeat(899)}}`, {}],
  ['a wide indent', () => `{"a":[${'{"b":1},'.repeat(1e4)}1]}`, { indent: 4000 }],
  ['a repeated key after 40 MB', () => `{"a":1,"b":[${'[1],'.repeat(1e7)}1],"a":2}`, {}],
  ['four million keys, sorted', () => members(4e6, (i) => `"é${i}":0`), { sortKeys: true }],
  ['a string that grows sixfold', () => `{"a":"${'\x7f'.repeat(6e7)}"}`, {}],
])('%s takes less than 256 MB', async (_, make, { indent = 4, sortKeys }) => {
  const text = make();
  const { digest, megabytes } = await measure(text, ['--indent', `${indent}`, ...(sortKeys ? ['--sort-keys'] : [])]);
  const expected = createHash('sha1');
  await dump(loads(text), { write: (chunk) => void expected.update(chunk) }, { indent, sortKeys });
  expect(digest).toBe(expected.update('\n').digest('hex'));
  expect(megabytes).toBeLessThan(256);
});

test.skipIf(process.platform !== 'linux').each([
  ['$.rows[?@.n == 7].n', '7\n'.repeat(3e5)],
  ['$..[?@.n == 7].n', '7\n'.repeat(3e5)],
  ['$.rows[-2:].n', '9\n0\n'],
])('--select %s takes less than 256 MB of a file that is larger', async (path, expected) => {
  const rows = Array.from({ length: 10 }, (_, n) => `{"n":${n},"text":"${'x'.repeat(90)}"},`).join('');
  const { digest, megabytes } = await measure(`{"rows":[${rows.repeat(3e5)}{"n":0}]}`, ['--select', path]);
  expect(digest).toBe(createHash('sha1').update(expected).digest('hex'));
  expect(megabytes).toBeLessThan(256);
});
