import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { describe, expect, test } from 'vitest';
import { dumps, loads, RawNumber } from '../../src/index.js';
import { applyPatch, diff, equal } from '../../src/patch/index.js';
import { scaled } from '../support/counts.js';
import { document, SEED, sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';
import { cyclic, frozen, nested, randomBelow, range, shuffled } from './values.js';

/** The patch in short, one operation to a string. */
const brief = (patch) =>
  patch.map(({ op, from, path, value }) =>
    [op, from, path, value === undefined ? '' : dumps(value)].filter(Boolean).join(' '),
  );
const user = (id, more) => ({ id, name: `u${id}`, city: 'Oslo', tags: ['a', 'b'], ...more });
const users = (...ids) => ids.map((id) => user(id));

test.each([
  [{ a: 1, b: new RawNumber('1.10') }, new Map(Object.entries({ b: 1.1, a: 1n })), []],
  [{ a: 1, b: 2 }, { b: 3, c: 4 }, ['remove /a', 'replace /b 3', 'add /c 4']],
  [{ 'a/b': { '~': 1 } }, { 'a/b': { '~': [] } }, ['replace /a~1b/~0 []']],
  [[2n ** 64n], [2n ** 64n + 1n], ['replace /0 18446744073709551617']],
  [{}, loads('{"__proto__": 1, "constructor": 2}'), ['add /__proto__ 1', 'add /constructor 2']],
  [[], {}, ['replace {}']],
  [
    [0, 0, 0, 0, 0, 0],
    [0, 1, 0, 0, 1, 0],
    ['replace /1 1', 'replace /4 1'],
  ],
  [[...'abcdefgh'], [...'bcdXefh'], ['remove /0', 'add /3 "X"', 'remove /6']],
  [[...'abcdef'], [...'bcdefa'], ['move /0 /5']],
  [users(1, 2, 3, 4), users(4, 1, 2, 3), ['move /3 /0']],
  [users(1, 2, 3), [user(2, { city: 'Rome' }), user(3)], ['remove /0', 'replace /0/city "Rome"']],
  [users(1, 2), [user(2, { n: 0 }), user(1, { n: 0 })], ['move /1 /0', 'add /0/n 0', 'add /1/n 0']],
  [{ a: [1, 2, 3] }, { a: [4, 5, 6] }, ['replace /a [4, 5, 6]']],
  [
    ['x'.repeat(900), 1, 2, 3],
    ['x'.repeat(900), 4, 5, 6],
    ['replace /1 4', 'replace /2 5', 'replace /3 6'],
  ],
])('%o to %o', (a, b, expected) => {
  expect(brief(diff(frozen(a), frozen(b)))).toEqual(expected);
});

const ELEMENTS = {
  numbers: (i) => i,
  'few values': (i) => (i * i) % 7,
  'large ids': (i) => 2n ** 62n + BigInt(i),
  records: (i) => user(i),
};

describe.each(Object.entries(ELEMENTS))('a long array of %s', (name, element) => {
  const length = scaled(200_000, 50);
  const [a, below] = [range(length, element), randomBelow(SEED)];
  const check = (b, most) => {
    const patch = diff(a, b);
    expect(patch.length).toBeLessThanOrEqual(most);
    expect(equal(applyPatch(a, patch), b)).toBe(true);
  };

  test('with one element inserted is one operation', () => {
    for (const at of [0, 1234, length]) check(range(length, element).toSpliced(at, 0, element(3)), 1);
  });

  test('with a hundred changes is a hundred', () => {
    const b = range(length, element);
    for (let i = 0; i < 100; i++) b.splice(below(b.length), i % 3 ? 1 : 0, ...(i % 3 === 1 ? [] : [`new ${i}`]));
    check(b, name === 'few values' ? 110 : 100);
  });

  test('with a block moved is an operation for each element of it, at most', () => {
    const b = range(length, element);
    b.splice(3000, 0, ...b.splice(100, name === 'few values' ? 20 : 200));
    check(b, 200);
  });

  test('shuffled, reversed or wholly new is at most one for each element', () => {
    for (const b of [shuffled(a, below), a.toReversed(), range(length, (i) => `${i}`)]) check(b, length);
  });
});

test('records that have all changed are still told apart', () => {
  const a = range(500, (i) => user(i, { at: 1 }));
  const b = range(500, (i) => user(i + 3, { at: 2 }));
  expect(diff(a, b)).toHaveLength(3 + 497 + 3);
});

describe('a patch gives the new value', () => {
  /** Few different values, so that they repeat, move and resemble each other. */
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, 2, 3, 'a', null, true),
      fc.array(tie('value'), { maxLength: 8 }),
      fc.dictionary(fc.constantFrom('a', 'b', '0', '/~', ''), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const below = randomBelow(SEED);

  function changed(old) {
    if (typeof old !== 'object' || old === null) return below(8) ? old : below(4);
    if (!Array.isArray(old)) {
      return Object.fromEntries(
        Object.entries(old).flatMap(([key, member]) => (below(8) ? [[key, changed(member)]] : [])),
      );
    }
    const elements = old.flatMap((element) => (below(8) ? [changed(element)] : range(below(3), () => element)));
    for (let moves = below(3); moves > 0; moves--)
      elements.splice(below(old.length + 1), 0, ...elements.splice(below(old.length + 1), below(40)));
    return elements;
  }

  test('also in fast-json-patch', () => {
    const long = fc.array(fc.oneof(value, fc.nat(300), fc.nat(300).map(user)), { maxLength: 300, size: 'max' });
    const related = [...sample(value, 8000), ...sample(long, 1000, 100)].map((a) => [a, changed(a)]);
    for (const [a, b] of [...related, ...sample(fc.tuple(value, value), 8000)]) {
      const patch = diff(frozen(a), frozen(b));
      expect(applyPatch(a, patch)).toEqual(b);
      expect(fastJsonPatch.applyPatch(loads(dumps(a)), loads(dumps(patch)), true).newDocument).toEqual(b);
    }
  });

  test('for all that loads gives', () => {
    const readings = [{}, { exact: true }, { exact: true, parseFloat: (text) => new RawNumber(text) }];
    for (const texts of sample(fc.tuple(document, document), 8000)) {
      const [a, b] = texts.map((text) => frozen(loads(text, readings[below(3)])));
      const patch = diff(a, b);
      expect(equal(applyPatch(a, patch), b)).toBe(true);
      expect(patch.length === 0).toBe(equal(a, b));
      expect(diff(loads(texts[0]), loads(texts[0], { exact: true }))).toEqual([]);
    }
  });

  test('with ignore, apart from what is ignored', () => {
    const ignore = ['$..a', '$..[?@ == 2]'];
    const rest = (whole) =>
      loads(dumps([whole]), {
        arrayHook: (list) => list.filter((element) => element !== 2),
        objectHook: ({ a, ...others }) => others,
      });
    for (const a of sample(fc.array(fc.oneof(fc.nat(5), fc.array(fc.nat(5)), fc.record({ a: fc.nat() }))), 8000)) {
      const b = changed(a);
      const patch = diff(a, b, { ignore });
      expect(rest(applyPatch(a, patch))).toEqual(rest(b));
      expect(patch.length === 0).toBe(equal(rest(a), rest(b)));
    }
  });

  test('with key, apart from the order', () => {
    for (const [before, after] of sample(fc.tuple(...range(2, () => fc.uniqueArray(fc.nat(12)))), 4000)) {
      const [a, b] = [users(...before), after.map((id) => user(id, { n: changed([1, 2]) }))];
      const byId = (list) => list.toSorted((x, y) => x.id - y.id);
      expect(byId(applyPatch(a, diff(a, b, { key: 'id' })))).toEqual(byId(b));
      expect(applyPatch(byId(a), diff(byId(a), byId(b), { key: 'id' }))).toEqual(byId(b));
    }
  });
});

test('no depth overflows the stack', () => {
  expect(diff(nested(20_000, 1), nested(20_000, 2))).toEqual([
    { op: 'replace', path: '/in/1'.repeat(10_000), value: 2 },
  ]);
});

test('a cycle is an error, and so is what is not JSON', () => {
  expect(() => diff([1, cyclic()], [cyclic(), 2, 3], { ignore: ['$..x'] })).toThrow('Circular reference detected');
  expect(() => diff([1, cyclic(), 2], [3, cyclic(), 4])).toThrow('Circular reference detected');
  expect(() => diff({}, { at: new Date() })).toThrow('Object of type Date is not JSON serializable at $.at');
  expect(() => diff([1], [undefined])).toThrow('undefined is not JSON serializable at $[0]');
});

describe('key', () => {
  test.each([
    [users(1, 2, 3), users(3, 1, 2), []],
    [users(1, 2), [user(2, { city: 'Rome' }), { id: 7 }], ['remove /0', 'replace /0/city "Rome"', 'add /1 {"id": 7}']],
    [[{ id: 1 }, { id: 10n ** 30n }], [{ id: 1e30 }, { id: new RawNumber('1.0') }], []],
    [[{ id: 1 }], [{ id: '1' }], ['remove /0', 'add /0 {"id": "1"}']],
    [[{ id: { a: 1, b: 2 } }, { id: { a: 2 } }], [{ id: { a: 2 } }, { id: { b: 2, a: 1 } }], []],
    [
      [user(1, { kids: users(1, 2) })],
      [user(1, { kids: users(2, 1), tags: ['b', 'a'] })],
      ['replace /0/tags/0 "b"', 'replace /0/tags/1 "a"'],
    ],
    [{ same: users(1, 1), n: 1 }, { same: users(1, 1), n: 2 }, ['replace /n 2']],
  ])('%o to %o', (a, b, expected) => {
    expect(brief(diff(a, b, { key: 'id' }))).toEqual(expected);
  });

  test.each([
    [{ a: users(1, 2, 1) }, { a: [] }, '$.a[0] and $.a[2] of the old value both have @.id == 1'],
    [users(1), [user(1), {}], '$[1] of the new value has no such member'],
    [[7], users(1), '$[0] of the old value has no such member'],
  ])('%o to %o is an error', (a, b, cause) => {
    const message = `Cannot match records by "id": ${cause}`;
    expect(thrown(() => diff(a, b, { key: 'id' }))).toMatchObject({ code: 'invalid-key', message });
  });
});

test.each([
  ['$.at', { at: 1, n: 1 }, { at: 2, n: 2 }, ['replace /n 2']],
  ['$..at', { a: { at: 1 }, b: {} }, { a: {}, b: { at: 2 } }, []],
  [
    '$[*].at',
    [{ n: 1, at: 1 }],
    [
      { n: 0, at: 2 },
      { n: 1, at: 3 },
    ],
    ['add /0 {"n": 0, "at": 2}'],
  ],
  ['$[*].at', [{ n: 1 }, { n: 2 }, { n: 1, at: 1 }], [{ n: 1, at: 1 }, { n: 2 }, { n: 1 }], []],
  ['$[?@ == 0]', { a: 0, b: 1 }, { a: 1, b: 0 }, []],
  ['$[0]', [1, 2, 3], [9, 2, 4], ['replace /2 4']],
  ['$[?@.n > 1]', [{ n: new RawNumber('1.5') }, 'a', 'b'], ['a', new Map([['n', 2]]), 'b', 'c'], ['add /3 "c"']],
  ['$[?@ == 0]', [0], [1], ['add /1 1']],
  ['$', 1, 2, []],
])('ignore %s', (path, a, b, expected) => {
  expect(brief(diff(frozen(a), frozen(b), { ignore: [path] }))).toEqual(expected);
});

test('wrong options are refused', () => {
  expect(() => diff(1, 2, { keys: 'id' })).toThrow('Unknown option keys');
  expect(() => diff(1, 2, { ignore: '$.a' })).toThrow('Option ignore must be an array of JSONPaths');
  expect(() => diff(1, 2, { ignore: ['$['] })).toThrow(TypeError);
});
