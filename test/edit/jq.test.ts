// The engine of `pyjson jq --in-place`.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseText } from '../../src/decode/engine.js';
import { Computed } from '../../src/edit/computed.js';
import { edit } from '../../src/edit/index.js';
import { isJsonLines, LinesEditor } from '../../src/edit/lines/edit-lines.js';
import { prepareLines } from '../../src/edit/lines/prepare-lines.js';
import { Spool } from '../../src/io/node/spool.js';
import { runAsync } from '../../src/io/steps.js';
import { toJson, valueSettings } from '../../src/jq/engine.js';
import { JQ_VALUES, Rewriter } from '../../src/jq/pipeline/rewriter.js';
import { scratchFolders } from '../support/data.js';
import { document, sample } from '../support/documents.js';

const folder = scratchFolders();
const rewriterOf = (program) => new Rewriter(program, {}, false, {});
const edited = (text, rewriter) => edit(text, new Computed((value) => rewriter.results(value, '')[0], JQ_VALUES));

const NUMBERS = '[1.10, 1E3, -0, 1e400, 0.0000001, 12345678901234567890, NaN, 0.5]';

test.each([
  [NUMBERS, '. + [1]', NUMBERS.replace(']', ', 1]')],
  [NUMBERS, '[.]', `[${NUMBERS}]`],
  [NUMBERS, 'to_entries | map(.value)', NUMBERS],
  ['{"a": 1.10, "b": NaN}', '.c = .a | .d = .b', '{"a": 1.10, "b": NaN, "c": 1.10, "d": NaN}'],
  ['[1.5, 1.0, 0]', '[.[0] * 2, (.[1] | floor), 2.50]', '[3, 1, 2.50]'],
  [
    '[]',
    '[nan, infinite, 1e16 * 1.5, 1 / 1e5, 0 * -1.5]',
    '[null, 1.7976931348623157e+308, 15000000000000000, 1e-05, -0]',
  ],
  ['{"a": 0.10000000000000000001}', '.a = 0.1', '{"a": 0.1}'],
  ['{\n "10": 1, // ten\n "9": 2 // nine\n}', '{"9", "10"}', '{\n "9": 2, // nine\n "10": 1 // ten\n}'],
  ['[\n {"n": 2}, // b\n {"n": 1} // a\n]', 'sort_by(.n)', '[\n {"n": 1}, // a\n {"n": 2} // b\n]'],
  ['[\n {"n": 2}, // b\n {"n": 1} // a\n]', '.[].n += 1', '[\n {"n": 3}, // b\n {"n": 2} // a\n]'],
])('%j with %s', (text, program, expected) => {
  expect(edited(text, rewriterOf(program))).toBe(expected);
});

test.each([
  '[., .]',
  'walk(if type == "array" then reverse end)',
  'walk(if type == "object" then to_entries | reverse | from_entries end)',
  '(.. | numbers) |= . + 1',
  'del(.. | strings)',
  '[..] | .[1:] + .[:1]',
])('the text reads back as the result of %s', (program) => {
  const rewriter = rewriterOf(program);
  const read = (text) => parseText(text, valueSettings());
  // An old number stands for an equal new one, so only their values are compared.
  const normal = (value) => toJson(rewriterOf('walk(if type == "number" then . + 0 end)').results(value, '')[0]);
  for (const text of sample(document, 2000)) {
    expect(normal(read(edited(text, rewriter))), text).toBe(normal(rewriter.results(read(text), '')[0]));
  }
});

function fileWith(content) {
  const path = join(folder(), 'a');
  writeFileSync(path, content);
  return path;
}

async function editLines(path, program, options = {}, meanwhile = () => {}) {
  const rewriter = rewriterOf(program);
  const editor = new LinesEditor((record, lineno) => rewriter.results(record, path, lineno), JQ_VALUES, options);
  const spool = new Spool(dirname(path));
  try {
    const write = await prepareLines(path, editor, spool, {});
    meanwhile();
    await write?.();
  } finally {
    await runAsync(spool.close());
  }
  return readFileSync(path);
}

test.each([
  [
    '{"a":1}\r\n\r\n // c\n { "a" : 2.0 } // d\r\n{"a":1}',
    '(select(.a == 1) | .b) = [1, 2]',
    '{"a":1,"b":[1,2]}\r\n\r\n // c\n { "a" : 2.0 } // d\r\n{"a":1,"b":[1,2]}',
  ],
  ['\ufeff1\n2\n\ufeff3\n1', 'select(. > 1)', '\ufeff2\n\ufeff3\n'],
  ['[1,2]\r\n[3,4]', '.[]', '1\r\n2\r\n3\r\n4'],
  ['1\r2\r', '. + 1', '2\r3\r'],
  ['{}\n', '.a = [range(40)]', `{"a": [${Array.from({ length: 40 }, (_, i) => i).join(', ')}]}\n`],
  ['0\n\n0\n', 'input_line_number', '1\n\n3\n'],
  ['', '1', ''],
])('the lines %j with %s', async (text, program, expected) => {
  expect(`${await editLines(fileWith(text), program)}`).toBe(expected);
});

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.each([
  ['UTF-8', 'é😀', Buffer.from, {}],
  ['UTF-16LE', '\u0a41\u4100', utf16, {}],
  ['UTF-16BE', '\u4100\u0a41', (text) => utf16(text).swap16(), {}],
  ['cp1252', 'é', (text) => Buffer.from(text, 'latin1'), { encoding: 'cp1252' }],
])('%s is kept, over many blocks', async (_, word, encode, options) => {
  const lines = (n) => `["${word.repeat(3000)}", ${n}]\n`.repeat(200);
  expect((await editLines(fileWith(encode(lines(1))), '.[1] += 1', options)).equals(encode(lines(2)))).toBe(true);
});

const GOOD = `"${'x'.repeat(997)}"\n`.repeat(2000);

test.each([
  [`${GOOD}[1, x]\n`, {}, { lineno: 2001, colno: 5, pos: 2_000_004 }],
  [`${GOOD}1 2\n`, {}, { lineno: 2001, code: 'extra-data' }],
  [Buffer.from(`${GOOD}"\xff"\n`, 'latin1'), {}, { lineno: 2001, colno: 2, code: 'encoding' }],
  [`1\n"${'x'.repeat(3e6)}"\n`, { maxBytes: 1000 }, { lineno: 2, code: 'max-bytes' }],
])('a bad line is placed in the file: %#', async (content, options, expected) => {
  await expect(editLines(fileWith(content), '.', options)).rejects.toMatchObject(expected);
});

test('a line that is appended in the meantime is not lost', async () => {
  const path = fileWith('1\n');
  await expect(editLines(path, '2', {}, () => appendFileSync(path, '3\n'))).rejects.toMatchObject({
    code: 'file-changed',
  });
  expect(`${readFileSync(path)}`).toBe('1\n3\n');
});

test.each([
  [true, '{}\n{}'],
  [true, '// c\n\n1 /* c */\r\n\r\nx'],
  [true, `1\n${'\n'.repeat(3e6)}2`],
  [false, '{}\n'],
  [false, '{\n}\n'],
  [false, `{}\n/*${'\n1'.repeat(1e6)}*/\n`],
  [false, ''],
])('isJsonLines is %s: %#', async (expected, text) => {
  expect(await runAsync(isJsonLines(fileWith(text), {}))).toBe(expected);
});
