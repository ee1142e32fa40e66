import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { edit } from '../../src/edit/index.js';
import { dumps, float, JSONDecodeError, JSONEncodeError, loads, RawNumber } from '../../src/index.js';
import { thrown } from '../support/engines.js';
import { cases, push, remove, reverse, set } from './cases.js';

cases('what did not change', [
  [
    'numbers, escapes and the order of keys',
    '{"2":1.10, "1":0.1000000000000000000001,"\\u0061":"\\/", "big":18446744073709551617, "e":1E400,"n":-0,"v":1}',
    set({ v: 2 }),
    '{"2":1.10, "1":0.1000000000000000000001,"\\u0061":"\\/", "big":18446744073709551617, "e":1E400,"n":-0,"v":2}',
  ],
  ['a byte-order mark, and what is around the value', '\ufeff// a\n[1] /* b */\n', [2], '\ufeff// a\n[2] /* b */\n'],
  ['comments inside a member', '{"a" /*1*/ : /*2*/ 1 /*3*/}', set({ a: 'x' }), '{"a" /*1*/ : /*2*/ "x" /*3*/}'],
  ['a value set to its equal', '{"a": [1.50, { }], "n": NaN}', set({ a: [1.5, {}] }), '{"a": [1.50, { }], "n": NaN}'],
  [
    'a copy with one change',
    '{"a": {"x": 1.0 /**/, "y": 2}}',
    set({ a: { y: 3, x: 1 } }),
    '{"a": {"x": 1.0 /**/, "y": 3}}',
  ],
  ['a scalar at the root', ' 1.0 // a', 2, ' 2.0 // a'],
  ['another kind at the root', '[\n\t1\n]\n', { a: null }, '{\n\t"a": null\n}\n'],
  ['inherited names', '{"__proto__": 1, "constructor": 2}', remove('constructor'), '{"__proto__": 1}'],
  [
    'an exact value',
    '{"2": 1.00, "1": [1e2]}',
    loads('{"2": 1.0, "1": [100.0]}', { exact: true }),
    '{"2": 1.00, "1": [1e2]}',
  ],
]);

cases('repeated keys', [
  ['the last is read and set', '{"a": 1, "b": 0, "a": 2}', (v) => v.a++, '{"a": 1, "b": 0, "a": 3}'],
  ['all are deleted', '{"a": 1, "b": 0, "\\u0061": 2}', remove('a'), '{"b": 0}'],
  [
    'they stay when a key is added',
    '{"b": [1], "a": 1, "b": [1]}',
    set({ c: 1 }),
    '{"b": [1], "a": 1, "b": [1], "c": 1}',
  ],
]);

const LIST = '[ // list\n  // about a\n  "a", // A\n\n  // heading\n\n  /* about b */ "b",\n  "c" /* C */\n  // end\n]';

cases('removing', [
  ['the first', LIST, remove(0), '[ // list\n  // heading\n\n  /* about b */ "b",\n  "c" /* C */\n  // end\n]'],
  [
    'one in the middle',
    LIST,
    remove(1),
    '[ // list\n  // about a\n  "a", // A\n\n  // heading\n\n  "c" /* C */\n  // end\n]',
  ],
  [
    'the last',
    LIST,
    remove(2),
    '[ // list\n  // about a\n  "a", // A\n\n  // heading\n\n  /* about b */ "b"\n  // end\n]',
  ],
  ['all', LIST, [], '[ // list\n  // heading\n\n  // end\n]'],
  ['all, with no comment left', '{\n  // a\n  "a": 1, // A\n}', remove('a'), '{}'],
  ['by setting undefined', '{"a": 1, "b": 2}', set({ a: undefined }), '{"b": 2}'],
  ['the first of a paragraph', '[\n 1,\n\n 2,\n 3\n]', remove(1), '[\n 1,\n\n 3\n]'],
  ['with a trailing comma', '[\n 1,\n 2,\n]', remove(1), '[\n 1,\n]'],
  ['with commas first', '{ "a": 1\n// b\n, "b": 2\n, "c": 3\n}', remove('b'), '{ "a": 1\n, "c": 3\n}'],
  ['after a line comment', '[1, // a\n 2]', remove(1), '[1 // a\n]'],
  ['one of several equal ones', '[\n "x",\n 0, // x\n "y",\n 0 // y\n]', ['y', 0, 1], '[\n "y",\n 0, // y\n 1\n]'],
]);

cases('moving', [
  [
    'a reversal',
    '[\n // a\n 1.0, // A\n 2.50,\n "\\u0063" // C\n]',
    reverse,
    '[\n "\\u0063", // C\n 2.50,\n // a\n 1.0 // A\n]',
  ],
  ['rows keep their length', '[1, 2,\n 3, 4,\n 5]', reverse, '[5, 4,\n 3, 2,\n 1]'],
  ['equal objects are told apart', '[\n {}, // a\n { } // b\n]', reverse, '[\n { }, // b\n {} // a\n]'],
  [
    'one element past a heading',
    '[\n 1,\n 2,\n\n // h\n\n 3,\n 4\n]',
    (v) => v.push(v.shift()),
    '[\n 2,\n\n // h\n\n 3,\n 4,\n 1\n]',
  ],
  [
    'changed copies',
    '[\n {"id": 1, "n": 0}, // a\n {"id": 2, "n": 0}, // b\n {"id": 3, "n": 0} // c\n]',
    [
      { id: 3, n: 1 },
      { id: 2, n: 1 },
    ],
    '[\n {"id": 3, "n": 1}, // c\n {"id": 2, "n": 1} // b\n]',
  ],
  [
    'to another array',
    '{\n "todo": [\n  1.10, // a\n  2\n ],\n "done": [\n  3\n ]\n}',
    (v) => v.done.push(v.todo.shift()),
    '{\n "todo": [\n  2\n ],\n "done": [\n  3,\n  1.10 // a\n ]\n}',
  ],
  [
    'to another object',
    '{\n "b": {\n  // why\n  "x": "^1"\n },\n "a": {\n  "y": "^1"\n }\n}',
    (v) => {
      v.a.x = v.b.x;
      delete v.b.x;
    },
    '{\n "b": {},\n "a": {\n  "y": "^1",\n  // why\n  "x": "^1"\n }\n}',
  ],
  [
    'to another depth',
    '{\n  "z": 0,\n  // a\n  "a": {\n    // x\n    "x": [1.0]\n  }\n}',
    (v) => {
      v.b = { c: v.a };
      delete v.a;
    },
    '{\n  "z": 0,\n  "b": {\n    // a\n    "c": {\n      // x\n      "x": [1.0]\n    }\n  }\n}',
  ],
  ['a copy leaves the comments', '[\n [1.0] // a\n]', (v) => v.push(v[0]), '[\n [1.0], // a\n [1.0]\n]'],
  ['a renamed key', '{"z": 1.0, "a": 0}', (v) => delete Object.assign(v, { b: v.z }).z, '{"a": 0, "b": 1.0}'],
  ['swapped values', '{"a": 1.10, "b": 2.20}', set({ a: 2.2, b: 1.1 }), '{"a": 2.20, "b": 1.10}'],
  ['numbers that only seem to move', '[\n 10, // w\n 20 // h\n]', [20, 40], '[\n 20, // w\n 40 // h\n]'],
  [
    'a Map orders keys',
    '{\n "b": 1, // b\n "a": 2\n}',
    new Map([
      ['a', 2],
      ['b', 1],
    ]),
    '{\n "a": 2,\n "b": 1 // b\n}',
  ],
]);

cases('what is new', [
  [
    'tabs and CRLF',
    '{\r\n\t"z" : 1\r\n}',
    set({ a: { b: [1] } }),
    '{\r\n\t"z" : 1,\r\n\t"a" : {\r\n\t\t"b" : [\r\n\t\t\t1\r\n\t\t]\r\n\t}\r\n}',
  ],
  ['compact', '{"z":1}', set({ a: [1, { b: 2, c: 3 }] }), '{"z":1,"a":[1,{"b":2,"c":3}]}'],
  ['padded', '{ "z": 1 }', set({ a: { b: [1, 2] } }), '{ "z": 1, "a": { "b": [1, 2] } }'],
  ['no sign at all', '{}', set({ z: [1, 2], a: 'é' }), '{"z": [1, 2], "a": "é"}'],
  ['trailing commas', '[\n  1,\n]', push([2]), '[\n  1,\n  [\n    2,\n  ],\n]'],
  ['a record a line', '[\n  {"z": 1}\n]', push({ z: 2, y: [3] }), '[\n  {"z": 1},\n  {"z": 2, "y": [3]}\n]'],
  [
    'brackets that share a line',
    '[{\n  "z": 1\n}, {\n  "z": 2\n}]',
    push({ z: 3 }),
    '[{\n  "z": 1\n}, {\n  "z": 2\n}, {\n  "z": 3\n}]',
  ],
  [
    'a short array, but a multi-line object',
    '{\n  "z": ["a"]\n}',
    set({ a: ['b', 'c'], b: { c: 1 } }),
    '{\n  "z": ["a"],\n  "a": ["b", "c"],\n  "b": {\n    "c": 1\n  }\n}',
  ],
  [
    'like the same key elsewhere',
    '[\n {\n  "t": [1, 2]\n },\n {\n  "t": []\n }\n]',
    (v) => v[1].t.push(3),
    '[\n {\n  "t": [1, 2]\n },\n {\n  "t": [3]\n }\n]',
  ],
  ['after a line comment', '{\n "z": 1 // z\n // end\n}', set({ a: 2 }), '{\n "z": 1, // z\n "a": 2\n // end\n}'],
  ['at the front', '[\n // a\n 1\n]', (v) => v.unshift(0), '[\n 0,\n // a\n 1\n]'],
  ['with commas first', '[ 1\n, 2\n]', push(3), '[ 1\n, 2\n, 3\n]'],
  [
    'a Map places a new key',
    '{"z": 1, "a": 2}',
    new Map(Object.entries({ z: 1, m: 0, a: 2 })),
    '{"z": 1, "m": 0, "a": 2}',
  ],
  [
    'hanging brackets',
    '{\n "z": [\n       1\n      ]\n}',
    (v) => v.z.push([2]),
    '{\n "z": [\n       1,\n       [\n        2\n       ]\n      ]\n}',
  ],
  ['an integer-like key goes last', '{"b": 1, "a": 2}', set({ 1: 3 }), '{"b": 1, "a": 2, "1": 3}'],
  ['escaped as the file is', '["\\u00e9"] // ü', push('ü😀'), '["\\u00e9", "\\u00fc\\ud83d\\ude00"] // ü'],
  ['an escaped backslash is no sign', '["\\\\u00e9\\u001f"]', push('ü\ud800'), '["\\\\u00e9\\u001f", "ü\\ud800"]'],
  ['escaped as the string was', '["é", "\\u00e9"]', ['ü', 'ö'], '["ü", "\\u00f6"]'],
]);

cases('numbers', [
  ['a float stays a float', '[1.0, 1e3, NaN, 1, 1]', [2, 5, 7, 3, 2.5], '[2.0, 5.0, 7.0, 3, 2.5]'],
  ['also where they seem to move', '[1.0, 2.0, 3.0]', [2, 3, 4], '[2.0, 3.0, 4.0]'],
  [
    'the kind can be chosen',
    '[1.0, 2, 3.50, 4.00]',
    [1n, float(2), new RawNumber('3.5'), float(4)],
    '[1, 2.0, 3.5, 4.00]',
  ],
  ['long integers', '[9007199254740993]', (v) => v[0]++, '[9007199254740994]'],
  ['the sign of zero', '[0.0, -0.0]', [-0, -0], '[-0.0, -0.0]'],
]);

describe('new values follow the rules of dumps', () => {
  test.each([
    [new Date(0)],
    [
      new Map([
        [2, 1],
        [1, float(1)],
      ]),
    ],
    [{ a: undefined, b: { toJSON: () => [new RawNumber('1.10'), 2n ** 64n] } }],
    [[1e21, 1e-7, Infinity, '\x00"\\']],
  ])('%o', (value) => expect(edit('[0]', push(value))).toBe(dumps([0, value])));

  test('default is called once for each value, and may leave a member out', () => {
    const seen = [];
    const convert = (value) => (seen.push(value) && value instanceof Set ? [...value] : undefined);
    const change = set({ a: new Set([1, 3]), b: Symbol.iterator });
    expect(edit('{"a": [1.0, 2], "b": 1}', change, { default: convert })).toBe('{"a": [1.0, 3]}');
    expect(seen).toHaveLength(2);
  });

  test.each([
    [(v) => v.a.push({ b: new Set() }), {}],
    [(v) => v.a.push(undefined), {}],
    [(v) => v.a.push({ toJSON: () => ({ b: [() => {}] }) }), {}],
    [(v) => v.a.push(v), {}],
    [(v) => v.a.push([[]]), { maxDepth: 3 }],
    [(v) => v.a.push({ b: NaN }), { allowNan: false }],
  ])('%s is refused as dumps refuses it', (change, options) => {
    const value = { a: [1] };
    change(value);
    const { message, code, path } = thrown(() => dumps(value, options));
    const error = thrown(() => edit('{"a": [1]}', change, options));
    expect(error).toBeInstanceOf(JSONEncodeError);
    expect(error).toMatchObject({ message, code, path });
  });
});

describe('options and errors', () => {
  test('a syntax error has its place in the text', () => {
    const error = thrown(() => edit('/* 😀 */ {"a": 1 "b": 2}', () => {}));
    expect(error).toBeInstanceOf(JSONDecodeError);
    expect(error.message).toBe("Expecting ',' delimiter: line 1 column 17 (char 16)");
  });

  test('an encoding error names its path once, also where a key in it is shown as an escape', () => {
    const error = thrown(() => edit('{}', { a: new Map([[1, { '\x9b\u202e': new Set() }]]) }));
    expect(error.message).toBe("Object of type Set is not JSON serializable at $.a['1']['\\u009b\\u202e']");
  });

  test('wrong arguments', () => {
    expect(() => edit(Buffer.from('1'), 1)).toThrow('edit takes a JSON text first, not Buffer');
    expect(() => edit('1', undefined)).toThrow('Object of type undefined is not JSON serializable');
    expect(() => edit('1', 1, { indent: 2 })).toThrow('Unknown option indent');
  });

  test('the schema checks the new value, and drops no key that it does not know', () => {
    const schema = z.object({ n: z.number() });
    expect(edit('{"n": "x", "other": 1}', set({ n: 1 }), { schema })).toBe('{"n": 1, "other": 1}');
    expect(thrown(() => edit('{"n": 1}', set({ n: 'x' }), { schema })).issues[0].path).toEqual(['n']);
  });

  test('limits hold, and can be lifted', () => {
    const nested = (inner) => '['.repeat(20_000) + inner + ']'.repeat(20_000);
    const options = { maxDepth: Infinity };
    expect(thrown(() => edit(nested(''), 1)).code).toBe('max-depth');
    expect(edit(nested('1.0'), loads(nested('2'), options), options)).toBe(nested('2.0'));
    expect(thrown(() => edit('[100]', [], { maxBytes: 4 })).code).toBe('max-bytes');
    expect(thrown(() => edit('[100]', [], { maxIntDigits: 2 })).code).toBe('max-int-digits');
  });

  test('a raw line break in a string is not indented when it moves', () => {
    const wrap = (v) => v.push([v.pop()]);
    expect(edit('[\n [\n  "a\n b"\n ]\n]', wrap, { strict: false })).toBe('[\n [\n  [\n   "a\n b"\n  ]\n ]\n]');
  });
});
