import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dumps, loads, RawNumber } from '../../src/index.js';
import { applyPatch, mergePatch, PatchError } from '../../src/patch/index.js';
import { scaled } from '../support/counts.js';
import { DATA, describeWithData } from '../support/data.js';
import { SEED } from '../support/documents.js';
import { thrown } from '../support/engines.js';
import { cyclic, frozen, nested, randomBelow, range } from './values.js';

const READINGS = [{}, { exact: true }];
const sorted = (value) => dumps(value, { sortKeys: true });

describeWithData('the cases of json-patch-tests', () => {
  test.each(['tests.json', 'spec_tests.json'])('%s', (name) => {
    // Two are disabled because they repeat the key "op", which a parsed patch cannot show.
    const cases = loads(readFileSync(join(DATA, 'json-patch-tests', name))).filter(
      (row) => !(row.disabled && row.error),
    );
    expect(cases.length).toBeGreaterThan(15);
    for (const { doc, patch, error, expected = doc, comment } of cases) {
      for (const options of READINGS) {
        const apply = () => applyPatch(...frozen(loads(dumps([doc, patch]), options)));
        if (error) expect(apply, comment).toThrow(PatchError);
        else expect(sorted(apply()), comment).toBe(sorted(expected));
      }
    }
  });
});

const add = (path, value) => ({ op: 'add', path, value });
const copy = (from, path) => ({ op: 'copy', from, path });

test.each([
  ['{"a": [1]}', [add('/a/-', 2), add('/a/0', 0), add('/b', null)], '{"a": [0, 1, 2], "b": null}'],
  ['{"a": 12345678901234567890}', [copy('/a', '/b')], '{"a": 12345678901234567890, "b": 12345678901234567890}'],
  ['{"a": 1.5}', [{ op: 'test', path: '/a', value: new RawNumber('1.50') }], '{"a": 1.5}'],
  ['{"a": 1, "b": 2}', [{ op: 'replace', path: '/a', value: 3 }], '{"a": 3, "b": 2}'],
  ['{"a": 1, "b": 2}', [{ op: 'move', from: '/a', path: '/a' }], '{"a": 1, "b": 2}'],
  ['{"a": {"b": [1]}}', [{ op: 'move', from: '/a/b', path: '' }, add('/-', 2)], '[1, 2]'],
  ['{}', [add('/a~1b~01', 1), add('/', 2)], '{"a/b~1": 1, "": 2}'],
  ['{"a": []}', [add('/a/-', 1), copy('/a', '/b'), add('/b/-', 2), add('/a/-', 3)], '{"a": [1, 3], "b": [1, 2]}'],
  ['{}', [add('/a', []), copy('', '/b'), add('/b/a/-', 1)], '{"a": [], "b": {"a": [1]}}'],
  ['{}', [add('/__proto__', {}), add('/__proto__/polluted', 1)], '{"__proto__": {"polluted": 1}}'],
])('%s with %o', (text, patch, expected) => {
  for (const options of READINGS) expect(dumps(applyPatch(frozen(loads(text, options)), frozen(patch)))).toBe(expected);
  expect({}.polluted).toBeUndefined();
});

test.each([
  [
    { op: 'remove', path: '/user/nane' },
    'not-found',
    '(remove "/user/nane") failed: /user has no member "nane"; did you mean name?',
  ],
  [add('/__proto__/polluted', 1), 'not-found', 'the root has no member "__proto__"'],
  [add('/constructor/prototype/polluted', 1), 'not-found', 'the root has no member "constructor"'],
  [add('/list/3', 1), 'not-found', '/list has a length of 2'],
  [add('/list/01', 1), 'not-found', '/list is an array, and "01" is not an index'],
  [copy('/list/length', '/n'), 'not-found', '(copy "/list/length" to "/n") failed: /list is an array, and "length"'],
  [{ op: 'remove', path: '/list/-' }, 'not-found', '/list is an array, and "-" is past its end'],
  [add('/price/text', 1), 'not-found', '/price is a number, not an array or object'],
  [{ op: 'test', path: '/price', value: '1.10' }, 'test-failed', 'the value is 1.10, not "1.10"'],
  [{ op: 'test', path: '/list', value: [1] }, 'test-failed', 'the value is an array that differs'],
  [{ op: 'move', from: '/user', path: '/user/old' }, 'invalid-patch', 'a value cannot be moved into itself'],
  [{ op: 'remove', path: '' }, 'invalid-patch', 'the root cannot be removed'],
  [{ op: 'add', path: '/a' }, 'invalid-patch', 'it has no "value"'],
  [{ op: 'replce', path: '/a' }, 'invalid-patch', 'did you mean replace?'],
  [add('user.name', 1), 'invalid-patch', '"path" is not a JSON Pointer: one starts with a slash'],
  [add('/~', 1), 'invalid-patch', 'write "~" in a key as "~0"'],
  [copy(1, '/a'), 'invalid-patch', '"from" is a number, not a string'],
  [null, 'invalid-patch', 'Operation 1 failed: it is null, not an object'],
])('%o fails', (operation, code, message) => {
  const value = frozen({ user: { name: 'Ada' }, list: [1], price: new RawNumber('1.10') });
  const error = thrown(() => applyPatch(value, [add('/list/-', 2), operation]));
  expect(error).toBeInstanceOf(PatchError);
  expect(error).toMatchObject({ code, index: 1, op: operation?.op, path: operation?.path });
  expect(error.message).toContain(message);
});

test('a patch must be an array', () => {
  expect(() => applyPatch({}, add('/a', 1))).toThrow(/array of operations, not an object.*mergePatch/);
});

test('what is unchanged is shared, and a cycle in it does no harm', () => {
  const value = { kept: cyclic(), list: [] };
  expect(applyPatch(value, [add('/list/0', 1)]).kept).toBe(value.kept);
});

test('a long array is patched as by splice', () => {
  const below = randomBelow(SEED);
  const list = range(5000);
  const [expected, patch] = [[...list], []];
  for (let i = 0; i < scaled(200_000, 20); i++) {
    // Additions crowd at the start and removals at the end, so that blocks split and run empty.
    const [near, far] = [below(100), expected.length - 1 - below(100)];
    expected.splice(near, 0, ...expected.splice(far, 1));
    patch.push({ op: 'move', from: `/list/${far}`, path: `/list/${near}` });
    if (i % 4000 === 3999) patch.push({ op: 'test', path: '/list', value: [...expected] });
  }
  expect(applyPatch(frozen({ list }), [...patch, add('/list/-', 0)])).toEqual({ list: [...expected, 0] });
});

test('no depth overflows the stack', () => {
  const path = '/in/1'.repeat(10_000);
  const result = applyPatch(nested(20_000, 1), [{ op: 'replace', path, value: 2 }]);
  expect(applyPatch(result, [{ op: 'move', from: path, path: '' }])).toBe(2);
  const text = `${'{"a": '.repeat(20_000)}1${'}'.repeat(20_000)}`;
  expect(dumps(mergePatch({}, loads(text, { maxDepth: Infinity })), { maxDepth: Infinity })).toBe(text);
});

// The first fifteen are the examples of RFC 7396, appendix A.
test.each([
  ['{"a":"b"}', '{"a":"c"}', '{"a":"c"}'],
  ['{"a":"b"}', '{"b":"c"}', '{"a":"b","b":"c"}'],
  ['{"a":"b"}', '{"a":null}', '{}'],
  ['{"a":"b","b":"c"}', '{"a":null}', '{"b":"c"}'],
  ['{"a":["b"]}', '{"a":"c"}', '{"a":"c"}'],
  ['{"a":"c"}', '{"a":["b"]}', '{"a":["b"]}'],
  ['{"a":{"b":"c"}}', '{"a":{"b":"d","c":null}}', '{"a":{"b":"d"}}'],
  ['{"a":[{"b":"c"}]}', '{"a":[1]}', '{"a":[1]}'],
  ['["a","b"]', '["c","d"]', '["c","d"]'],
  ['{"a":"b"}', '["c"]', '["c"]'],
  ['{"a":"foo"}', 'null', 'null'],
  ['{"a":"foo"}', '"bar"', '"bar"'],
  ['{"e":null}', '{"a":1}', '{"e":null,"a":1}'],
  ['[1,2]', '{"a":"b","c":null}', '{"a":"b"}'],
  ['{}', '{"a":{"bb":{"ccc":null}}}', '{"a":{"bb":{}}}'],
  ['{"a":1.5}', '{"a":{"b":[null]},"c":12345678901234567890}', '{"a":{"b":[null]},"c":12345678901234567890}'],
  ['{}', '{"__proto__":{"polluted":1}}', '{"__proto__":{"polluted":1}}'],
])('mergePatch of %s and %s', (value, patch, expected) => {
  for (const [first, second] of READINGS.flatMap((first) => READINGS.map((second) => [first, second]))) {
    const result = mergePatch(frozen(loads(value, first)), frozen(loads(patch, second)));
    expect(dumps(result, { separators: [',', ':'] })).toBe(expected);
  }
  expect({}.polluted).toBeUndefined();
});

test('mergePatch refuses a cycle', () => {
  const patch = { a: {} };
  patch.a.b = patch;
  expect(() => mergePatch({}, patch)).toThrow('Circular reference detected at $.a.b');
});
