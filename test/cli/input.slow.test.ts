// Every use of the command reads its input by the same flags.
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pyjson, workspaces } from '../support/command.js';

const workspace = workspaces();
const { cwd } = workspace({ 'schema.json': '{"properties": {"n": {"type": "integer"}}}' });
const call = (line, input) => pyjson(line.split(' '), input, { cwd });
const SKIPPED = 'pyjson: skipped 1 invalid line at <stdin>:2\n';

test.each([
  ['--paths', '{"n": 1}\n{"n": 2}\n', /^\$ +object +2 .*\n\$\.n +integer +2 /],
  ['--paths --skip-invalid', '{"n": 1}\noops\n{"n": 2}\n', /\n\$\.n +integer +2 /, SKIPPED],
  ['--skip-invalid -c', '{"n": 1.0}\n{"n":\n[2]\n', /^\{"n":1\.0\}\n\[2\]\n$/, SKIPPED],
  ['--json-lines --skip-invalid -c', '1\n[\n2\n', /^1\n2\n$/, SKIPPED],
  ['--select .name', '{"name": 1, "name": 2}', /^1\n2\n$/],
  ['--select .a[] --paths', '{"a": [1]}', /^\$\.a\[\*\] +integer/],
  ['query .n --from python', "{'n': None,\n 'm': 1}\n", /^null\n$/],
  ['query .n --from python', "\n{'n': True}\n{'n': 'x'}", /^true\n"x"\n$/],
  ['query .n --from python', "{'n': 1, 's': 'a\u2028b'}\r\n{'n': 2}\r\n", /^1\n2\n$/],
  ['query .n --from python --skip-invalid', "{'n': 1}\n{'n': {1}}\n{'n': 3}\n", /^1\n3\n$/, SKIPPED],
  ['query .n --schema schema.json --skip-invalid', '{"n": 1}\noops\n{"n": 2}\n', /^1\n2\n$/, SKIPPED],
  ['jq -n [inputs.n] -c --from python --schema schema.json', "{'n': 1}\n{'n': 2}\n", /^\[1,2\]\n$/],
  ['jq .n --from jsonc', '{"n": 1, /* one */}', /^1\n$/],
])('%s reads %j', (line, input, stdout, stderr = '') => {
  expect(call(line, input)).toMatchObject({ status: 0, stdout: expect.stringMatching(stdout), stderr });
});

test.each([
  ['query . -c', '{"n": 1}\n{"n": "x"}\n{"n": 3}\n', 1, '{"n":1}\n', '<stdin>:2:7: $.n: must be integer\n'],
  ['query .rows[] -c', '{"rows": [\n{"n": 1},\n {"n": []}]}', 1, '', '<stdin>:3:8: $.rows[1].n: must be integer\n'],
  ['jq .n', '{"n": 1}\n{"n": "x"}\n{"n": 3}\n', 5, '1\n', '<stdin>:2:7: $.n: must be integer\n'],
])('%s writes nothing from the first issue of a schema on', (line, input, status, stdout, stderr) => {
  expect(call(`${line} --schema schema.json`, input)).toMatchObject({ status, stdout, stderr });
});

test.each([
  ['--json-lines --select $..a', '{"a":1}\n{"a":2} x\n'],
  ['--json-lines --select $.*.a --required', '[{"a":1}]\n[{"a":2}, {}]\n'],
])('under %s, an invalid line gives nothing', (line, input) => {
  expect(call(line, input)).toMatchObject({ status: 1, stdout: '1\n' });
});

test.each(['--check', '--check --json-lines', '-c', '--paths', 'query .n', 'jq .n', '--from python', 'set .n 1 -'])(
  '--no-allow-nan refuses NaN under %s',
  (line) => {
    const input = line.includes('python') ? "{'m': [nan]}\n" : '{"m": [NaN]}\n';
    expect(call(line, input).status).toBe(0);
    const { status, stdout, stderr } = call(`${line} --no-allow-nan`, input);
    expect([status > 0, stdout]).toEqual([true, '']);
    expect(stderr).toContain('NaN and Infinity are not allowed with --no-allow-nan: line 1 column 8');
  },
);

test.each([
  ['', (i) => (i % 3 === 0 ? `{"n": ${i}` : `{"n": ${i}}`)],
  [' --schema schema.json', (i) => (i % 3 === 0 ? 'oops' : `{"n": ${i}}`)],
  [' --from python', (i) => (i % 3 === 0 ? "{'n': " : `{'n': ${i}}`)],
  ['', (i) => (i % 3 === 0 ? '"\xff\xff" x' : '1')],
])('--check --json-lines%s reports the first 100 invalid lines, and counts all', (flags, line) => {
  const input = Buffer.from(Array.from({ length: 450 }, (_, i) => `${line(i + 1)}\r\n`).join(''), 'latin1');
  const { status, stderr } = call(`--check --json-lines${flags}`, input);
  expect(status).toBe(1);
  const lines = [...stderr.matchAll(/^<stdin>:(\d+):/gm)].map((match) => Number(match[1]));
  expect(lines).toEqual(Array.from({ length: 100 }, (_, i) => 3 * i + 3));
  expect(stderr).toMatch(/\npyjson: <stdin> has 150 invalid lines, of which the first 100 are shown\n$/);
});

test.each([
  ['id,name\n1,Ada\n', /hint: This looks like CSV/],
  ['"id";"name"\r\n1;"A;da"\r\n', /hint: This looks like CSV/],
  ['api-1 | {"a": 1}\n', /hint: This line has a prefix/],
  ['2026-01-02T03:04:05Z {"a": 1}\n', /hint: This line has a prefix/],
  ['[2026-01-02 03:04] INFO: {"a": 1}\n', /hint: This line has a prefix/],
  ['Starting up, please wait\nListening, at last\n', /hint: To skip such lines, add --skip-invalid.\n$/],
])('the hint for %j says what the input is', (input, hint) => {
  expect(call('query .a', input).stderr).toMatch(hint);
});

test('standard input cannot be named twice', () => {
  expect(call('query . - -', '1')).toMatchObject({ status: 2, stderr: expect.stringContaining('only once') });
});

test('many inputs to one file give no warning', () => {
  const { call, read } = workspace({ a: '1' });
  expect(call('query', '.', ...Array(12).fill('a'), '--count', '-o', 'out')).toMatchObject({ status: 0, stderr: '' });
  expect(read('out')).toBe('12\n');
});

test.each(['query', 'jq'])('%s refuses to read the file that it appends to', (verb) => {
  const { cwd, read } = workspace({ a: '1\n' });
  const fd = openSync(join(cwd, 'a'), 'a');
  const { status, stderr } = pyjson([verb, '.', 'a'], '', { cwd, stdio: ['pipe', fd, 'pipe'] });
  closeSync(fd);
  expect([status, read('a')]).toEqual([2, '1\n']);
  expect(stderr).toContain('a: input file is output file');
});

test.each([[[]], [['--from', 'python']]])('--in-place %j keeps the digits that a double would lose', (flags) => {
  const { call, read } = workspace({ a: '[0.12345678901234567890123, 1e400, 1e-400, 1.10, 1.00000000000000000000]' });
  expect(call('a', '--no-indent', ...flags).stdout).toBe('[0.12345678901234568, Infinity, 0.0, 1.1, 1.0]\n');
  expect(call('--in-place', '--no-indent', 'a', ...flags).status).toBe(0);
  expect(read('a')).toBe('[0.12345678901234567890123, 1e400, 1e-400, 1.1, 1.0]\n');
});

test('a long Python literal without a final newline is read in linear time', () => {
  const input = `[${'1, '.repeat(400_000)}]`;
  const words = ['query', '.[]', '--count', '--from', 'python'];
  expect(pyjson(words, input, { timeout: 120_000 })).toMatchObject({ status: 0, stdout: '400000\n' });
});
