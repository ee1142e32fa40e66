import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dumps } from '../../src/index.js';
import { sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';
import { python } from '../support/python.js';
import { query } from '../support/query.js';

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
    ['no results', '', [], ''],
    ['no results, with fields', '', ['--fields', 'a,b'], rows('a,b')],
  ])('%s', (_, text, words, expected) => {
    expect(csv(text, ...words).output).toBe(expected);
  });

  test('a string that a spreadsheet would run gets an apostrophe, unless -r is given', () => {
    const text = ['"=1+1"', '"+1"', '"-1"', '"@a,b"', '"\\tx"', '"\\rx"', '"\\u003d"', '-1', '"a="']
      .map((cell) => `{"@k": ${cell}}\n`)
      .join('');
    for (const fields of [[], ['--fields', '@k']]) {
      expect(csv(text, ...fields)).toMatchObject({
        output: rows("'@k", "'=1+1", "'+1", "'-1", `"'@a,b"`, "'\tx", `"'\rx"`, "'=", '-1', 'a='),
        guardedCells: 8,
      });
      expect(csv(text, '-r', ...fields).output).toBe(
        rows('@k', '=1+1', '+1', '-1', '"@a,b"', '\tx', '"\rx"', '=', '-1', 'a='),
      );
    }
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
