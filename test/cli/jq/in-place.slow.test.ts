import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';

const workspace = workspaces();

test('each file is edited, and one that fails is left alone', () => {
  const files = {
    'a.json': '{"v": "1", /* c */ "n": 1.10}',
    'bad.json': '{"v": ',
    'list.json': '[]',
    'late.jsonl': '{"v": 1}\n2\n',
    'log.gz': gzipSync('{"v":1}\r\n{"v":"2"}\r\n'),
    'same.json': '{"v": "\\u0032"}',
  };
  const { call, cwd, read } = workspace(files);
  const { ino } = fs.statSync(join(cwd, 'same.json'));
  const { status, stdout, stderr } = call(
    'jq',
    '--in-place',
    '--arg',
    'v',
    '2',
    '.v = $v',
    'none',
    ...Object.keys(files),
  );
  expect([status, stdout]).toEqual([5, '']);
  expect(stderr).toMatch(/'none'.*bad.json:1:7.*\(at list.json\).*\(at late.jsonl:2\).*late.jsonl is left as it was/s);
  expect(read('a.json')).toBe('{"v": "2", /* c */ "n": 1.10}');
  expect(`${gunzipSync(fs.readFileSync(join(cwd, 'log.gz')))}`).toBe('{"v":"2"}\r\n{"v":"2"}\r\n');
  for (const name of ['bad.json', 'list.json', 'late.jsonl']) expect(read(name)).toBe(files[name]);
  expect(fs.statSync(join(cwd, 'same.json')).ino).toBe(ino);
  expect(fs.readdirSync(cwd)).toHaveLength(6);
});

test('-S sorts, and the comments go along', () => {
  const { call, read } = workspace({ a: '{\n "b": {"z": 1.0, "y": 2}, // b\n "a": 0 // a\n}' });
  expect(call('jq', '--in-place', '-S', '.', 'a').status).toBe(0);
  expect(read('a')).toBe('{\n "a": 0, // a\n "b": {"y": 2, "z": 1.0} // b\n}');
});

test.each([
  [['empty', 'a'], 5, 'a: the program gave no results, but a document needs exactly one'],
  [['1, 2', 'a'], 5, 'gave 2 results'],
  [['"no\\n" | halt_error(7)', 'a'], 7, 'no\npyjson: a is left as it was'],
  [['.a |', 'a'], 3, 'jq: error'],
  [['input', 'a'], 2, 'cannot call input'],
  [['.'], 2, 'needs files'],
  [['--skip-invalid', '.', 'a'], 2, 'not allowed with argument --in-place'],
  [['-c', '.', 'a'], 2, 'not allowed with argument --in-place'],
])('%j changes nothing', (words, status, message) => {
  const { call, read } = workspace({ a: '{}' });
  expect(call('jq', '--in-place', ...words)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(read('a')).toBe('{}');
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGKILL'])(
  '%s in a program that never ends leaves the old file',
  async (signal) => {
    // More than is held in memory comes before the last record.
    const text = `${`"${'x'.repeat(1e5)}"\n`.repeat(50)}0\n`;
    const { cwd, read } = workspace({ 'a.jsonl': text });
    const program = 'if . == 0 then debug | until(false; .) else . + "y" end';
    const child = spawn(process.execPath, [BIN, 'jq', '--in-place', program, 'a.jsonl'], { cwd });
    await once(child.stderr, 'data');
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect([read('a.jsonl') === text, fs.readdirSync(cwd)]).toEqual([true, ['a.jsonl']]);
  },
);

test.skipIf(process.platform === 'win32').each([
  [['set', '(.jobs[] | select(.q==1)).ttl', '60'], '{"jobs": [{"q": 1, "ttl": 60}, /* c */ {"q": 2}]}'],
  [['delete', '--max-depth', '9', '.jobs[] | select(.q==1)'], '{"jobs": [/* c */ {"q": 2}]}'],
])('the hint for %j works', (words, expected) => {
  const { call, cwd, read } = workspace({ f: '{"jobs": [{"q": 1}, /* c */ {"q": 2}]}' });
  const { status, stderr } = call(...words, 'f');
  expect(status).toBe(2);
  const [, line] = /Run: pyjson (.*)/.exec(stderr);
  expect(run('sh', ['-c', `"$0" "$1" ${line}`, process.execPath, BIN], { cwd }).stderr).toBe('');
  expect(read('f')).toBe(expected);
});
