import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pyjson, workspaces } from '../../support/command.js';

const workspace = workspaces();

const COMMENTED = `{
  "rate": 12345678901234567.89, // exact
  "steps": [
    {"run": "a"}, // first
    {"run": "b"}, // second
  ],
  "scale": 1.0,
}`;

test('a JSON Patch keeps comments and digits', () => {
  const patch = `[
    {"op": "test", "path": "/rate", "value": 12345678901234567.890},
    {"op": "copy", "from": "/rate", "path": "/old"},
    {"op": "move", "from": "/steps/1", "path": "/steps/0"},
    {"op": "replace", "path": "/steps/1/run", "value": {"9": 1.50, "1": 2}},
    {"op": "replace", "path": "/scale", "value": 2}
  ]`;
  const { call, read } = workspace({ patch, a: COMMENTED });
  expect(call('patch', 'patch', 'a')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(read('a')).toBe(`{
  "rate": 12345678901234567.89, // exact
  "steps": [
    {"run": "b"}, // second
    {"run": {"9": 1.50, "1": 2}}, // first
  ],
  "scale": 2,
  "old": 12345678901234567.89,
}`);
});

test('a merge patch goes to many files, and a bad one stops nothing', () => {
  const names = Array.from({ length: 12 }, (_, i) => `${i}.json`);
  const { call, read } = workspace({
    bad: '{',
    ...Object.fromEntries(names.map((name) => [name, '{"a": 1.0, "b": 1}'])),
  });
  const { status, stderr } = call('patch', '{"b": null, "c": {"d": 1}}', 'bad', ...names);
  expect([status, stderr.includes('bad:1:2'), stderr.includes('Warning')]).toEqual([1, true, false]);
  expect(new Set(names.map(read))).toEqual(new Set(['{"a": 1.0, "c": {"d": 1}}']));
});

test('it applies what diff writes', () => {
  const { call, cwd, read } = workspace({
    a: COMMENTED,
    b: '{"rate": 12345678901234567.88, "steps": [{"run": "b"}], "scale": 1}',
  });
  const { stdout } = call('diff', '--from', 'jsonc', '--to', 'patch', 'a', 'b');
  expect(pyjson(['patch', '-', 'a'], stdout, { cwd }).status).toBe(0);
  expect(read('a')).toBe(COMMENTED.replace('.89', '.88').replace(/.*first\n/, ''));
});

test.each([
  [
    '[{"op": "remove", "path": "/scale"}, {"op": "test", "path": "/rate", "value": 12345678901234567.88}]',
    1,
    'a: Operation 1 (test "/rate") failed: the value is 12345678901234567.89, not 12345678901234567.88',
  ],
  ['[{"op": "test", "op": "remove", "path": "/rate"}]', 2, 'PATCH:1:17'],
  ['empty', 2, 'empty:1:1'],
  ['none', 2, "'none'"],
])('%s leaves the file alone', (patch, status, message) => {
  const { call, cwd, read } = workspace({ a: COMMENTED, empty: '' });
  expect(call('patch', patch, 'a')).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect([read('a'), readdirSync(cwd).length]).toEqual([COMMENTED, 2]);
});
