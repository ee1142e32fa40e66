// Other programs read our tables back.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import pg from 'pg';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { describeIf, scratchFolders } from '../support/data.js';
import { sample } from '../support/documents.js';
import { describeWithPython } from '../support/interpreters.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { describeWithProgram } from '../support/programs.js';
import { query } from '../support/query.js';

const TRAPS = [
  '',
  ' ',
  '\t',
  '\\.',
  '\\N',
  "'a",
  "b'",
  '# a',
  '\ufeffa',
  '- item',
  '-12.50',
  'a;b;c',
  'a|b',
  'a,b',
  'NULL',
];
const anyText = fc.string({ unit: fc.constantFrom(...'ab ,;|"\'\t\r\n\\.#-=é😀'), maxLength: 4 });
const text = fc.oneof(fc.constantFrom(...TRAPS), anyText);
// A row of one null is written as `""`, since most readers drop a blank line.
const rowOf = (width) => fc.array(width > 1 ? fc.option(text) : text, { minLength: width, maxLength: width });
const generated = [1, 2, 3].flatMap((width) => sample(fc.array(rowOf(width), { minLength: 1, maxLength: 6 }), 80));
const repeated = TRAPS.flatMap((trap) => [
  [[trap], [trap], ['z']],
  [[trap], [trap], [trap]],
  [
    [trap, 'x'],
    ['y', trap],
    [trap, null],
  ],
]);
const guarded = (cell) => (/^[=+\-@\t\r]/.test(cell) && cell !== '-12.50' ? `'${cell}` : cell);

const CASES = [...repeated, ...generated].flatMap((table, i) =>
  ['csv', 'tsv'].map((format) => {
    const names = ['a', 'b', 'c'].slice(0, table[0].length);
    const records = table.map((row) => Object.fromEntries(row.map((cell, k) => [names[k], cell])));
    const isRaw = i % 2 === 1;
    const lines = records.map((record) => JSON.stringify(record)).join('\n');
    const { output } = query(lines, ['.', '--to', format, ...(isRaw ? ['-r'] : [])]);
    const rows = table.map((row) => row.map((cell) => (isRaw ? cell : guarded(cell))));
    return { format, delimiter: format === 'csv' ? ',' : '\t', output, names, rows };
  }),
);

/** Each table is beside its text, so that a failure shows that. */
function expectRead(tables, expected = ({ names, rows }) => [names, ...rows]) {
  expect(tables).toHaveLength(CASES.length);
  for (const [i, table] of tables.entries())
    expect.soft(table, JSON.stringify(CASES[i].output)).toEqual(expected(CASES[i]));
}

const folder = scratchFolders();

describeIf(hasPostgres, 'PostgreSQL is not installed', 'PostgreSQL', () => {
  let client: pg.Client;
  let file: string;
  beforeAll(async () => {
    const { connection, stop } = await startPostgres();
    // The server may be another user, which can read its own folder.
    file = join(connection.host, 'table.csv');
    client = new pg.Client(connection);
    await client.connect();
    return () => client.end().finally(stop);
  });

  test('COPY reads every value, and tells NULL from the empty string', async () => {
    const tables = [];
    await client.query('CREATE TABLE t (n serial, a text, b text, c text)');
    for (const { output, names, delimiter } of CASES) {
      writeFileSync(file, output, { mode: 0o644 });
      await client.query(`COPY t (${names}) FROM '${file}' (FORMAT csv, HEADER true, DELIMITER '${delimiter}')`);
      const { rows } = await client.query({ text: `SELECT ${names} FROM t ORDER BY n`, rowMode: 'array' });
      tables.push([names, ...rows]);
      await client.query('DELETE FROM t');
    }
    expectRead(tables);
  });
});

describeWithProgram('duckdb', '1', 'DuckDB', () => {
  test('guesses the dialect, reads every value, and tells NULL from the empty string', () => {
    const cwd = folder();
    const input = CASES.map(({ format, output }, i) => {
      writeFileSync(join(cwd, `${i}.${format}`), output);
      const table = `read_csv('${i}.${format}', all_varchar = true, allow_quoted_nulls = false)`;
      return `SELECT coalesce(to_json(list(t)), '[]') FROM ${table} t;`;
    }).join('\n');
    const { stdout, stderr } = run('duckdb', ['-init', '/dev/null', '-list', '-noheader'], { cwd, input });
    expect(stderr).not.toContain('Error');
    const tables = stdout.trim().split('\n').map(JSON.parse);
    expectRead(tables.map((records) => [Object.keys(records[0] ?? {}), ...records.map(Object.values)]));
  });
});

describeWithPython('python3.13', ['pandas'], (python) => {
  test('csv reads every value, and tells None from the empty string', () => {
    const source = `import csv, io
def run(case):
    text = io.StringIO(case['output'], newline='')
    return list(csv.reader(text, delimiter=case['delimiter'], quoting=csv.QUOTE_NOTNULL, strict=True))`;
    expectRead(python(source, CASES));
  });

  test('pandas reads every row and value, though it cannot tell null from the empty string', () => {
    const source = `import io, pandas
def run(case):
    data = io.BytesIO(case['output'].encode())
    frame = pandas.read_csv(data, sep=case['delimiter'], dtype=str, keep_default_na=False)
    return [list(frame.columns), *frame.values.tolist()]`;
    expectRead(python(source, CASES), ({ names, rows }) => [
      names,
      ...rows.map((row) => row.map((cell) => cell ?? '')),
    ]);
  });
});
