import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { text as readText } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, ENV, pyjson, run, workspaces } from '../../support/command.js';

const workspace = workspaces();

function start(words, cwd) {
  const child = spawn(process.execPath, [BIN, 'jq', ...words], { cwd, env: ENV });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test('integers are exact in the input and in variables, and other numbers keep their spelling', () => {
  const words = ['jq', '-c', '--argjson', 'n', '9007199254740993', '[.id + 1, .price, $n * 2]'];
  expect(pyjson(words, '{"id": 1700000000000000001, "price": 1.50}').stdout).toBe(
    '[1700000000000000002,1.50,18014398509481986]\n',
  );
});

test('a mistake in the program gets a caret and a suggestion', () => {
  expect(pyjson(['jq', '.rows | lenght'])).toMatchObject({
    status: 3,
    stderr:
      'jq: error: lenght/0 is not defined; did you mean length?: line 1 column 9\n  .rows | lenght\n          ^\n',
  });
});

test.each([[['-L', 'lib', '.']], [['import "a" as a; .']], [['include "a"; .']]])(
  'modules are refused: %j',
  (words) => {
    expect(pyjson(['jq', ...words]).stderr).toMatch(/modules are not supported/i);
  },
);

test('an error names the file and line of its record, and the run goes on', () => {
  const { call } = workspace({ 'a.gz': gzipSync('{"a": 1}\n\n{\n"a": "x"}\n{"a": 3}\n') });
  expect(call('jq', '.a + 1', 'a.gz')).toMatchObject({
    stdout: '2\n4\n',
    stderr: 'jq: error (at a.gz:3): string ("x") and number (1) cannot be added\n',
  });
});

test('inputs reads compressed files and other encodings', () => {
  const lines = Array.from({ length: 50_000 }, (_, i) => `{"n": ${i}}\n`).join('');
  const { cwd } = workspace({ 'a.gz': gzipSync(lines), b: Buffer.from('\ufeff{"n": 0.5}\r\n', 'utf16le') });
  const sum = ['jq', '-n', 'reduce inputs as $r (0; . + $r.n)'];
  expect(pyjson([...sum, 'a.gz', 'b', '-'], gzipSync('{"n": 25000}'), { cwd }).stdout).toBe('1250000000.5\n');
  expect(pyjson(['jq', '-n', 'first(inputs).n', 'a.gz'], '', { cwd }).stdout).toBe('0\n');
  const cut = pyjson(sum, gzipSync(lines).subarray(0, 9000));
  expect(cut).toMatchObject({ status: 5, stdout: '', stderr: expect.stringMatching(/gzip.*line \d{4} /) });
});

test('invalid input is never caught by the program', () => {
  expect(pyjson(['jq', '-n', '[try inputs]'], '1 oops 2')).toMatchObject({ status: 5, stdout: '' });
});

test.each([[['.a']], [['-n', 'inputs.a']], [['-R', 'fromjson.a']], [['--stream', '.[1] // empty']]])(
  'from a pipe, %j writes each result at once, and a closed pipe is quiet',
  async (words) => {
    const child = start(words);
    for (const n of [1, 2]) {
      child.stdin.write(`{"a": ${n}}\n`);
      expect(`${await once(child.stdout, 'data')}`).toBe(`${n}\n`);
    }
    child.stdout.destroy();
    await once(child.stdout, 'close');
    child.stdin.write('{"a": 3}\n');
    expect(await Promise.all([readText(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
  },
);

test('endless output ends with its reader', () => {
  expect(run('sh', ['-c', `'${process.execPath}' '${BIN}' jq -n 'repeat(1)' | head -2`]).stdout).toBe('1\n1\n');
});

test('-o replaces a file only if nothing has failed', () => {
  const { cwd, call, read } = workspace({ a: '{"n": 1}\n2\n{"n": 3}\n', out: 'old' });
  expect(call('jq', '.n', 'a', '-o', 'out')).toMatchObject({
    status: 5,
    stderr: expect.stringContaining('left as it was'),
  });
  expect(read('out')).toBe('old');
  expect(call('jq', '-c', '.n?', 'a', '-o', 'a').status).toBe(0);
  expect(read('a')).toBe('1\n3\n');
  expect(call('jq', '-nr', 'range(3e5) | "é\\(.) is long enough"', '-o', 'out.gz').status).toBe(0);
  const written = `${gunzipSync(run('cat', ['out.gz'], { cwd, encoding: 'buffer' }).stdout)}`;
  expect(written === Array.from({ length: 3e5 }, (_, i) => `é${i} is long enough\n`).join('')).toBe(true);
  expect(readdirSync(cwd).sort()).toEqual(['a', 'out', 'out.gz']);
});

test('a signal ends a busy program at once, and leaves no file', async () => {
  const { cwd } = workspace({});
  const child = start(['-n', '(range(1e6) | "some text"), (0 | debug | last(repeat(1)))', '-o', 'out'], cwd);
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(cwd)).toEqual([]);
});

test.each([
  ['csv', 'id,u.n\r\n12345678901234567891,1.50\r\n1,\r\n'],
  ['array', '[{"id":12345678901234567891,"u":{"n":1.50}},{"id":1}]\n'],
])('--to %s works as in query', (format, stdout) => {
  const input = '{"id": 12345678901234567890, "u": {"n": 1.50}}\n{"id": 0}\n';
  expect(pyjson(['jq', '-c', '.id += 1', '--to', format], input)).toMatchObject({ status: 0, stdout });
});

test.each([
  [['query', '.[] | select(.ok)', '-c', 'a'], "pyjson jq '.[] | select(.ok)' -c a"],
  [['query', 'map(.ok)', '--count', 'a'], "pyjson jq 'map(.ok)' a"],
  [['.[] | .ok', 'a'], "pyjson jq '.[] | .ok' a"],
  [['keys', 'a'], 'pyjson jq keys a'],
])('%j is answered with the same call of pyjson jq', (words, hint) => {
  const { call, read } = workspace({ a: '[{"ok": false}]' });
  expect(call(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(`Run: ${hint}\n`) });
  expect(read('a')).toBe('[{"ok": false}]');
});

test('the examples that open --help work', () => {
  const examples = /examples:\n(.*?)\n\n/s.exec(pyjson(['jq', '--help']).stdout)[1];
  const { cwd, read } = workspace({
    'package.json': '{"name": "a"}',
    'app.log': 'started\n{"level": "error", "id": 1}\n',
    'data.json': '{"rows": [{"id": 7, "total": 101}]}',
  });
  const script = `set -e; pyjson() { '${process.execPath}' '${BIN}' "$@"; }\n${examples.replace(/.*--in-place.*/g, '')}`;
  expect(run('sh', ['-c', script], { cwd })).toMatchObject({
    status: 0,
    stdout: 'a\n{"id":1,"ms":null}\n{\n  "error": 1\n}\n',
  });
  expect(read('rows.csv')).toBe('id,total\r\n7,101\r\n');
});
