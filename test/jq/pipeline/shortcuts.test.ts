import { expect, test } from 'vitest';
import { scaled } from '../../support/counts.js';
import { withEachEngine } from '../../support/engines.js';
import { jq } from '../../support/query.js';
import { jqGenerator, SEED } from '../generator.js';

const NONE = { prunes: false, copies: false, splits: false };
const ALL = { prunes: true, copies: true, splits: true };

withEachEngine(() => {
  test('each shortcut gives the same output and errors as none', () => {
    const { program, input, pick, fill } = jqGenerator(SEED, ['.a', '.b', 'length']);
    const shapes = ['select(E)', '.[] | E', '.a[]? | E', '.a[] | select(E)', '.a.b[]', '.a', '.', 'map(E)', 'P | E'];
    const path = () => pick(['.a', '.b', '.c', '.a.b', '.b.a', '.a.a', '.a[0]', '.a.b.c', '(.a, .b.c)']);
    const change = () =>
      fill(
        pick([
          `del(${path()})`,
          `${path()} ${pick(['=', '|=', '+=', '//='])} E`,
          `${path()} |= empty`,
          '. + {b: E, d: 1}',
          'select(E)',
        ]),
      );
    const edit = () =>
      pick([
        `${change()} | ${change()} | ${change()}`,
        change(),
        `.[]? | ${change()}`,
        `if ${path()} then ${change()} end`,
      ]);
    const respell = (json) => json.replaceAll(',', ', ').replaceAll('"a"', pick(['"a"', '"\\u0061"']));
    const counts = { output: 0, errors: 0 };
    for (let i = 0; i < scaled(10_000); i++) {
      const feeding = pick([{}, {}, {}, { slurps: true }, { isNullInput: true }]);
      const body = pick([
        () => program(pick([1, 2])),
        () => fill(pick(shapes)),
        edit,
        edit,
        () => fill('select(E and E) | E'),
      ])();
      const text = feeding.isNullInput ? `inputs | ${body}` : body;
      const documents = Array.from({ length: 4 }, () => respell(input())).join(pick(['\n', '\r\n', ' \n\n']));
      const style = pick([{}, {}, { indent: '  ', sortKeys: true }, { raw: true }, { ascii: true, raw: true }]);
      const expected = jq(text, documents, { ...feeding, style, shortcuts: NONE });
      const shortcuts = pick([ALL, ALL, ...Object.keys(ALL).map((name) => ({ ...NONE, [name]: true }))]);
      const options = {
        ...feeding,
        style,
        shortcuts,
        sizes: [pick([3, 17, 9999])],
        holdBytes: pick([undefined, 0, 20]),
      };
      expect(jq(text, documents, options), JSON.stringify([text, documents, options])).toEqual(expected);
      if (expected.output) counts.output++;
      if (expected.errors.length > 0) counts.errors++;
    }
    expect(Math.min(counts.output, counts.errors)).toBeGreaterThan(scaled(10_000) / 10);
  });

  test('records that are only sorted, grouped and picked come out the same from their text', () => {
    const { input, pick, fill } = jqGenerator(SEED, ['.a', '.b', 'length']);
    const key = () => pick(['.a', '.b', '.a?', '.a?.b?', '.a?, .b?', '.n?', '.n?', 'length', 'E']);
    const step = () =>
      pick([
        ...['sort_by', 'group_by', 'unique_by', 'min_by', 'max_by', 'select'].map((name) => () => `${name}(${key()})`),
        () => pick(['.', '.[]', '.[]?', '.[0]', '.[-1]', '.[9]', '.[1:]', '.[:2]', 'reverse', 'first', 'last']),
        () => pick([`map(${step()})`, `[${step()}]`, `(${step()}, ${step()})`, `limit(2; ${step()})`]),
      ])();
    const pad = () => pick(['', '', ' '.repeat(100)]);
    const record = () =>
      `{"a": ${input()},${pad()} "n": ${pick([1, 2, '2.0'])},${pad()} ${pick(['"b"', '"a"'])}: "é\x7f", "9": 1e2}`;
    let copied = 0;
    for (let i = 0; i < scaled(10_000); i++) {
      const text = fill(Array.from({ length: pick([1, 2, 2, 3]) }, step).join(' | '));
      const documents = Array.from({ length: pick([0, 4, 4]) }, () => pick([record, record, record, input])()).join(
        '\n',
      );
      const style = pick([{}, { indent: '  ', sortKeys: true }, { raw: true }, { ascii: true }, { isSequence: true }]);
      const options = { slurps: true, style, sizes: [pick([17, 9999])], holdBytes: pick([undefined, 0]) };
      const expected = jq(text, documents, { ...options, shortcuts: NONE });
      expect(jq(text, documents, options), JSON.stringify([text, documents, options])).toEqual(expected);
      if (expected.output.includes('1e2')) copied++;
    }
    expect(copied).toBeGreaterThan(scaled(10_000) / 10);
  });

  test('grouped records are written in parts, whatever the limit on a value', () => {
    const text = Array.from(
      { length: scaled(12_000, 12) },
      (_, i) => `{"k": ${i % 3}, "a": "${'é'.repeat(i % 90)}"}\n`,
    ).join('');
    for (const style of [{}, { indent: '\t', sortKeys: true }, { ending: '' }]) {
      const { output, error } = jq('group_by(.k), [reverse]', text, { slurps: true, maxBytes: 1000, style });
      expect(error).toBeUndefined();
      expect(output === jq('group_by(.k), [reverse]', text, { slurps: true, style, shortcuts: NONE }).output).toBe(
        true,
      );
    }
  });

  test.each([
    ['.', '{"a":3,"b":[1.50,1e2,NaN,-0,"\\u007f/é\\ud800"],"1":{"x":2}}'],
    ['select(.a == 3) | .["1"]', '{"x":2}'],
    ['.[]', '3\n[1.50,1e2,NaN,-0,"\\u007f/é\\ud800"]\n{"x":2}'],
    ['del(.a, .b) | .a = 0', '{"1":{"x":2},"a":0}'],
    ['del(.["1"].x, .b)', '{"a":3,"1":{}}'],
    ['.a + 1, .b[0]', '4\n1.50'],
  ])('%s sees the last of a repeated key, and keeps spellings', (program, output) => {
    const text = '{"a": 1, "b": [1.50, 1e2, NaN, -0, "\x7f\\/\\u00e9\\ud800"], "a": 3, "1": {"x": 1, "x": 2}}\n';
    for (const options of [{}, { shortcuts: NONE }, { holdBytes: 10 }])
      expect(jq(program, text, options)).toEqual({ output: `${output}\n`, errors: [] });
  });

  test('a key with quotes and backslashes is cut out whole', () => {
    const text = `${String.raw`{"x": "\\", "a\"\\" : "\"" , "" :1 }`}\n`;
    expect(jq(String.raw`del(.["a\"\\"]), del(.[""]), del(.x)`, text).output).toBe(
      String.raw`{"x":"\\","":1}
{"x":"\\","a\"\\":"\""}
{"a\"\\":"\"","":1}
`,
    );
  });

  const streamed = { holdBytes: 0, sizes: [1 << 10] };
  const rows = `${'{"id": 1},'.repeat(scaled(40_000, 100))} {"id": 2}`;

  test('the elements of a large document come out before a late error', () => {
    const { output, error } = jq('.rows[] | select(.id == 2)', `{"rows": [${rows}], "late" 1}`, streamed);
    expect(output).toBe('{"id":2}\n');
    expect(error).toContain("Expecting ':' delimiter");
  });

  test('in a large document, to repeat a key of the path is an error', () => {
    expect(jq('.rows[] | empty', `{"rows": [${rows}], "rows": []}`, streamed).error).toContain('Repeated key "rows"');
  });

  test.each([
    ['.missing[]', '1: "Cannot iterate over null (null)"'],
    ['.n[]', '1: "Cannot iterate over number (5)"'],
    ['.rows.a[]', '1: "Cannot index array with string (\\"a\\")"'],
    ['.rows[] | error', '1: {"id":1}'],
  ])("%s gives jq's one error for a large document, and goes on with the next", (program, error) => {
    const text = `{"n": 5, "rows": [${rows}]}\n{"missing": [], "n": [], "rows": {"a": []}}`;
    expect(jq(program, text, streamed).errors[0]).toBe(error);
    expect(jq(program, text, streamed)).toEqual(jq(program, text, { shortcuts: NONE }));
  });

  test.each(['.', '.rows', '.text'])('%s is written in parts', (program) => {
    const text = `{"rows": [${Array(8).fill(rows)}], "text": "${'é\\n\x7f'.repeat(9000)}"}\n{"rows": 1}`;
    for (const style of [{}, { raw: true, indent: '\t' }]) {
      // Each value is larger than `maxBytes`, so it cannot have been held.
      const { output, error } = jq(program, text, { ...streamed, maxBytes: 20_000, style });
      expect(error).toBeUndefined();
      expect(output === jq(program, text, { style, shortcuts: NONE }).output).toBe(true);
    }
  });
});
