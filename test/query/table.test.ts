import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dumps } from '../../src/index.js';
import { sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';
import { python } from '../support/python.js';
import { query } from '../support/query.js';
import { styled } from './table-support.js';

const csv = (text, ...words) => query(text, ['.', '--to', 'csv', ...words]);
const rows = (...lines) => lines.map((line) => `${line}\r\n`).join('');

withEachEngine(() => {
  test.each([
    [
      'objects flatten, arrays stay JSON, and numbers keep their spelling',
      '{"id": 12345678901234567890, "u": {"n": 1.50, "t": [1.0, "é"]}, "ok": true}\n{"u": null, "late": {}, "id": -1}',
      [],
      rows('id,u.n,u.t,ok,late', '12345678901234567890,1.50,"[1.0,""é""]",true,', '-1,,,,{}'),
    ],
    [
      'fields give the order',
      '{"a": 1, "b": {"c": "x,y"}}\n{}',
      ['--fields', 'b.c,z,a'],
      rows('b.c,z,a', '"x,y",,1', ',,'),
    ],
    [
      'a field that is an object',
      '{"u": null}\n{"u": {"a": 1, "b": 2}}',
      ['--fields', 'u'],
      rows('u.a,u.b', ',', '1,2'),
    ],
    ['a member that is sometimes an object', '{"u": 1}\n{"u": {"a": 2}}', [], rows('u,u.a', '1,', ',2')],
    ['an object in a column of scalars', '{"u": 1}\n{"u": {"a": 2}}', ['--fields', 'u'], rows('u', '1', '"{""a"":2}"')],
    ['names that would collide', '{"a.b": 1, "a": {"b": 2}, "c.d": 3}', [], rows('"""a.b""",a.b,c.d', '1,2,3')],
    ['results that are no objects', '1\nnull\n[2]', [], rows('value', '1', '""', '[2]')],
    ['sorted columns', '{"b": 1, "a": 2}', ['-S'], rows('a,b', '2,1')],
    ['a repeated key', '{"a": 1, "a": 2}', [], rows('a', '2')],
    [
      'a repeated key that replaces an object',
      '{"a": {"x": 1}, "a": 2, "b": 3, "b": {"y": 4}}',
      [],
      rows('a,b.y', '2,4'),
    ],
    [
      'nothing is left of a replaced object',
      '{"a": {"x": 1, "y": 2}}\n{"a": {"x": 3, "z": 0}, "a": {"x": 4}, "\\u0061": {"y": 5}}',
      [],
      rows('a.x,a.y', '1,2', ',5'),
    ],
    [
      'a repeated key in a cell',
      '[{"x": 1, "x": 2}]\n[{"x": {"x": 1, "y": 2}, "y": 3, "x": 4}, {"x": 5}]',
      [],
      rows('value', '"[{""x"":2}]"', '"[{""x"":4,""y"":3},{""x"":5}]"'),
    ],
    ['sorted keys in a cell', '[{"b": -0, "a": "x y"}]', ['-S'], rows('value', '"[{""a"":""x y"",""b"":-0}]"')],
    ['a key named as the whole result', '{"value": 1, "$": 5}\n2', [], rows('$,value,"""$"""', ',1,5', '2,,')],
    ['names that the guard would make equal', `{"=": 1, "'=": 2}`, [], rows(`"""=""","""'="""`, '1,2')],
    ['a field that is named twice', '{"a": 1, "a_2": 2}', ['--fields', 'a,a,a_2'], rows('a,a_3,a_2', '1,1,2')],
    ['null and the empty string', '{"a": "", "b": null, "": 1}', [], rows('a,b,""', '"",,1')],
    [
      'cells that a reader would misread',
      String.raw`"\\." " " "'a" "#a" "\ufeffa" "a;b" "a|b" "a\tb" "\\.." "a #'"`,
      [],
      rows(
        'value',
        ...['\\.', ' ', "'a", '#a', '\ufeffa', 'a;b', 'a|b', 'a\tb'].map((cell) => `"${cell}"`),
        '\\..',
        "a #'",
      ),
    ],
    [
      'a string that is only a number is no formula',
      '"-12.50" "-1e-5" "\\u002d0" "-1-1" "-01" "-"',
      [],
      rows('value', '-12.50', '-1e-5', '-0', `"'-1-1"`, `"'-01"`, `"'-"`),
    ],
    [
      'escapes, of which a lone surrogate stays one',
      String.raw`"\u00e9\/\ud83d\ude00\uD83D\u0041\udc00\\u0041\ud800"`,
      [],
      rows('value', String.raw`é/😀\ud83dA\udc00\u0041\ud800`),
    ],
    ['no results', '', [], ''],
    ['no results, with fields', '', ['--fields', 'a,b'], rows('a,b')],
  ])('%s', (_, text, words, expected) => {
    expect(csv(text, ...words).output).toBe(expected);
  });

  test('a string that a spreadsheet would run gets an apostrophe, unless -r is given', () => {
    const text = ['"=1+1"', '"+1"', '"-1+"', '"@a,b"', '"\\tx"', '"\\rx"', '"\\u003d"', '-1', '"a="']
      .map((cell) => `{"@k": ${cell}}\n`)
      .join('');
    for (const fields of [[], ['--fields', '@k']]) {
      expect(csv(text, ...fields)).toMatchObject({
        output: rows(...['@k', '=1+1', '+1', '-1+', '@a,b', '\tx', '\rx', '='].map((cell) => `"'${cell}"`), '-1', 'a='),
        guardedCells: 8,
      });
      expect(csv(text, '-r', ...fields).output).toBe(
        rows('@k', '=1+1', '+1', '-1+', '"@a,b"', '"\tx"', '"\rx"', '=', '-1', 'a='),
      );
    }
  });

  test('columns that appear late in the sample are found', () => {
    const usual = '{"a": 1, "n": null, "e": {}, "o": {"x": 1}}\n'.repeat(300);
    const header = (late) => csv(usual + late).output.split('\r\n')[0];
    expect(header('')).toBe('a,n,e,o.x');
    expect(header('{"n": 1}\n{"n": {"y": 1}}')).toBe('a,n,n.y,e,o.x');
    expect(header('{"a": {"y": 1}}\n{"e": {"y": 1}}')).toBe('a,a.y,n,e.y,o.x');
    expect(header('{"o": 1}\n{"o": {"y": 1}}\n{"z": null}')).toBe('a,n,e,o,o.x,o.y,z');
  });

  test('cells hold what the values hold, whatever keys repeat', () => {
    const key = fc.constantFrom('"a"', '"b"', '"\\u0061"');
    const { record } = fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, fc.constantFrom('1', '2', 'null'), tie('record')),
      record: fc
        .array(fc.tuple(key, tie('value')), { maxLength: 4 })
        .map((all) => `{${all.map((pair) => pair.join(':'))}}`),
    }));
    for (const records of sample(fc.array(record, { minLength: 1, maxLength: 4 }), 2000)) {
      for (const text of [records, records.map((one) => `[${one}]`)]) {
        const plain = text.map((one) => JSON.stringify(JSON.parse(one)));
        expect(csv(text.join('\n')).output, `${text}`).toBe(csv(plain.join('\n')).output);
      }
    }
  });

  test('wide and deep objects', () => {
    const keys = Array.from({ length: 2000 }, (_, i) => `k${i}`);
    const values = keys.map((_, i) => i);
    const wide = JSON.stringify(Object.fromEntries(keys.map((key, i) => [key, i])));
    expect(csv(wide).output).toBe(rows(keys, values));
    expect(csv(wide, '--fields', keys.toReversed().join()).output).toBe(rows(keys.toReversed(), values.toReversed()));
    const names = keys.map((key) => 'a.'.repeat(100) + key);
    expect(csv('{"a":'.repeat(100) + wide + '}'.repeat(100)).output).toBe(rows(names, values));
  });

  test("Python's csv module reads the tables back", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab ,;"\'\t\r\n\\é😀'), maxLength: 4 });
    const tables = sample(fc.array(fc.tuple(cell, cell), { minLength: 1 }), 400).flatMap((table) =>
      ['csv', 'tsv'].flatMap((format) => [[], ['--fields', 'a,b.c']].map((fields) => ({ table, format, fields }))),
    );
    const written = tables.map(({ table, format, fields }) => {
      const text = table.map(([a, c]) => `${dumps({ a, b: { c } }, { ensureAscii: false })}\n`).join('');
      return [query(text, ['.', '--to', format, '-r', ...fields]).output, format === 'csv' ? 'excel' : 'excel-tab'];
    });
    const source =
      "import csv, io\nrun = lambda case: list(csv.reader(io.StringIO(case[0], newline=''), case[1], strict=True))";
    expect(python(source, written)).toEqual(tables.map(({ table }) => [['a', 'b.c'], ...table]));
  });
});

test('a member that comes after the header is written is an error, with a hint that works', () => {
  const text = `${`{"id": 1, "u": {"a b": "${'x'.repeat(100_000)}"}}\n`.repeat(170)}{"id": 2, "u": {"late": 3}}\n`;
  const { error, results } = csv(text);
  expect(results).toBe(170);
  expect(error).toMatchObject({
    lineno: 171,
    colno: 1,
    msg: expect.stringContaining('The member u.late has no column'),
  });
  expect(error.hint).toBe(`Name the columns with --fields, as in --fields 'id,u."a b",u.late'`);
  expect(csv(text, '--fields', 'id,u."a b",u.late').output.slice(-8)).toBe('\r\n2,,3\r\n');
});

test.each(['csv', 'table'])('too large a table is refused at once, and nothing is written, as %s', (format) => {
  const write = (text) => query(text, ['.', '--to', format]);
  const lines = Array.from({ length: 20_000 }, (_, i) => `{"k${i}": 1}\n`);
  expect(write(lines.join(''))).toMatchObject({
    output: '',
    error: { lineno: 16_385, msg: 'The table would have more than 16384 columns' },
  });
  const members = Array.from({ length: 50 }, (_, i) => `"k${i}": 1`);
  expect(write(`{"${'x'.repeat(100_000)}": {${members}}}`)).toMatchObject({
    output: '',
    error: { code: 'too-large', msg: expect.stringContaining('a header of more than') },
  });
});

test('on a terminal, and only there, control characters and direction marks are escaped', () => {
  const text = '{"\\u001b": "a\\n\x9b\u202e", "b": ["\x7f"]}';
  const write = (style) => styled(text, ['.', '--to', 'csv'], style).output;
  expect(write({ terminalWidth: 80 })).toBe(rows('\\u001b,b', 'a\\u000a\\u009b\\u202e,"[""\\u007f""]"'));
  expect(write({ colour: true })).toBe(rows('\x1b,b', '"a\n\x9b\u202e","[""\x7f""]"'));
});
