import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSettings } from '../../src/decode/options.js';
import { dumps, loads } from '../../src/index.js';
import { PieceReader } from '../../src/io/pieces.js';
import { Input } from '../../src/io/read/input.js';
import { runAsync } from '../../src/io/steps.js';
import { parsePath } from '../../src/jsonpath/parser.js';
import { FileComparison } from '../../src/patch/files/compare-files.js';
import { applyPatch } from '../../src/patch/index.js';
import { SEED, sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';
import { randomBelow, range, shuffled } from './values.js';

const rules = { settings: decodeSettings({}), framing: 'any', repeatedKeys: 'last', invalidLines: 'fail' };

/** The output for two texts, which arrive in chunks of `size` bytes. */
async function compare(texts, { ignore = [], size = 1 << 16, ...request } = {}) {
  const sources = texts.map((text, i) => ({
    name: 'AB'[i],
    *open() {
      const bytes = Buffer.from(text);
      const chunks = range(Math.ceil(bytes.length / size), (at) => bytes.subarray(at * size, (at + 1) * size));
      return new PieceReader(yield* Input.open(chunks, false, {}, {}), { ...rules, framing: 'sequence' }, []);
    },
  }));
  let output = '';
  // biome-ignore lint/correctness/useYield: it has nothing to wait for
  function* write(bytes) {
    output += Buffer.from(bytes);
  }
  const comparison = new FileComparison(
    sources,
    { rules, format: 'lines', ignore: ignore.map(parsePath), ...request },
    { write },
  );
  await runAsync(comparison.run());
  expect(comparison.hasChanges).toBe(!['', '[]\n'].includes(output));
  return output;
}

const key = 'id';
const linesOf = (records) => records.map((record) => `${dumps(record)}\n`).join('');

withEachEngine(() => {
  test.each([
    ['{"a": 1, "b": [1.0]}', '{"b":[1e0],\n"a":2,"a":1}', {}, []],
    [
      '{"a": 1e400, "b": 1}',
      '{"a": 1e401, "c": {"d": 1.50}}',
      {},
      ['~ $.a: 1e400 -> 1e401', '- $.b: 1', '+ $.c: {"d": 1.50}'],
    ],
    ['1', '"1"', {}, ['~ $: 1 -> "1"']],
    ['[{"a": 1}, 2, 3]', '[2, 3, {"a": 1}]', {}, ['> $[2]: moved from $[0]']],
    ['[7, {"a": 1, "b": 2}]', '[{"a": 1, "c": 2}]', {}, ['- $[0]: 7', '- $[1].b: 2', '+ $[0].c: 2']],
    ['{}', '{"\\u202e\\n": "é\\ud800\\u009b"}', {}, [`+ $['\\u202e\\n']: "é\\ud800\\u009b"`]],
    ['{"n": 1}\n\n{"n": 2}\n3', '{"n": 2}\n4\n5', {}, ['- line 1: {"n": 1}', '~ line 2: 3 -> 4', '+ line 3: 5']],
    ['', '{"n": 1}', {}, ['+ line 1: {"n": 1}']],
    ['', '', {}, []],
    ['{"n": 1, "t": 1} {"n": 2, "t": 1}', '{"n": 2, "t": 2}', { ignore: ['$.t'] }, ['- line 1: {"n": 1, "t": 1}']],
    ['{"id": 1}', '{"id": 2}', { key }, ['~ $.id: 1 -> 2']],
    ['{"id": 1}', '{"id": 2}', { key, isSequence: true }, ['- @.id == 1: {"id": 1}', '+ @.id == 2: {"id": 2}']],
    ['{"id": "é"} {"id": 100} {"id": 0}', '{"id": -0.0} {"id": 1e2} {"id": "\\u00e9"}', { key }, []],
    ['{"id": 1, "id": 2} {"id": "2"}', '{"id": "2"} {"id": 2}', { key }, []],
    [
      '{"id": 9007199254740993, "n": 1} {"id": 9007199254740992, "n": 2}',
      '{"id": 9007199254740992, "n": 2} {"id": 9007199254740993, "n": 3}',
      { key },
      ['~ @.id == 9007199254740993: $.n: 1 -> 3'],
    ],
    [
      '{"id": {"$oid": "a"}, "kids": [{"id": 1, "n": 1}]} {"id": null}',
      '{"id": null} {"id": { "$oid":"a" }, "kids": [{"id": 1, "n": 2}]}',
      { key },
      [`~ @.id['$oid'] == "a": $.kids[?@.id == 1].n: 1 -> 2`],
    ],
    ['[1]', '[1]', { format: 'patch' }, ['[]']],
    [
      '{"a": 1, "b": 1}',
      '{"a": 1.10}',
      { format: 'patch' },
      ['[', '  {"op": "replace", "path": "/a", "value": 1.10},', '  {"op": "remove", "path": "/b"}', ']'],
    ],
  ])('%j and %j with %j', async (a, b, options, lines) => {
    for (const size of [1, 7, 1000])
      expect(await compare([a, b], { ...options, size })).toBe(lines.map((line) => `${line}\n`).join(''));
  });

  test.each([
    ['{"id": 1}\n{"id": 2}\n{"id": 1.0}', '{"id": 1}', 'line 3 of A repeats @.id == 1.0'],
    ['{"id": 1}\n{"id": 1}', '{"id": 1}\n{"id": 1}', 'line 2 of A repeats @.id == 1'],
    ['{"id": 1}', '{"id": 1}\n[1]', 'line 2 of B has no such member'],
    ['[{"id": 1}]', '[{"id": 1}, {}]', '$[1] of B has no such member'],
  ])('%j and %j cannot be matched by key', async (a, b, cause) => {
    await expect(compare([a, b], { key })).rejects.toThrow(`Cannot match records by "id": ${cause}`);
  });

  test('a patch for sequences applies to arrays of their records', async () => {
    const below = randomBelow(SEED);
    const ids = fc.uniqueArray(fc.nat(20), { maxLength: 20 });
    for (const lists of sample(fc.tuple(ids, ids), 2000, 100)) {
      const [a, b] = lists.map((list) => list.map((id) => ({ id, n: below(2) })));
      const patched = async (options) => {
        const request = { format: 'patch', isSequence: true, size: 1 + below(80), ...options };
        return applyPatch(a, loads(await compare([linesOf(a), linesOf(b)], request)));
      };
      const byId = (records) => records.toSorted((x, y) => x.id - y.id);
      expect(await patched({})).toEqual(b);
      expect(byId(await patched({ key }))).toEqual(byId(b));
    }
  });
});

test('records are found again among many that are held', async () => {
  const a = range(20_000, (id) => ({ id, text: id % 5000 ? '' : 'x'.repeat(2 ** 20) }));
  const b = shuffled(a, randomBelow(SEED)).map((record) => (record.id === 19_000 ? { ...record, n: 1 } : record));
  expect(await compare([linesOf(a), linesOf(b)], { key })).toBe('+ @.id == 19000: $.n: 1\n');
});
