import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BIN, ENV, pyjson, run, workspaces } from '../support/command.js';

const workspace = workspaces();
const PATIENCE = { timeout: 20_000, interval: 10 };

function start(words, cwd, nodeFlags = []) {
  const child = spawn(process.execPath, [...nodeFlags, BIN, ...words], { cwd, env: ENV });
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { stdout: '', exit: undefined };
  child.stdout.on('data', (data) => {
    seen.stdout += data;
  });
  once(child, 'close').then((exit) => Object.assign(seen, { exit }));
  return { child, until: (expected) => vi.waitFor(() => expect(seen).toMatchObject(expected), PATIENCE) };
}

test.each([
  [[], ['1\n', '1\n'], ['{"a": 1, "a": 2}\r\n[', '{"a":2}\n'], [']\n', '[]\n']],
  [
    ['--select', '$.a'],
    ['{"a": 1}\n{"a": 2}', '1\n'],
    ['\n', '2\n'],
  ],
  [
    ['--from', 'python'],
    ['(1,)\nNo', '[1]\n'],
    ['ne\n', 'null\n'],
  ],
])('from a pipe, each line is written as it comes: %j', async (flags, ...steps) => {
  const { child, until } = start(['--json-lines', '--compact', ...flags]);
  let stdout = '';
  for (const [input, output] of steps) {
    child.stdin.write(input);
    stdout += output;
    await until({ stdout });
  }
  child.stdin.end();
  await until({ stdout, exit: [0, null] });
});

test('good lines before a bad one are written from a pipe, but not from a file or to one', () => {
  const text = '1\n\n[2] x\n3\n';
  const { cwd, call } = workspace({ 'in.jsonl': text, 's.json': '{"maximum": 1}' });
  const stderr = expect.stringContaining(':3:5');
  expect(pyjson(['--json-lines'], text)).toMatchObject({ status: 1, stdout: '1\n', stderr });
  expect(call('--json-lines', 'in.jsonl')).toMatchObject({ status: 1, stdout: '', stderr });
  expect(pyjson(['--json-lines', '-', 'out.jsonl'], text, { cwd }).status).toBe(1);
  expect(readdirSync(cwd)).toEqual(['in.jsonl', 's.json']);
  expect(pyjson(['--json-lines', '--schema', 's.json'], '1\n2\n0\n', { cwd })).toMatchObject({
    status: 1,
    stdout: '1\n',
  });
});

describe.skipIf(process.platform === 'win32')('a signal ends the command', () => {
  /** Reports each call of `node:fs` that may wait, once it has been made. A signal before that would prove less. */
  const SPY = `const fs = require('node:fs');
    for (const name of ['open', 'read']) {
      const call = fs[name];
      fs[name] = (file, ...rest) => {
        call(file, ...rest);
        fs.writeSync(1, name === 'open' ? 'open ' + file + '\\n' : 'read\\n');
      };
    }`;
  const SPYING = ['--require', './spy.cjs'];

  function withFifos(...names) {
    const { cwd } = workspace({ 'spy.cjs': SPY });
    run('mkfifo', names, { cwd });
    return cwd;
  }

  test('while its input is silent', async () => {
    const cwd = withFifos('in');
    const { child, until } = start(['in', 'out.json'], cwd, SPYING);
    // This returns once the command has opened the other end.
    const writer = await open(join(cwd, 'in'), 'w');
    onTestFinished(() => writer.close());
    await until({ stdout: expect.stringContaining('read\n') });
    child.kill('SIGTERM');
    await until({ exit: [null, 'SIGTERM'] });
    expect(readdirSync(cwd)).toEqual(['in', 'spy.cjs']);
  });

  test('while its outfile has no reader', async () => {
    const cwd = withFifos('in', 'out');
    const { child, until } = start(['in', 'out'], cwd, SPYING);
    const writer = await open(join(cwd, 'in'), 'w');
    await writer.write('[1]');
    await writer.close();
    await until({ stdout: expect.stringContaining('open out\n') });
    child.kill('SIGINT');
    await until({ exit: [null, 'SIGINT'] });
  });
});
