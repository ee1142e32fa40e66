import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { dumps, float, loads, RawNumber, toPlain } from '../../src/index.js';

test('toPlain gives what is read without exact, and leaves its argument alone', () => {
  const text = '{"2": [1.0, -0.0, 0.5, {"1": null}], "__proto__": {"a": 18446744073709551616}, "1": []}';
  const exact = loads(text, { exact: true });
  expect(toPlain(exact)).toStrictEqual(loads(text));
  expect(dumps(exact)).toBe(text);
});

test('toPlain looks inside plain objects, and keeps other classes', () => {
  const kept = [new Date(0), new RawNumber('1.10'), new Set([float(1)])];
  const plain = toPlain({ kept, a: new Map([['b', float(2)]]) });
  expect(plain.a).toEqual({ b: 2 });
  for (const [i, value] of kept.entries()) expect(plain.kept[i]).toBe(value);
});

test('toPlain takes any depth, and cycles', () => {
  const options = { maxDepth: Infinity };
  const text = `${'{"a": ['.repeat(20_000)}${']}'.repeat(20_000)}`;
  expect(dumps(toPlain(loads(text, { ...options, exact: true })), options)).toBe(text);
  const map = new Map();
  const plain = toPlain(map.set('self', map));
  expect(plain.self).toBe(plain);
});

test('toPlain refuses a key that an object would change', () => {
  expect(() => toPlain(new Map([[1, 'a']]))).toThrow('toPlain needs keys that are strings, not number');
});

test('Float and RawNumber print readably at any depth', () => {
  const value = { a: { b: [float(2), float(-0), new RawNumber('1.10')] } };
  expect(inspect(value)).toBe('{ a: { b: [ Float(2.0), Float(-0.0), RawNumber(1.10) ] } }');
});
