import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { text as readText } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, ENV, pyjson, run, workspaces } from '../../support/command.js';
import { sample } from '../../support/documents.js';
import { describeWithProgram } from '../../support/programs.js';
import { query } from '../../support/query.js';

const workspace = workspaces();

function start(words, cwd) {
  const child = spawn(process.execPath, [BIN, 'query', ...words], { cwd, env: ENV });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => {});
  return child;
}

test('every name is an input, compressed or not, and - is standard input', () => {
  const { cwd, read } = workspace({ 'a.json': '{"n": 1.50}', 'b.gz': gzipSync('{"n": 2}\nbad\n{"n": "=3"}\n') });
  const words = ['query', '.', 'a.json', '-', 'b.gz', '--to', 'csv', '--skip-invalid'];
  expect(pyjson(words, '{"m": 0}', { cwd })).toMatchObject({
    status: 0,
    stdout: `n,m\r\n1.50,\r\n,0\r\n2,\r\n"'=3",\r\n`,
    stderr: expect.stringMatching(/^pyjson: skipped 1 invalid line at b.gz:2\npyjson: put ' before 1 cell .*-r.*\n$/),
  });
  expect(read('a.json')).toBe('{"n": 1.50}');
});

test('an error names its file, line and column, and leaves the output file alone', () => {
  const { cwd, call, read } = workspace({ 'a.json': '1', 'b.json': '2\n{"a" 3}\n', 'out.json': 'old' });
  expect(call('query', '.', 'a.json', 'b.json', '-o', 'out.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\nb.json:2:6\n.*--skip-invalid/s),
  });
  expect(read('out.json')).toBe('old');
  expect(readdirSync(cwd)).toHaveLength(3);
  expect(call('query', '.', 'a.json', 'a.json', '--count', '-o', 'a.json').status).toBe(0);
  expect(read('a.json')).toBe('2\n');
});

test('a table of one array comes with a note', () => {
  expect(pyjson(['query', '.', '--to', 'csv'], '[{"a": 1}]').stderr).toContain("use the path '.[]'");
});

test('a file named query is still formatted', () => {
  const { cwd, call } = workspace({ query: '[1.50]' });
  expect(call('query', '--compact').stdout).toBe('[1.5]\n');
  expect(pyjson(['query', '.[0]', '-'], '[2]', { cwd }).stdout).toBe('2\n');
});

test.each([
  [['.name', 'a.json'], 'pyjson query .name a.json'],
  [['.rows[]', 'a.json', 'a.json'], "pyjson query '.rows[]' a.json a.json"],
  [['--sortkeys'], 'did you mean --sort-keys?'],
  [['query', 'a.json'], 'PATH comes before the files'],
  [['query', '.', 'a.json', 'missing'], "'missing'"],
  [['query', '.a | length', 'a.json'], "Run: pyjson jq '.a | length' a.json"],
  [['quer', '.a', 'a.json'], 'did you mean query?'],
  [['query'], 'PATH is missing'],
])('wrong usage: %j', (words, message) => {
  const { call, read } = workspace({ 'a.json': '1' });
  expect(call(...words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(read('a.json')).toBe('1');
});

test.each([
  ['lines', '.a', '{"a": 1}\n{"a": 2}\n{"a"'],
  ['one array', '.[]', '[1, 2, 3'],
])('--limit ends on a pipe that stays open: %s', async (_, path, text) => {
  const child = start([path, '--limit', '2']);
  child.stdin.write(text);
  expect(await Promise.all([readText(child.stdout), once(child, 'exit')])).toEqual(['1\n2\n', [0, null]]);
});

test('from a pipe, each row is written as it comes, and a closed pipe is quiet', async () => {
  const child = start(['.', '--fields', 'a,b', '--to', 'tsv']);
  child.stdin.write('{"a": 1}\n');
  expect(`${await once(child.stdout, 'data')}`).toBe('a\tb\r\n1\t\r\n');
  child.stdout.destroy();
  await once(child.stdout, 'close');
  child.stdin.write('{"a": 2}\n');
  expect(await Promise.all([readText(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test.each([[[]], [['--jitless']]])('the examples that open --help work %j', (nodeFlags) => {
  const examples = /examples:\n(.*?)\n\n/s.exec(pyjson(['query', '--help']).stdout)[1];
  const { cwd, read } = workspace({
    'package.json': '{"name": "a"}',
    'app.log': 'started\n{"level": "error"}\n{"level": "info"}\n',
    'data.json': '{"rows": [{"id": 7, "user": {"name": "Zoë"}, "total": 101}]}',
  });
  const script = `set -e; pyjson() { '${process.execPath}' ${nodeFlags} '${BIN}' "$@"; }\n${examples}`;
  expect(run('sh', ['-c', script], { cwd })).toMatchObject({
    status: 0,
    stdout: '"a"\n{"level":"error"}\n1\n$.rows[0].id = 7\n',
  });
  expect(read('rows.csv')).toBe('id,user.name\r\n7,Zoë\r\n');
});

describeWithProgram('jq', '1.8', 'on the forms that both have, it agrees with jq', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab "\\\n/é😀'), maxLength: 3 });
  const scalar = fc.oneof(text, fc.integer({ min: -3, max: 9 }), fc.constantFrom(null, true, 0.5));
  const record = fc.record({
    n: fc.integer({ min: 0, max: 9 }),
    'my-key': text,
    u: fc.record({ s: text, any: fc.dictionary(text, scalar) }),
    a: fc.array(fc.record({ b: scalar }), { minLength: 1, maxLength: 3 }),
  });
  const input = sample(record, 2000)
    .map((value, i) => `${JSON.stringify(value, null, i % 5 === 0 ? 2 : 0)}\n`)
    .join('')
    .concat('{"n": 1, "n": 7, "my-key": "\\u00e9", "u": {"s": "", "any": {"k": 1, "j": 2, "k": 3}}, "a": [{"b": 1}]}');

  test.each([
    ...['.', '.n', '.a[]', '.a[0].b', '.a[-1]', '.u.any[]', '."my-key"', '.["u"].s', '.a[1:][].b'].map((path) => [
      [path],
      [path],
    ]),
    ...['-c', '-S', '-r'].map((flag) => [
      ['.u[]', flag],
      ['.u[]', flag],
    ]),
    [['.my-key'], ['.["my-key"]']],
    [['.', '--where', '@.n > 4 && @.u.s != "a"'], ['select(.n > 4 and .u.s != "a")']],
    [['.a[]', '--where', '@.b == null || @.b == "é"'], ['.a[] | select(.b == null or .b == "é")']],
    [['.', '--where', 'length(@.a) == 2 && search(@.u.s, "a")'], ['select((.a | length) == 2 and (.u.s | test("a")))']],
    [['.', '--fields', 'u.s,n'], ['pick(.u.s, .n)']],
    [
      ['.a[].b', '--to', 'array'],
      ['-n', '[inputs.a[].b]'],
    ],
    [
      ['.a[]', '--limit', '9'],
      ['-n', 'limit(9; inputs.a[])'],
    ],
  ])('%j', (ours, theirs) => {
    const expected = run('jq', theirs, { input });
    expect(expected.stdout, expected.stderr).not.toBe('');
    expect(query(input, ours).output).toBe(expected.stdout);
  });
});
