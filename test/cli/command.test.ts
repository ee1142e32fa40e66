import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatterBase64 } from '../../src/kernel/binaries/formatter.js';
import { BIN, ENV, FLAGS, pyjson, run, workspaces } from '../support/command.js';
import { ROOT } from '../support/data.js';
import { python } from '../support/python.js';

const workspace = workspaces();
const SAMPLE = '{"z":1.0,"7":[-0,1e22,12345678901234567890,NaN,true,null],"é😀\\/":{},"z":[[]],"a":"\x7f"}';

const JSON_TOOL = `
import io, json.tool, os, sys, tempfile
def run(case):
    text, flags, colour = case
    os.environ.update(FORCE_COLOR='1' if colour else '')
    sys.stdin = io.StringIO(text)
    with tempfile.TemporaryDirectory() as folder:
        sys.argv = ['json.tool', *flags, '-', folder + '/out']
        json.tool.main()
        with open(folder + '/out') as out:
            return out.read()
`;

test("writes the bytes of CPython's json.tool, colours included", () => {
  const cases = [
    ...[...FLAGS, ['--indent', '-1'], ['--sort', '--comp']].map((flags) => [SAMPLE, flags, false]),
    [`${SAMPLE}\n[1]\n`, ['--json-lines'], false],
    [SAMPLE, ['--sort-keys'], true],
  ];
  const ours = cases.map(
    ([text, flags, colour]) => pyjson(flags, text, { env: { FORCE_COLOR: colour ? '1' : '' } }).stdout,
  );
  expect(ours).toEqual(python(JSON_TOOL, cases));
});

test('NO_COLOR wins, and an outfile is never coloured', () => {
  const { cwd, read } = workspace({});
  expect(pyjson([], '1', { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).toBe('1\n');
  pyjson(['-', 'out.json'], '1', { cwd, env: { FORCE_COLOR: '1' } });
  expect(read('out.json')).toBe('1\n');
});

test('help and version', () => {
  expect(pyjson(['-h'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--sort-keys') });
  expect(pyjson(['--version']).stdout).toBe(`${JSON.parse(readFileSync(join(ROOT, 'package.json'))).version}\n`);
});

test('a small file needs only the first file of code, which stays small', () => {
  const { cwd } = workspace({
    'a.json': '{"a": [1.50]}',
    'spy.cjs': "process.on('exit', () => console.log(Object.keys(require.cache).length))",
  });
  expect(run(process.execPath, ['-r', './spy.cjs', BIN, '--compact', 'a.json'], { cwd }).stdout).toBe(
    '{"a":[1.5]}\n2\n',
  );
  // The formatter's binary is one string, which costs next to nothing to parse.
  expect(readFileSync(BIN).length - formatterBase64().length).toBeLessThan(85_000);
  expect(formatterBase64().length).toBeLessThan(17_000);
});

test('infile may equal outfile, and may be in a code page', () => {
  const { call, read } = workspace({ 'a.json': Buffer.from('["\x80"]', 'latin1') });
  expect(call('--encoding', 'cp1252', '--compact', 'a.json', 'a.json').status).toBe(0);
  expect(read('a.json')).toBe('["\\u20ac"]\n');
});

test('invalid input: status 1, no output, the outfile untouched, and a report', () => {
  const { cwd, call, read } = workspace({ 'bad.json': `[${'1,'.repeat(500_000)}\n\t"日本", None]`, 'out.json': 'old' });
  const stderr = [
    'Expecting value: line 2 column 8 (char 1000009)',
    'bad.json:2:8',
    '   "日本", None]',
    '           ^',
    'hint: Single quotes, True, False and None are Python, not JSON. Read it with --from python.\n',
  ].join('\n');
  expect(call('bad.json')).toMatchObject({ status: 1, stdout: '', stderr });
  expect(call('bad.json', 'out.json').status).toBe(1);
  expect(read('out.json')).toBe('old');
  expect(readdirSync(cwd)).toHaveLength(2);
});

test.each([
  ['1\n2', '--json-stream'],
  [Buffer.from('"\xe9"', 'latin1'), '--encoding'],
  [gzipSync(gzipSync('1')), 'gzip -dc'],
  ['['.repeat(1001), '--max-depth'],
  ['1'.repeat(4301), '--max-int-digits'],
])('hint %# names a flag or a command', (input, flag) => {
  expect(pyjson([], input).stderr.trim().split('\n').at(-1)).toContain(flag);
});

test('limits can be raised', () => {
  const text = `${'['.repeat(1001)}${'1'.repeat(4301)}${']'.repeat(1001)}`;
  expect(pyjson(['--compact', '--max-depth', '1001', '--max-int-digits=0'], text).stdout).toBe(`${text}\n`);
});

test('control characters never reach the terminal', () => {
  const { stderr } = pyjson([], '["\x9b\u202e", \x1b]0;title\x07]');
  expect(stderr).toContain('["\\u009b\\u202e", \\u001b]0;title\\u0007]');
  expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test.each([
  ['--nope'],
  ['--indent'],
  ['--indent', 'x'],
  ['--tab', '--compact'],
  ['--no'],
  ['--tab=1'],
  ['a', 'b', 'c'],
  ['--select', 'rows'],
  ['--encoding', 'klingon'],
  ['--from', 'yaml'],
  ['missing.json'],
  ['.'],
  ['--schema', 'missing.json'],
  ['-', 'missing/out.json'],
])('wrong usage: %s %s', (...words) => {
  const { status, stdout, stderr } = pyjson(words, '1');
  expect(status).toBe(2);
  expect(stdout).toBe('');
  expect(stderr).toContain('pyjson: ');
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a closed pipe is quiet', async () => {
  const { cwd } = workspace({ 'big.json': `[${'1,'.repeat(1e6)}1]` });
  const child = spawn(process.execPath, [BIN, 'big.json'], { cwd, env: ENV });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([readText(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test('--check reports every bad file and writes nothing', () => {
  const { call } = workspace({ 'a.json': '1', 'b.json': '[', 'c.json': '{]' });
  expect(call('--check', 'a.json', 'a.json', 'a.json')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(call('--check', 'b.json', 'c.json', 'a.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/b.json:1:2.*c.json:1:2/s),
  });
});

test('--select and --raw-numbers', () => {
  const text = '{"rows": [{"n": 1.10}, 1E3], "rest": 0}';
  expect(pyjson(['--select', '$.rows[*]', '--compact'], text).stdout).toBe('{"n":1.1}\n1000.0\n');
  expect(pyjson(['--select=$.rows', '--no-indent', '--raw-numbers'], text).stdout).toBe('[{"n": 1.10}, 1E3]\n');
});

test('-r writes the text of a selected string, and all else as JSON', () => {
  const text = String.raw`["a\"\\\n\u0000\u00e9é\ud83d\ude00\ud800", ["é"], "", null]`;
  expect(pyjson(['-r', '--select', '$[*]', '--compact'], text).stdout).toBe(
    'a"\\\n\0éé😀\\ud800\n["\\u00e9"]\n\nnull\n',
  );
  expect(pyjson(['--raw-output'], '"a"', { env: { FORCE_COLOR: '1' } }).stdout).toBe('a\n');
});

test('--help opens with five examples that work', () => {
  const examples = pyjson(['--help'])
    .stdout.split(/examples:\n|\n\n/)[2]
    .split('\n');
  const { cwd, read } = workspace({ 'data.json': '{"rows": [{"total": 101}]}', 'log.jsonl': '{"message": "hi"}\n' });
  const script = `set -e; pyjson() { '${process.execPath}' '${BIN}' "$@"; }\n${examples.join('\n').replace(' -f ', ' ')}`;
  expect(run('sh', ['-c', script], { cwd })).toMatchObject({ status: 0, stdout: expect.stringMatching(/\nhi\n$/) });
  expect(examples).toHaveLength(5);
  expect(read('rows.csv')).toBe('total\r\n101\r\n');
});

test('--from python', () => {
  const from = (text, ...flags) => pyjson(['--from', 'python', '--compact', ...flags], text);
  expect(from("{10: (1.0, None), 9: 'é'}", '--sort-keys').stdout).toBe('{"9":"\\u00e9","10":[1.0,null]}\n');
  expect(from("{'a': True}\r\n\r\n[nan]\r\n", '--json-lines').stdout).toBe('{"a":true}\n[NaN]\n');
  expect(from('1\n[x]', '--json-lines')).toMatchObject({
    status: 1,
    stdout: '1\n',
    stderr: expect.stringContaining('<stdin>:2:2'),
  });
  expect(from("{'s': {1}}")).toMatchObject({
    status: 1,
    stderr: 'pyjson: Object of type Set is not JSON serializable at $.s\n',
  });
});

test('--from python writes every member that json.dumps does', () => {
  const texts = ["{1: 'a', '1': 'b'}", "[{None: 1, 'null': {True: 2, 'true': 3, 1: 4}, 1.5: 5, '1.5': 6}]"];
  const expected = python("run = lambda text: json.dumps(ast.literal_eval(text)) + '\\n'", texts);
  expect(texts.map((text) => pyjson(['--from', 'python', '--no-indent'], text).stdout)).toEqual(expected);
  expect(pyjson(['--from', 'python', '--select', "$['1']"], texts[0]).stdout).toBe('"a"\n"b"\n');
});

test.each([
  [['.'], /'\.' is a directory/],
  [['--schema', '.'], /'\.' is a directory/],
  [['2024'], /no such file.*'2024'\n$/],
  [['--check', 'null'], /no such file.*'null'\n$/],
  [['{"a": 1}'], /no such file.*on standard input/],
])('a file that cannot be read is named: %j', (words, message) => {
  expect(workspace({}).call(...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('--schema prints file:line:col: path: message for each issue', () => {
  const { call } = workspace({
    's.json': '{"required": ["id"], "properties": {"n": {"maximum": 9007199254740992}}}',
    'good.json': '{"id":1.0}',
    'bad.json': '\n{\n "n": 9007199254740993}',
    'rows.jsonl': '{"id": 1}\n{}\n\n {}',
    'bad.py': "# one\n{'id': 1,\n 'n': 1e20}",
  });
  const missing = "$.id: must have required property 'id'\n";
  const tooLarge = '$.n: must be <= 9007199254740992\n';
  expect(call('--schema', 's.json', '--compact', 'good.json')).toMatchObject({ status: 0, stdout: '{"id":1.0}\n' });
  expect(call('--schema', 's.json', 'bad.json')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: `bad.json:2:1: ${missing}bad.json:3:7: ${tooLarge}`,
  });
  expect(call('--schema', 's.json', '--check', '--json-lines', 'rows.jsonl').stderr).toBe(
    `rows.jsonl:2:1: ${missing}rows.jsonl:4:2: ${missing}`,
  );
  expect(call('--schema', 's.json', '--from', 'python', 'bad.py').stderr).toBe(`bad.py:3:7: ${tooLarge}`);
});
