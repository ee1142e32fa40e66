import { describe, expect, test } from 'vitest';
import { edit, renameKey } from '../../src/edit/index.js';
import { dumps } from '../../src/index.js';
import { cases, set } from './cases.js';

/** The text of an object with these keys, in this order. */
const object = (keys) =>
  `{${keys
    .split(' ')
    .map((key) => `"${key}": 0`)
    .join(', ')}}`;
const under = (key, keys) => `{"${key}": ${object(keys)}}`;
const zeros = (keys) => Object.fromEntries(keys.split(' ').map((key) => [key, 0]));
const add = (key, keys) => (v) => Object.assign(v[key], zeros(keys));
const replace = (keys) => set({ o: zeros(keys) });
const sort = (compare?) => (v) => (v.o = Object.fromEntries(Object.entries(v.o).sort(compare)));

cases('a new key stands where the object put it', [
  [
    'first',
    '{"exports": {".": {\n  "import": "./i.js", // ESM\n  "default": "./i.cjs"\n}}}',
    (v) => (v.exports['.'] = { types: './i.d.ts', ...v.exports['.'] }),
    '{"exports": {".": {\n  "types": "./i.d.ts",\n  "import": "./i.js", // ESM\n  "default": "./i.cjs"\n}}}',
  ],
  ['between others', under('o', 'z a'), replace('m z n k a b'), under('o', 'm z n k a b')],
  ['before all that follow it', under('o', 'z y'), replace('y n z'), under('o', 'n z y')],
  ['in a sorted object', under('o', 'a b c d e f'), replace('z a b c d e f'), under('o', 'z a b c d e f')],
  [
    'in a table of npm',
    under('dependencies', 'a c'),
    set({ dependencies: zeros('z a c b') }),
    under('dependencies', 'z a c b'),
  ],
  ['whatever integer keys there are', under('o', 'z 7 a'), replace('n z a 7 3'), under('o', 'n z 7 a 3')],
  ['in a whole new value', object('z a'), zeros('n z a'), object('n z a')],
  ['but last in a whole new value with another order', object('z a'), zeros('a n z'), object('z a n')],
]);

cases('an order that the caller gave wins', [
  [
    'a Map in a file that happens to be sorted',
    '{"a":1,"k":{"x":1,"y":2}}',
    set({ k: new Map(Object.entries({ x: 1, y: 2, b: 3 })) }),
    '{"a":1,"k":{"x":1,"y":2,"b":3}}',
  ],
  [
    'a Map over six sorted keys',
    object('a c d e f g'),
    new Map(Object.entries(zeros('a c d e f g b'))),
    object('a c d e f g b'),
  ],
  ['a new object', '{"a":1,"k":2}', set({ n: { z: 1, b: 2 } }), '{"a":1,"k":2,"n":{"z":1,"b":2}}'],
  ['a new table of npm', under('dependencies', 'a'), set({ dependencies: zeros('z b') }), under('dependencies', 'z b')],
]);

cases('sorting', [
  [
    'comments move with their members',
    '{"o": {\n // Run the tests\n "test": 1.0,\n "lint": 2, // slow\n // first\n "build": 3\n}}',
    sort(),
    '{"o": {\n // first\n "build": 3,\n "lint": 2, // slow\n // Run the tests\n "test": 1.0\n}}',
  ],
  [
    'in place, under the header of the file',
    '{\n // See https://example.org\n "c": 0,\n "a": 0,\n "b": 0\n}',
    (v) => delete v.c && Object.assign(v, { c: 0 }),
    '{\n // See https://example.org\n "a": 0,\n "b": 0,\n "c": 0\n}',
  ],
  ['with a new key', under('o', 'c a'), replace('a b c'), under('o', 'a b c')],
  ['as entries sort', under('o', 'b a a*'), sort(), under('o', 'a* a b')],
  ['by locale', under('o', 'c B a'), sort(([a], [b]) => a.localeCompare(b, 'en')), under('o', 'a B c')],
  ['with integer keys', under('o', 'c 9 b 10 a'), sort(), under('o', '10 9 a b c')],
  ['not of two keys', under('o', 'b 1 a'), sort(), under('o', 'b 1 a')],
  ['not in any other order', under('o', 'a b c'), replace('c b a'), under('o', 'a b c')],
  ['not where only an integer key is out of place', under('o', 'a b c 1'), sort(), under('o', 'a b c 1')],
  ['not in a whole new value', object('c a b'), zeros('a b c'), object('c a b')],
]);

cases('a key that is simply added', [
  ...['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'].map((name) => [
    `goes in order in ${name}`,
    under(name, 'zod'),
    add(name, 'ini @a/b'),
    under(name, '@a/b ini zod'),
  ]),
  ['also in an empty table', '{"dependencies": {}}', add('dependencies', 'z a'), under('dependencies', 'a z')],
  [
    'as npm sorts',
    under('dependencies', 'acorn zod'),
    add('dependencies', 'JSONStream'),
    under('dependencies', 'acorn JSONStream zod'),
  ],
  [
    'but last in a table that is not sorted',
    under('dependencies', 'z b'),
    add('dependencies', 'a'),
    under('dependencies', 'z b a'),
  ],
  ['goes in order among six sorted keys', under('o', 'a b d e f g'), add('o', 'c'), under('o', 'a b c d e f g')],
  ['also in a copy', under('o', 'a b d e f g'), (v) => (v.o = { ...v.o, c: 0 }), under('o', 'a b c d e f g')],
  ['also where case is ignored', under('o', 'a B d E f g'), add('o', 'C'), under('o', 'a B C d E f g')],
  ['and after smaller numbers', under('o', '4 5 6 7 8 9'), add('o', '10'), under('o', '4 5 6 7 8 9 10')],
  [
    'goes last among five, if another object is not sorted',
    `{"o": ${object('a b d e f')}, "n": 0}`,
    add('o', 'c'),
    `{"o": ${object('a b d e f c')}, "n": 0}`,
  ],
  ['goes last among six that are not sorted', under('o', 'b a d e f g'), add('o', 'c'), under('o', 'b a d e f g c')],
]);

const notebook = (keys) => `{"cells": [], "metadata": ${object('a b')}, "o": ${object(keys)}}`;
const records = (...lists) => `[${lists.map(object).join(', ')}]`;

cases('in a text whose objects are all sorted', [
  ['a key goes in order', notebook('k t'), add('o', 'm c'), notebook('c k m t')],
  ['by code point', notebook('k t'), add('o', 'Z'), notebook('Z k t')],
  ['also an integer key', notebook('10 9'), add('o', '11'), notebook('10 11 9')],
  ['but numbers go on counting', notebook('8 9'), add('o', '10'), notebook('8 9 10')],
  ['a key stays where it was put', notebook('k t'), replace('z k t'), notebook('z k t')],
  ['a Map keeps its order', notebook('k t'), set({ o: new Map(Object.entries(zeros('k t c'))) }), notebook('k t c')],
  ['a new object keeps its order', notebook('k t'), replace('z c'), notebook('z c')],
  ['three keys may be chance', under('o', 'a k t'), add('o', 'c'), under('o', 'a k t c')],
  [
    'records that repeat their keys are no more evidence than one',
    records('id name', 'id name type', 'id name', 'id name type', 'id name'),
    add(0, 'age'),
    records('id name age', 'id name type', 'id name', 'id name type', 'id name'),
  ],
]);

test('a table of npm is sorted as localeCompare sorts', () => {
  const names = ['', ...'_-.@/azZ1é'].flatMap((a) => ['', ...'_-@/b2'].map((b) => `k${a}${b}`));
  const sorted = [...new Set(names)].sort((a, b) => a.localeCompare(b, 'en'));
  expect(edit('{"dependencies": {}}', add('dependencies', names.join(' ')))).toBe(
    under('dependencies', sorted.join(' ')),
  );
});

const renaming =
  (...pairs) =>
  (v) => {
    for (const pair of pairs) renameKey(v, ...pair.split('>'));
  };
const COMMENTED = '{\n // first\n "a" : 1.50, // A\n "b": "\\u0062" // B\n}';

cases('renameKey', [
  ['keeps place, spelling and comments', COMMENTED, renaming('a>z'), COMMENTED.replace('"a"', '"z"')],
  ['swaps', COMMENTED, renaming('a>t', 'b>a', 't>b'), '{\n // first\n "b" : 1.50, // A\n "a": "\\u0062" // B\n}'],
  ['there and back', '{"\\u0061": 1}', renaming('a>b', 'b>a'), '{"\\u0061": 1}'],
  ['to and from integer keys', object('a 5 b'), renaming('5>c', 'b>1'), object('a c 1')],
  ['to __proto__', object('a b'), renaming('a>__proto__'), object('__proto__ b')],
  ['renames every repeat', '{"a": 1, "b": 0, "a": 2}', renaming('a>c'), '{"c": 1, "b": 0, "c": 2}'],
  ['does not sort', object('z a b'), renaming('z>c'), object('c a b')],
  [
    'frees the old key',
    '{\n "a": 1 // A\n}',
    (v) => {
      renameKey(v, 'a', 'b');
      Object.assign(v, { a: 2, b: 3 });
    },
    '{\n "b": 3, // A\n "a": 2\n}',
  ],
  [
    'holds for a copy',
    `{"o": ${COMMENTED}}`,
    (v) => {
      renameKey(v.o, 'a', 'z');
      v.o = { ...v.o };
    },
    `{"o": ${COMMENTED.replace('"a"', '"z"')}}`,
  ],
]);

describe('renameKey', () => {
  test('keeps the order of the object too', () => {
    const value = zeros('a b c');
    renameKey(value, 'b', 'z');
    expect(Object.keys(value)).toEqual(['a', 'z', 'c']);
  });

  test('keeps the places of a great many keys', () => {
    const keys = Array.from({ length: 500 }, (_, i) => `k${999 - i}`);
    const renameBackwards = renaming(...keys.map((key) => `${key}>x${key}`).reverse());
    const text = dumps(zeros(keys.join(' ')));
    expect(edit(text, renameBackwards)).toBe(text.replaceAll('"k', '"xk'));
  });

  test.each([
    [{ a: 1 }, 'b', 'c', 'Cannot rename "b" to "c": the object has no key "b"'],
    [{ a: 1 }, 'toString', 'c', 'has no key "toString"'],
    [{ a: 1, b: 2 }, 'a', 'b', 'Cannot rename "a" to "b": the object already has a key "b"'],
    [{ a: 1 }, 'a', undefined, 'takes two strings as keys, not string and undefined'],
    [[1], '0', '1', 'takes a plain object first, not Array'],
    [undefined, 'a', 'b', 'takes a plain object first, not undefined'],
  ])('refuses %o, %s, %s', (value, from, to, message) => {
    const before = structuredClone(value);
    expect(() => renameKey(value, from, to)).toThrow(message);
    expect(value).toEqual(before);
  });
});
