import { describe, expect, test } from 'vitest';
import { edit } from '../../src/edit/index.js';
import { dumps, loads } from '../../src/index.js';

describe('a function that changes nothing', () => {
  const text = '{"2": 0, "1": 0, "list": [1], "list": [1]}';
  test.each([
    [(v) => v.list.length],
    [(v) => v.list.sort()],
    [(v) => v],
    [(v) => Object.assign(v, { list: [1] }).list],
    [(v) => v.list.splice(5)],
    [() => null],
  ])('%s changes nothing', (change) => expect(edit(text, change)).toBe(text));

  test('a new object in place of a change is a TypeError', () => {
    expect(() => edit(text, (v) => ({ ...v, n: 1 }))).toThrow(/changed nothing and returned a new object/);
    expect(() => edit('[1]', (v) => v.filter((n) => n > 1))).toThrow(/changed nothing/);
  });

  test('a promise is a TypeError', () => {
    expect(() => edit(text, () => Promise.reject(new Error('unheard')))).toThrow(/use editFile/);
  });
});

const OBJECT = '{"old": 1, "list": [1, {"n": 0}], "inner": {"old": 1, "list": []}}';
const NUMBERS = '[3, 1, 2, 1]';
const RECORDS = '[{"id": 1}, {"id": 2}]';

test.each([
  [OBJECT, (v) => delete v.old && { ...v, n: 2 }],
  ['{"old": 1}', (v) => delete v.old && { ...v, n: 2 }],
  [OBJECT, (v) => v.list.pop() && { ...v, old: 2 }],
  [OBJECT, (v) => v.old++ && { list: v.list, inner: v.inner }],
  [OBJECT, (v) => v.old++ && { ...structuredClone(v), list: [] }],
  [OBJECT, (v) => v.old++ && new Map([...Object.entries(v), ['n', 2]])],
  [NUMBERS, (v) => v.pop() && [...v, 4]],
  [NUMBERS, (v) => v.sort().filter((n) => n > 1)],
  [NUMBERS, (v) => v.pop() && v.map((n) => n * 10)],
  [RECORDS, (v) => v[0].id++ && v.slice(1)],
  [RECORDS, (v) => v.reverse().map((record) => ({ ...record, n: 1 }))],
])('a change and a differing copy are a TypeError: %s %s', (text, change) => {
  expect(() => edit(text, change)).toThrow(TypeError);
  expect(() => edit(text, change)).toThrow('Do one or the other');
});

test.each([
  [OBJECT, (v) => v.list.pop()],
  [OBJECT, (v) => v.list.splice(0, 1)],
  [OBJECT, (v) => (v.inner = { old: 2, list: [] })],
  [OBJECT, (v) => (v.backup = { ...v })],
  [OBJECT, (v) => Object.assign(v.inner, { old: 2 })],
  [OBJECT, (v) => v.old++ && { ...v }],
  [OBJECT, (v) => v.old++ && structuredClone(v)],
  [OBJECT, (v) => v.old++ && { isChanged: true }],
  [NUMBERS, (v) => v.splice(1, 1)],
  [NUMBERS, (v) => v.splice(9, 1)],
  [NUMBERS, (v) => v.sort().splice(0, 2, 1)],
  [NUMBERS, (v) => v.map((n, i) => (v[i] = n * 2))],
  ['[[1], [2]]', (v) => v.pop()],
  ['[[1], [2]]', (v) => (v[0] = [[2], [3]])],
  [RECORDS, (v) => v.splice(0, 1)],
  [RECORDS, (v) => v.map((record) => (record.id += 10))],
  [RECORDS, (v) => v.map((record) => (record.meta = {}))],
  [RECORDS, (v) => v.map((record) => Object.assign(record, { n: 1 }))],
])('anything else may be returned: %s %s', (text, change) => {
  const value = loads(text);
  change(value);
  expect(edit(text, change)).toBe(dumps(value));
});

test('a pop and a push are one changed element', () => {
  expect(edit('[\n 1,\n 2.0 // two\n]', (v) => v.pop() && v.push(3))).toBe('[\n 1,\n 3.0 // two\n]');
});
