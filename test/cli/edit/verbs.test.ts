import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, pyjson, run, workspaces } from '../../support/command.js';

const workspace = workspaces();

test('set and delete change a file, and keep its other bytes', () => {
  const tsconfig = '{\r\n\t"compilerOptions": {\r\n\t\t/* Checks */\r\n\t\t"strict": false, // soon\r\n\t},\r\n}';
  const { call, read } = workspace({
    'tsconfig.json': tsconfig,
    'package.json': '{"version": "1", "files": ["a", "b"]}',
  });
  for (const words of [
    ['set', '.compilerOptions.strict', 'true', 'tsconfig.json'],
    ['set', '.version', '"2.0.0"', 'package.json'],
    ['delete', '.files[0]', 'package.json'],
  ]) {
    expect(call(...words)).toMatchObject({ status: 0, stdout: '', stderr: '' });
  }
  expect(read('tsconfig.json')).toBe(tsconfig.replace('false', 'true'));
  expect(read('package.json')).toBe('{"version": "2.0.0", "files": ["b"]}');
});

test.each([
  [['set', '.a.b.c', '-1.50'], '{"z": 0}', '{"z": 0, "a": {"b": {"c": -1.50}}}'],
  [
    ['set', '.a', '{"9": [1E3, -0], "1": 12345678901234567890}'],
    '{"a": 0}',
    '{"a": {"9": [1E3, -0], "1": 12345678901234567890}}',
  ],
  [['set', '.a', '2'], '{"a": 1.0}', '{"a": 2}'],
  [['set', '.a', 'null'], '{"a": 1}', '{"a": null}'],
  [['set', '.["editor.tabSize"]', '2'], '// mine\n', '// mine\n{\n  "editor.tabSize": 2\n}\n'],
  [['set', '.__proto__.a', '1'], '{}', '{"__proto__": {"a": 1}}'],
  [['set', '.[-1]', '3'], '[1, 2]', '[1, 3]'],
  [['set', '.[2]', '3'], '[1, 2]', '[1, 2, 3]'],
  [['set', '$[?@.id > 1].on', 'true'], '[{"id": 1}, {"id": 2}]', '[{"id": 1}, {"id": 2, "on": true}]'],
  [['set', '.[]', '0'], '[1, 2]', '[0, 0]'],
  [['set', '.', '"a"'], '1 // one', '"a" // one'],
  [
    ['set', '--width', '16', '.b', '[[1, 2], [3, 4]]'],
    '{\n "a": 1\n}',
    '{\n "a": 1,\n "b": [\n  [1, 2],\n  [3, 4]\n ]\n}',
  ],
  [['delete', '.[0]'], '[\n 1.0, // a\n 1 // b\n]', '[\n 1 // b\n]'],
  [['delete', '$[0,2,-1]'], '[1, 2, 3, 4]', '[2]'],
  [['delete', '$..a'], '{"a": {"a": 1}, "b": [{"a": null}]}', '{"b": [{}]}'],
])('%j filters %j', (words, input, stdout) => {
  expect(pyjson([...words, '-'], input)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  [
    ['set', '.v', '2.0.0'],
    2,
    `VALUE is not JSON: 2.0.0\nhint: A string needs double quotes, inside the shell's own: '"2.0.0"'`,
  ],
  [['delete', '.none'], 1, 'a.json: no match for .none'],
  [['set', '.n.a', '1'], 1, 'cannot set $.n.a: $.n is a number, not an object'],
  [['set', '.v', '{a: 1}'], 2, 'Keys and strings need double quotes'],
  [['set', '.v', 'True'], 2, 'Write true, false or null in lower case'],
  [['set', '.v', 'NaN'], 2, 'VALUE is not JSON: NaN\nhint: set writes no NaN or Infinity'],
  [['set', '--no-allow-nan', '.v', '[-Infinity]'], 2, 'set writes no NaN or Infinity'],
  [['set', '.v', 'NaNcy'], 2, 'A string needs double quotes'],
  [['set', '.list[2]', '1'], 1, 'cannot set $.list[2]: $.list has a length of 1'],
  [['set', '.list.a', '1'], 1, '$.list is an array, not an object'],
  [['set', '.list[0].a', '1'], 1, '$.list[0] is null, not an object'],
  [['set', '.none[0]', '1'], 1, '$.none does not exist'],
  [['set', '.none[*].a', '1'], 1, 'no match for .none[*].a'],
  [['set', '.n'], 2, 'the following arguments are required: FILE'],
  [['delete', '.'], 2, 'the root cannot be deleted'],
  [['delete', '.n', '--max-depth', '1'], 1, 'Raise the limit with --max-depth'],
])('%j fails, and leaves the file alone', (words, status, message) => {
  const text = '{"n": 1, "list": [null]}';
  const { call, read } = workspace({ 'a.json': text });
  expect(call(...words, 'a.json')).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(read('a.json')).toBe(text);
});

test('--no-allow-nan refuses a NaN that is in the file', () => {
  expect(pyjson(['set', '.[0]', '1', '-'], '[0, NaN]')).toMatchObject({ status: 0, stdout: '[1, NaN]' });
  expect(pyjson(['set', '--no-allow-nan', '.[0]', '1', '-'], '[0, NaN]')).toMatchObject({ status: 1, stdout: '' });
});

test('a hint names no flag that the verbs lack', () => {
  const { status, stderr } = pyjson(['set', '.a', '1', '-'], '{"a": 1}\n{"a": 2}\n');
  expect(status).toBe(1);
  expect(stderr).toMatch(/hint: This is a sequence of documents\.\n$/);
});

test('a file is not written if nothing changed', () => {
  const { call, cwd } = workspace({ 'a.json': '{"a": [1.50, "\\u0061"]}' });
  const { ino, mtimeMs } = fs.statSync(join(cwd, 'a.json'));
  expect(call('set', '.a', '[1.50,"a"]', 'a.json').status).toBe(0);
  expect(fs.statSync(join(cwd, 'a.json'))).toMatchObject({ ino, mtimeMs });
});

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

test('encoding, compression, mode and a link stay', () => {
  const { call, cwd } = workspace({ 'a.json.gz': gzipSync(utf16('["é"]')) });
  const [file, link] = [join(cwd, 'a.json.gz'), join(cwd, 'link')];
  fs.chmodSync(file, 0o640);
  const { mode } = fs.statSync(file);
  fs.symlinkSync(file, link);
  expect(call('set', '.[1]', '"ü"', 'link').stderr).toBe('');
  expect(gunzipSync(fs.readFileSync(file))).toEqual(utf16('["é", "ü"]'));
  expect(fs.statSync(file).mode).toBe(mode);
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
});

test('a filter keeps the encoding too, and decompresses', () => {
  const { stdout } = pyjson(['delete', '.[0]', '-'], gzipSync(utf16('[1, "é"]')), { encoding: 'buffer' });
  expect(stdout).toEqual(utf16('["é"]'));
});

/** Each sends the signal at one stage of the work. A process that survives it says so. */
const INTERRUPTS = {
  'while the change is worked out': `const { keys } = Object;
     Object.keys = (object) => {
       if (object.marked) {
         process.kill(process.pid, 'SIGINT');
         require('node:fs').writeSync(1, 'went on');
       }
       return keys(object);
     };`,
  'while the file is written': `const fs = require('node:fs');
     const { openSync } = fs;
     fs.openSync = (path, ...rest) => {
       if (path.endsWith('.tmp')) process.kill(process.pid, 'SIGINT');
       return openSync(path, ...rest);
     };`,
};

test.skipIf(process.platform === 'win32').each(Object.entries(INTERRUPTS))(
  'Ctrl-C %s leaves the old file, and no other',
  (_, spy) => {
    const { cwd, read } = workspace({ 'a.json': '{"marked": true}', 'spy.cjs': spy });
    const result = run(process.execPath, ['--require', './spy.cjs', BIN, 'set', '.n', '1', 'a.json'], { cwd });
    expect(result).toMatchObject({ signal: 'SIGINT', stdout: '', stderr: '' });
    expect(read('a.json')).toBe('{"marked": true}');
    expect(fs.readdirSync(cwd).sort()).toEqual(['a.json', 'spy.cjs']);
  },
);
