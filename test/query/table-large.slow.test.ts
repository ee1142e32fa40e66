// Inputs that are hard on a table, in a heap of 512 MB.
import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../support/command.js';
import { expectSameText } from '../support/same-text.js';

const workspace = workspaces();
const many = (length, make) => Array.from({ length }, (_, i) => make(i));
const quoted = (text) => `"${text.split('"').join('""')}"`;

function convert(text, format) {
  const { cwd } = workspace({ 'in.json': text });
  return run(process.execPath, ['--max-old-space-size=512', BIN, 'query', '.', '--to', format, 'in.json'], { cwd });
}

test.each(['csv', 'table'])('1.5 million lines that each have a new key are refused, as %s', (format) => {
  const { status, stdout, stderr } = convert(many(1.5e6, (i) => `{"k${i}":1}\n`).join(''), format);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('more than 16384 columns: line 16385');
});

test('an array of 100 MB is one cell, with a note', () => {
  const element = '{"id":1234567,"name":"a \\"user\\"","x":1.5}';
  const { stdout, stderr } = convert(`[${`${element},`.repeat(2.4e6)}1]`, 'csv');
  expect(stderr).toContain("use the path '.[]'");
  expectSameText(stdout, `value\r\n"[${`${quoted(element).slice(1, -1)},`.repeat(2.4e6)}1]"\r\n`);
});

test('a string of 55 MB that is full of quotes and escapes', () => {
  const text = `{"s":"${'\\"a\\\\\\n'.repeat(8e6)}"}`;
  expectSameText(convert(text, 'csv').stdout, `s\r\n"${'""a\\\n'.repeat(8e6)}"\r\n`);
  expectSameText(convert(text, 'table').stdout, `s\n-\n${'"a\\\\u000a'.repeat(8e6)}\n`);
});

test('100 rows of 10,000 columns', () => {
  const record = `{${many(10_000, (i) => `"c${i}":${i}`)}}\n`;
  const row = `${many(10_000, (i) => i)}\r\n`;
  expectSameText(convert(record.repeat(100), 'csv').stdout, `${many(10_000, (i) => `c${i}`)}\r\n${row.repeat(100)}`);
});

test('900 levels around 1,000 keys', () => {
  const text = `${'{"a":'.repeat(900)}{${many(1000, (i) => `"k${i}":${i}`)}}${'}'.repeat(900)}`;
  const header = many(1000, (i) => `${'a.'.repeat(900)}k${i}`);
  expectSameText(convert(text, 'csv').stdout, `${header}\r\n${many(1000, (i) => i)}\r\n`);
});
