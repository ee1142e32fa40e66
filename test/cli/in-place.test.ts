import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { workspaces } from '../support/command.js';

const workspace = workspaces();
const long = `[${'1,'.repeat(400_000)}1]`;

test('each file is reformatted, and a bad or missing one stops nothing', () => {
  const files = { bad: '[1,]', early: '[ 1]\n', late: `${long.slice(0, -1)} ]\n`, grows: long, shrinks: `${long}\n\n` };
  const { cwd, call, read } = workspace(files);
  const { status, stdout, stderr } = call('--in-place', '--compact', 'missing', ...Object.keys(files));
  expect(status).toBe(2);
  expect(stdout).toBe('');
  expect(stderr).toMatch(/'missing'.*bad:1:3/s);
  expect(read('bad')).toBe('[1,]');
  expect(read('early')).toBe('[1]\n');
  expect(['late', 'grows', 'shrinks'].filter((name) => read(name) !== `${long}\n`)).toEqual([]);
  expect(readdirSync(cwd)).toHaveLength(5);
});

test('a file that would not change is not written, and neither is its folder', () => {
  const { cwd, call } = workspace({ 'a.json': `${long}\n` });
  const versions = () => [cwd, join(cwd, 'a.json')].map((path) => statSync(path, { bigint: true }).ctimeNs);
  const before = versions();
  expect(call('--in-place', '--compact', 'a.json').status).toBe(0);
  expect(versions()).toEqual(before);
});

test.each([
  ['--compact', '{"a":1}\n[2]\n'],
  ['--no-indent', '{"a": 1}\n[2]\n'],
])('JSON Lines stay JSON Lines with %s', (layout, lines) => {
  const { call, read } = workspace({ 'a.jsonl': '{"a" :1}\n\n[ 2]' });
  expect(call('--in-place', '--json-lines', layout, 'a.jsonl').status).toBe(0);
  expect(read('a.jsonl')).toBe(lines);
});

test('an error without a place names its file', () => {
  const { call } = workspace({ 'a.py': '[1]', 'b.py': '{1}' });
  expect(call('--in-place', '--from', 'python', 'a.py', 'b.py').stderr).toMatch(/^pyjson: b\.py: Object of type Set/);
});

test.each([
  ['--in-place', /needs files/],
  ['--in-place a -', /needs files/],
  ['--in-place --select $.a a', /not allowed with argument --in-place/],
  ['-r --in-place a', /not allowed with argument --raw-output/],
  ['--check --in-place a', /not allowed with argument --check/],
  ['--in-place --json-lines a', /needs --compact or --no-indent/],
  ['--in-place --json-lines --indent 0 a', /needs --compact or --no-indent/],
  ['--paths a b', /takes one file/],
  ['a b c', /use --in-place/],
])('%s is refused', (line, message) => {
  expect(() => parseArguments(line.split(' '))).toThrow(message);
});

test('--in is still --indent', () => {
  expect(parseArguments(['--in', '2', 'a'])).toMatchObject({ action: 'format', encode: { indent: 2 }, files: ['a'] });
});
