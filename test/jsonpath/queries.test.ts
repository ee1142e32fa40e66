import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dumps, items, loadSync, loads } from '../../src/index.js';
import { IRegexp } from '../../src/jsonpath/i-regexp.js';
import { parsePath } from '../../src/jsonpath/parser.js';
import { isSimplePath } from '../../src/jsonpath/query.js';
import { chunksOf } from '../support/chunks.js';
import { scaled } from '../support/counts.js';
import { DATA, describeWithData } from '../support/data.js';
import { sample } from '../support/documents.js';
import { collect, rejected, thrown, withEachReader } from '../support/engines.js';
import { container, query } from '../support/jsonpath.js';

const select = (text, path, options) => collect(items([text], path, options));
const sizes = fc.array(fc.constantFrom(1, 2, 3, 7, 20, 60, 1000), { minLength: 1, maxLength: 3 });

describeWithData('the JSONPath Compliance Test Suite', () => {
  const cases = () => loadSync(join(DATA, 'jsonpath-cts/cts.json')).tests;
  const unordered = (values) => values.map((value) => dumps(value, { sortKeys: true })).sort();

  test('a valid selector gives the right values, unless it needs the root or runs backwards', async () => {
    let right = 0;
    for (const { selector, document, result, results, invalid_selector: isInvalid } of cases()) {
      if (isInvalid) continue;
      try {
        parsePath(selector);
      } catch ({ message }) {
        expect(message).toMatch(/would need the whole (document|array) in memory/);
        continue;
      }
      expect(unordered(await select(dumps(document), selector)), selector).toEqual(unordered(result ?? results[0]));
      right++;
    }
    expect(right).toBe(428);
  });

  test('an invalid selector is refused, but for a simple path with a loosely spelled key', () => {
    const accepted = cases().filter(({ selector, invalid_selector: isInvalid }) => {
      try {
        return isInvalid && parsePath(selector);
      } catch (error) {
        expect(error.message).toMatch(/^Invalid JSONPath/);
        return false;
      }
    });
    expect(accepted.filter(({ selector }) => !isSimplePath(parsePath(selector)))).toEqual([]);
    expect(accepted.length).toBe(76);
  });
});

withEachReader(() => {
  test('for any split, items gives the values and paths of the model, in the order of the document', async () => {
    let found = 0;
    for (const [value, { text, select: model }, cuts, indent] of sample(
      fc.tuple(container, query, sizes, fc.constantFrom(null, 1)),
      1000,
      40,
    )) {
      const json = dumps(value, { indent, ensureAscii: false });
      const expected = model(value);
      if (expected.length > 100) continue;
      const actual = await collect(items(chunksOf(Buffer.from(json), cuts), [text]));
      expect(dumps(actual), `${text} of ${json}`).toBe(dumps(expected));
      found += expected.length;
    }
    expect(found).toBeGreaterThan(scaled(500, 40));
  });

  test.each([
    ['$[?@ == 9007199254740993]', [9007199254740993n]],
    ['$[?@ == 9007199254740992.0]', [9007199254740992n]],
    ['$[?@ > 9007199254740992]', [9007199254740993n]],
    ['$[?@ <= 1]', [1, -Infinity]],
    ["$[?@ > '\uff5a']", ['😀']],
  ])('%s compares exactly', async (path, expected) => {
    expect(await select('[9007199254740992, 9007199254740993, 1.0, NaN, -Infinity, "😀"]', path)).toEqual(expected);
  });

  test('a filter sees plain values, and hooks run only for what is selected', async () => {
    const text = '[{"n": 1.0}, {"n": 2.0}]';
    const seen = [];
    expect(await select(text, '$[?@.n > 1].n', { parseFloat: (digits) => seen.push(digits) && digits })).toEqual([
      '2.0',
    ]);
    expect(seen).toEqual(['2.0']);
    expect(dumps(await select(text, '$[?@.n == 1]', { exact: true }))).toBe('[{"n": 1.0}]');
  });

  test('with several paths, a value comes once, when it ends', async () => {
    const found = await select('{"a": {"a": 1}}', ['$..a', '$.a']);
    expect(found.map(({ path }) => path.join('.'))).toEqual(['a.a', 'a']);
  });

  test.each([1, 1000])('an error comes after the good values, and has its place, in chunks of %i', async (size) => {
    const found = items(chunksOf('{"a": [1, 2],\n "b": [3, 4}', [size]), '$.*[-1]');
    expect((await found.next()).value).toBe(2);
    expect(await rejected(found.next())).toMatchObject({ lineno: 2, colno: 12 });
    const repeated = items(chunksOf('[0,\n {"k": 1, "k": 2}, 0]', [size]), '$[-2]', { duplicateKeys: 'error' });
    expect(await rejected(collect(repeated))).toMatchObject({ code: 'duplicate-key', lineno: 2, colno: 11 });
  });

  test('maxBytes limits a candidate, and an array that no filter can take is none', async () => {
    const text = dumps({ rows: Array(50).fill({ n: 1 }) });
    const read = (path) => collect(items(chunksOf(text, [16]), path, { maxBytes: 40 }));
    expect(await read('$..[?@.n]')).toHaveLength(50);
    expect(await read('$.rows[-2:]')).toHaveLength(2);
    for (const path of ['$[?length(@) == 0]', '$.rows[-20]'])
      expect((await rejected(read(path))).code).toBe('max-bytes');
  });

  test.each([
    ['$.row[*]', '"row" is not in $, which has "rows", "none", "n": line 1 column 1'],
    ['$.rows[*].id', '"id" is not in $.rows[1], which has "ok": line 1 column 33'],
    ['$.rows[-1].id', '"id" is not in $.rows[1], which has "ok"'],
    ['$.rows[?@.ok == false].id', '"id" is not in $.rows[1]'],
    ['$.rows.id', '"id" is not in $.rows, which is an array'],
    ['$.n.id', '"id" is not in $.n, which is not an object'],
    ['$..ids', '"ids" is nowhere in $'],
    ['$.rows[?@.ok == true].id', [1]],
    ['$.rows[:1].id', [1]],
    ['$..id', [1]],
    ['$.none[*].id', []],
    ['$.none..id', []],
  ])('required, for %s', async (path, expected) => {
    const text = '{"rows": [{"id": 1, "ok":true}, {"ok": false}], "none": [], "n": 1}';
    for (const size of [1, 1000]) {
      const found = collect(items(chunksOf(text, [size]), path, { required: true }));
      if (Array.isArray(expected)) expect(await found).toEqual(expected);
      else
        expect(await rejected(found)).toMatchObject({
          code: 'missing-key',
          message: expect.stringContaining(expected),
        });
    }
  });
});

test.each([
  ['$[?@.a == $.b]', 'index 10: $ in a filter would need the whole document'],
  ['$..[?@..[?@..a]]', 'index 11: more than 2 queries with ..'],
  ['$[::-1]', 'a negative step'],
  ['$[?@.a = 1]', 'index 7: expected ] or a comma'],
  ['$[?@.* == 1]', 'can select several values'],
  ['$[?size(@)]', 'the functions are'],
  ["$[?match(@, '\\\\d')]", 'use [0-9]'],
  [String.raw`$[?search(@, "US\\$5")]`, 'write [$]'],
  [String.raw`$[?search(@, "\\p{L}\\\\d\\/")]`, 'write / without the backslash'],
  ['$[?search(@, "(a")]', 'brackets are balanced'],
  ["$[?match(@, '(a{999}){999}')]", 'too large'],
  ["$..['\\ud800']", 'surrogate'],
  [`$${'[?@'.repeat(5000)}${']'.repeat(5000)}`, 'nested more than 32'],
  [`$[?${'('.repeat(5000)}@${')'.repeat(5000)}]`, 'nested more than 32'],
])('path %# is refused at once', (path, reason) => {
  const error = thrown(() => items([], path));
  expect(error.name).toBe('TypeError');
  expect(error.message).toContain(reason);
});

test('a path whose work could multiply ends, or stops with an error', async () => {
  const deep = `${'['.repeat(120)}"${'a'.repeat(120)}"${']'.repeat(120)}`;
  for (const path of ['$..*..*', '$..*..*..*..*..*..*', `$${'[*,*]'.repeat(60)}`]) {
    expect((await rejected(select(deep, path))).message).toContain('selects this value more than 100 times');
  }
  for (const path of [
    `$..[?@..[?@${'[?@'.repeat(20)}.z${']'.repeat(22)}`,
    `$[?@${'[*,*]'.repeat(60)}.z]`,
    `$..[0]${'.*'.repeat(40)}.z`,
    "$..[?match(@, '(a*)*(a|aa)+b')]",
  ]) {
    expect(await select(deep, path)).toEqual([]);
  }
  expect(await select('[[[1]]]', '$..*..*')).toEqual(loads('[[1], 1, 1]'));
});

test('match and search agree with RegExp', () => {
  const piece = fc.constantFrom(...'ab.()|*+?^$😀', '[ab]', '[^a]', '{2}', '{1,2}', '{0,}', '\\p{Ll}', '\\.');
  const text = fc.string({ unit: fc.constantFrom(...'aab.😀'), maxLength: 5 });
  let compared = 0;
  for (const [source, texts] of sample(fc.tuple(fc.string({ unit: piece, maxLength: 6 }), fc.array(text)), 3000)) {
    const [whole, part] = [true, false].map((isWhole) => IRegexp.compile(source, isWhole));
    // RegExp refuses to repeat an anchor.
    if (!whole || /(?<!\[)[$^][*+?{]/.test(source)) continue;
    for (const subject of texts) {
      const expected = [`^(?:${source})$`, source].map((spelling) => new RegExp(spelling, 'u').test(subject));
      expect([whole.test(subject), part.test(subject)], `${source} on ${subject}`).toEqual(expected);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(scaled(1500));
});

test('[$] matches a dollar sign, as the error for an escaped one says', async () => {
  expect(await collect(items(['["US$5", "US5"]'], '$[?search(@, "US[$]5")]'))).toEqual(['US$5']);
});
