import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { decodeSettings } from '../../src/decode/options.js';
import { dumps, loads, RawNumber } from '../../src/index.js';
import { parseFilter } from '../../src/jsonpath/parser.js';
import { SpanMatcher } from '../../src/query/input/span-matcher.js';
import { PathProgram } from '../../src/query/path-program.js';
import { document, sample } from '../support/documents.js';
import { thrown, withEachEngine } from '../support/engines.js';
import { container, query as modelled } from '../support/jsonpath.js';
import { query } from '../support/query.js';

const sizes = fc.array(fc.constantFrom(1, 7, 60, 9999, 9999), { minLength: 1, maxLength: 3 });
const COMPACT = { separators: [',', ':'], ensureAscii: false };
const raw = (text) => new RawNumber(text);
const lines = (values) => values.map((value) => `${dumps(value, COMPACT)}\n`).join('');

const OPERANDS = ['@', '@.a', '@.b', '@.a.b', '@[0]', '@.a[-1]', 'length(@.a)'];
const VALUES = [
  ...['0', '-0.0', '1', '1.0', '10e-1', '-2.5', '1e400', '9007199254740992', '9007199254740993', '9007199254740992.0'],
  ...['""', '"a"', '"\\u0061"', '"ab"', '"a\\""', '"é"', '"\\u00e9"', '"😀"', '"ｚ"', 'null', 'true', 'false'],
];
const { filter } = fc.letrec((tie) => ({
  comparison: fc
    .tuple(
      fc.constantFrom(...OPERANDS),
      fc.constantFrom('==', '!=', '<', '<=', '>', '>='),
      fc.constantFrom(...VALUES, '@.b'),
      fc.boolean(),
    )
    .map(([a, operator, b, swaps]) => (swaps ? `${b} ${operator} ${a}` : `${a} ${operator} ${b}`)),
  filter: fc.oneof(
    { maxDepth: 3 },
    tie('comparison'),
    fc.constantFrom('@.a', '!@.b', '@..b', "search(@.a, 'b')", '@.*'),
    fc.tuple(tie('filter'), fc.constantFrom('&&', '||'), tie('filter')).map((parts) => parts.join(' ')),
    tie('filter').map((inner) => `!(${inner})`),
  ),
}));
const { record } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, fc.constantFrom(...VALUES, 'NaN', '-Infinity'), tie('record')),
  record: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...VALUES),
    fc.array(tie('value'), { maxLength: 2 }).map((elements) => `[${elements}]`),
    ...Array(3).fill(
      fc
        .array(fc.tuple(fc.constantFrom('a', 'a', 'b', '\\u0062', 'c'), tie('value')), { minLength: 1, maxLength: 3 })
        .map((members) => `{${members.map(([key, value]) => `"${key}": ${value}`)}}`),
    ),
  ),
}));

withEachEngine((isFast) => {
  test('any path gives the values and paths of the model, for documents in a row, held or not', () => {
    const cases = fc.tuple(
      fc.array(container, { maxLength: 3 }),
      modelled,
      sizes,
      fc.constantFrom(null, 1),
      fc.boolean(),
    );
    for (const [values, { text: path, select }, cuts, indent, streams] of sample(cases, 2000, 80)) {
      const text = values.map((value) => dumps(value, { indent })).join(indent ? '' : '\r\n');
      const nodes = values.flatMap(select);
      if (nodes.length > 100) continue;
      const options = { sizes: cuts, holdBytes: streams ? 0 : undefined };
      expect(query(text, [path, '-c'], options).output, `${path} of ${text}`).toBe(
        lines(nodes.map(({ value }) => value)),
      );
      const spelled = nodes.map(({ path: keys, value }) => {
        const steps = keys.map((key) => (key === 'é' ? "['é']" : typeof key === 'number' ? `[${key}]` : `.${key}`));
        return `$${steps.join('')} = ${lines([value])}`;
      });
      expect(query(text, [path, '--with-paths'], options).output, `${path} of ${text}`).toBe(spelled.join(''));
    }
  });

  test('a result is what loads gives, however it is spelled and whichever keys repeat', () => {
    const members = (value) => (value instanceof Map || Array.isArray(value) ? [...value.values()] : []);
    for (const [texts, cuts] of sample(fc.tuple(fc.array(document, { maxLength: 4 }), sizes), 2000, 80)) {
      const text = texts.join('\n');
      const values = texts.map((one) => loads(one, { exact: true, parseInt: raw, parseFloat: raw }));
      const output = (...words) => query(text, ['-c', ...words], { sizes: cuts }).output;
      expect(output('.'), text).toBe(lines(values));
      expect(output('.[][]'), text).toBe(lines(values.flatMap(members).flatMap(members)));
      expect(output('.a'), text).toBe(
        lines(values.filter((value) => value?.has?.('a')).map((value) => value.get('a'))),
      );
      expect(output('.[]', '--to', 'array'), text).toBe(lines([values.flatMap(members)]));
    }
  });

  test('--where keeps what the filter passes when it is given the whole value', () => {
    for (const [texts, where] of sample(
      fc.tuple(fc.array(record, { minLength: 20, maxLength: 20 }), filter),
      2000,
      50,
    )) {
      const { test: passes } = parseFilter(where);
      const expected = query(texts.filter((text) => passes(loads(text))).join('\n'), ['.', '-c']).output;
      expect(query(texts.join('\n'), ['.', '-c', '--where', where]).output, where).toBe(expected);
      expect(query(`[${texts}]`, ['$[0:]', '-c', '--where', where]).output, where).toBe(expected);
    }
  });

  test('the kernel alone finds and tests plain records', () => {
    const [general, built] = [vi.spyOn(SpanMatcher.prototype, 'open'), vi.spyOn(PathProgram.prototype, 'passes')];
    const text = '{"é": [{"n": 1.5, "s": "x"}, {"n": 3}]}\n{"\\u00e9": [{"n": 2, "s": "x"}]}\n';
    const first = '{"é": [0]}\n';
    const words = ['.é[]', '--where', '@.n >= 2 && @.s == "x"', '-c'];
    expect(query(first + text, words, { sizes: [Buffer.byteLength(first), 9999] }).output).toBe('{"n":2,"s":"x"}\n');
    expect(general).toHaveBeenCalledTimes(isFast ? 0 : 3);
    // The program sees the first matches itself, to keep a sample of them.
    expect(built).toHaveBeenCalledTimes(isFast ? 1 : 4);
    vi.restoreAllMocks();
  });

  const RECORD = '{"id": 12345678901234567890, "u": {"n": 1.50, "s": "\\u00e9"}, "t": [1, 2], "a.b": 0, "x y": null}';
  test.each([
    ['u.s,id,u.n', '{"u":{"s":"é","n":1.50},"id":12345678901234567890}'],
    ['absent,u.absent,t.absent', '{}'],
    ['u.n,u', '{"u":{"n":1.50,"s":"é"}}'],
    ['t[1], "a.b", x y, .u.n', '{"t[1]":2,"a.b":0,"x y":null,"u":{"n":1.50}}'],
  ])('--fields %s', (fields, expected) => {
    expect(query(RECORD, ['.', '-c', '--fields', fields]).output).toBe(`${expected}\n`);
  });

  test('a field under a repeated key is that of the last value', () => {
    expect(query('{"u": {"n": 1}, "u": {"s": 2}}\n', ['.', '-c', '--fields', 'u.n,u.s']).output).toBe(
      '{"u":{"s":2}}\n',
    );
  });

  test.each([
    [['.u'], '{\n  "n": 1.50,\n  "s": "é"\n}\n'],
    [['.u.s', '-r'], 'é\n'],
    [['.', '--fields', 't,id', '-cS'], '{"id":12345678901234567890,"t":[1,2]}\n'],
    [['.t[]', '--to', 'array'], '[\n  1,\n  2\n]\n'],
    [['.t[]', '--to', 'array', '--width', '20'], '[1, 2]\n'],
    [['.absent', '--to', 'array'], '[]\n'],
    [['."a.b"', '--with-paths'], "$['a.b'] = 0\n"],
    [['$..*', '--limit', '1'], '12345678901234567890\n'],
    [['.t[]', '--limit', '0'], ''],
  ])('%j', (words, expected) => {
    expect(query(RECORD, words).output).toBe(expected);
  });

  test('a path that --with-paths prints selects that value', () => {
    const text = '{"it\'s": {"\\n\\"\\\\": [{"": 1, "\\ud800": 2}]}}';
    const found = query(text, ['$..*', '--with-paths']).output.trimEnd().split('\n');
    expect(found).toHaveLength(5);
    for (const [path, value] of found.map((line) => line.split(' = '))) {
      expect(query(text, [path, '-c']).output).toBe(`${value}\n`);
    }
  });

  test('what follows the last wanted result is not read', () => {
    for (const path of ['.a', '$..a']) {
      expect(query('{"a": 1}\n{"a": 2}\nbroken', [path, '--limit', '2'])).toMatchObject({
        output: '1\n2\n',
        error: undefined,
      });
    }
  });

  test('a result that is too large to hold is printed as it arrives', () => {
    const large = `{"a":[${'"some text",'.repeat(40_000)}1.0]}`;
    const text = `{"big": ${large}}\n{"big": 2}`;
    const options = { holdBytes: 100, settings: decodeSettings({ maxBytes: 200_000 }) };
    expect(query(text, ['.big', '-c'], options).output).toBe(`${large}\n2\n`);
    expect(query(text, ['.big', '--to', 'array', '-c'], options).output).toBe(`[${large},2]\n`);
    expect(query(text, ['.big', '--with-paths'], options).output).toBe(`$.big = ${large}\n$.big = 2\n`);
    expect(query(text, ['.big', '--count'], options).results).toBe(2);
    expect(query(text, ['.big', '--where', '@.a'], options).error.code).toBe('max-bytes');
  });

  test('in a document too large to hold, to repeat a key of the path is an error', () => {
    const text = `{"rows": [${'{"id": 1, "x": 0, "x": 0},'.repeat(20_000)}\n {"id": 2, "id": 3}]}`;
    expect(query(text, ['.rows[].id']).output).toBe(`${'1\n'.repeat(20_000)}3\n`);
    expect(query(text, ['.rows[].id'], { holdBytes: 100 }).error).toMatchObject({ code: 'duplicate-key', lineno: 2 });
  });
});

test.each([
  [['--where', '.level == "error"'], 'run pyjson jq'],
  [['--where', '@.a +'], 'index 4: expected an operator'],
  [['--fields', 'a,b[]'], "'b[]' is not one member"],
  [['--fields', 'a,'], "'' is not one member"],
  [['--count', '--to', 'csv'], 'not allowed with argument --count'],
  [['--feilds', 'a'], 'did you mean --fields?'],
])('%j is refused', (words, message) => {
  expect(thrown(() => query('', ['.', ...words])).message).toContain(message);
});
