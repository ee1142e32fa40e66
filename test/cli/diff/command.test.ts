import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pyjson, workspaces } from '../../support/command.js';

const workspace = workspaces();

test('the status is that of diff, and a path is one that query takes', () => {
  const { call } = workspace({
    a: '{"users": [{"id": 1, "e-mail": "x"}, {"id": 12345678901234567890, "pay": 1.10}]}',
    same: gzipSync('{"users":[{"e-mail":"\\u0078","id":1.0},\n{"id":12345678901234567890,"pay":1.1}]}'),
    b: '{"users": [{"id": 12345678901234567890, "pay": 1.20}, {"id": 1, "e-mail": "y"}]}',
  });
  expect(call('diff', 'a', 'same')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const paths = ["$.users[?@.id == 1]['e-mail']", '$.users[?@.id == 12345678901234567890].pay'];
  const stdout = `~ ${paths[0]}: "x" -> "y"\n~ ${paths[1]}: 1.10 -> 1.20\n`;
  expect(call('diff', '--key', 'id', 'a', 'b')).toMatchObject({ status: 1, stdout, stderr: '' });
  expect(paths.map((path) => call('query', path, 'b').stdout)).toEqual(['"y"\n', '1.20\n']);
});

test('it takes the input that query takes, and colours on request', () => {
  const { cwd } = workspace({ a: "{'n': True, 'at': 1}\nstarted\n" });
  const words = ['diff', '--from', 'python', '--json-lines', '--skip-invalid', '--ignore', '.at', 'a', '-'];
  expect(pyjson(words, "{'n': None, 'at': 2}", { cwd, env: { FORCE_COLOR: '1' } })).toMatchObject({
    status: 1,
    stdout: '\x1b[33m~ line 1: $.n:\x1b[0m \x1b[31mtrue\x1b[0m -> \x1b[32mnull\x1b[0m\n',
    stderr: 'pyjson: skipped 1 invalid line at a:2\n',
  });
});

test('a key that matched nothing is pointed out', () => {
  const { call } = workspace({ a: '[{"id": 1}]', b: '[{"id": 2}]' });
  expect(call('diff', '--key', 'ID', 'a', 'b')).toMatchObject({ status: 1, stderr: expect.stringContaining('"ID"') });
});

test.each([
  [['a'], 'it takes two files'],
  [['a', 'none'], "'none'"],
  [['a', 'cut'], 'cut:1:4'],
  [['--key', 'id', 'a', 'twice'], 'Cannot match records by "id": line 2 of twice repeats @.id == 1'],
  [['--schema', 'schema', 'a', 'a'], 'a:1:1: $'],
])('%j is trouble', (words, message) => {
  const { call } = workspace({
    a: '{"id": 1}',
    cut: '[1,',
    twice: '{"id": 1}\n{"id": 1}',
    schema: '{"type": "array"}',
  });
  expect(call('diff', ...words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('a file with the name of a verb is still formatted', () => {
  const { call, read } = workspace({ diff: '[ 1 ]', patch: '[ 2 ]' });
  expect(call('diff', '--compact').stdout).toBe('[1]\n');
  expect(call('patch', 'out', '--compact').status).toBe(0);
  expect(read('out')).toBe('[2]\n');
});
