import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pyjson } from '../support/command.js';
import { scratchFolders } from '../support/data.js';

const folder = scratchFolders();
const TEXT = '{"rows": [{"n": 1.50, "s": "a"},\n {"n": 12345678901234567890,\n "s": "b"}, {"n": 0}]}';

test.each([
  [['$.rows[?@.n > 1]', '--compact'], '{"n":1.5,"s":"a"}\n{"n":12345678901234567890,"s":"b"}\n'],
  [['$..n', '--raw-numbers'], '1.50\n12345678901234567890\n0\n'],
  [['$.rows[-2,0].s', '-r', '--required'], 'a\nb\n'],
  [['$.rows[-1]', '--indent', '1'], '{\n "n": 0\n}\n'],
  [['$..absent'], ''],
  [['$.rows[1:].s', '--paths'], expect.stringMatching(/^\$\.rows\[1:\]\.s +string +1 /)],
])('--select %j', (words, stdout) => {
  expect(pyjson(['--select', ...words], TEXT)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test('--select with --paths refuses an empty input, unless it is a sequence', () => {
  const words = ['--select', '$.a', '--paths'];
  expect(pyjson(words, '')).toMatchObject({ status: 1, stderr: expect.stringContaining('The input is empty') });
  expect(pyjson([...words, '--json-lines'], '')).toMatchObject({ status: 0, stdout: '' });
});

test('a path applies to each of JSON Lines', () => {
  expect(pyjson(['--json-lines', '--select', '$[-1]'], '[1, 2]\n[]\n[3]').stdout).toBe('2\n3\n');
});

test.each([[['$.rows[*].s']], [['$.rows[-1].s']], [['$.rows[*].s', '--check']]])(
  '--required names what is absent: %j',
  (words) => {
    const { status, stdout, stderr } = pyjson(['--required', '--select', ...words], TEXT);
    expect(status).toBe(1);
    expect(stdout).toBe('');
    expect(stderr).toContain('Required key "s" is not in $.rows[2], which has "n": line 3 column 13');
  },
);

test('--schema checks only what a filter selects, at its place in the input', () => {
  const cwd = folder();
  writeFileSync(join(cwd, 's.json'), '{"properties": {"n": {"maximum": 1}}}');
  const { stderr } = pyjson(['--check', '--schema', 's.json', '--select', "$..[?@.s == 'b']"], TEXT, { cwd });
  expect(stderr).toBe('<stdin>:2:8: $.rows[1].n: must be <= 1\n');
});

test.each([
  ['--json-stream', '[1,\n2][3] [4]'],
  ['--from=jsonc', '[[1, 2 /* last */], [3], [4,],]'],
])('a path with an index from the end works with %s', (flag, text) => {
  const path = flag === '--json-stream' ? '$[-1]' : '$[*][-1]';
  expect(pyjson([flag, '--select', path], text).stdout).toBe('2\n3\n4\n');
});
