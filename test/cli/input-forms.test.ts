import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, pyjson, workspaces } from '../support/command.js';

test.each([
  ['--json-stream --compact', '{"n":1}{\n "n": 2.0\n}3', '{"n":1}\n{"n":2.0}\n3\n'],
  ['--json-stream --select $.n -r', '\x1e{"n":"a"}\n\x1e{"n":\n"b"}\n', 'a\nb\n'],
  ['--json-stream --paths', '[1][2]', '$     array    2  100.0%  [1]\n$[*]  integer  2   33.3%  1\n'],
  ['--json-stream --select $..n --compact', '{"a":{"n":[\n1]}}{"n":2}', '[1]\n2\n'],
  ['--json-stream', '', ''],
  ['--from jsonc --compact', '// a\n{"b": [1, /* é */],}', '{"b":[1]}\n'],
  ['--from jsonc --json-lines --compact', '// a\n[1,] // b\n2', '[1]\n2\n'],
])('%s', (flags, input, stdout) => {
  expect(pyjson(flags.split(' '), input)).toMatchObject({ status: 0, stdout });
});

test.each([
  [[], '{}{}', '--json-stream'],
  [['--json-lines'], '{\n}', '--json-stream'],
  [[], '[1,]', '--from jsonc'],
  [[], '// a\n1', '--from jsonc'],
])('after %j, the hint for %j names %s, which works', (flags, input, advice) => {
  expect(pyjson(flags, input).stderr).toMatch(new RegExp(`hint: .* ${advice}\\.`));
  expect(pyjson(advice.split(' '), input).status).toBe(0);
});

const workspace = workspaces();

test.each([
  ['--in-place a', '[1] // b', 'JSON has no comments. Remove the comment, or pass --from jsonc without --in-place.'],
  ['--schema a', '{}{}', 'This is a sequence of documents.'],
  ['--schema a', Buffer.from('"é"', 'latin1'), undefined],
  ['a.json.xz', Buffer.from('fd377a585a00', 'hex'), 'Run xz -dc FILE | pyjson'],
  ['a.json.bz2', 'BZh91AY&SY', 'Run bzip2 -dc FILE | pyjson'],
  [
    'a.tar.gz',
    gzipSync('data/\0\0'),
    'By its name this is a tar archive. Extract the file first: tar -xOf FILE | pyjson',
  ],
])('the hint for %s names no flag that would fail (%#)', (line, content, hint) => {
  const words = line.split(' ');
  const { stderr } = workspace({ [words.at(-1)]: content }).call(...words);
  expect(stderr).toContain(`${words.at(-1)}:1:`);
  expect(/^hint: (.*)/m.exec(stderr)?.[1]).toBe(hint);
});

test.each(['--json-lines --json-stream', '--json-stream --from python', '--from jsonc --in-place a.json'])(
  '%s is refused',
  (flags) =>
    expect(pyjson(flags.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining('not allowed') }),
);

test('a document from a pipe is written as soon as it is complete', async () => {
  const child = spawn(process.execPath, [BIN, '--json-stream', '--compact'], { env: { NO_COLOR: '1' } });
  child.stdin.write('{"n": 1}');
  expect(`${await once(child.stdout, 'data')}`).toBe('{"n":1}\n');
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
});
