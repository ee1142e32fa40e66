import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { coder } from '../../../src/coder/index.js';
import { asObject, dump, dumpLines, dumpStream, dumpSync, dumps, items, JSONEncoder } from '../../../src/index.js';
import { recorder } from '../../support/chunks.js';
import { scaled } from '../../support/counts.js';
import { rejected, thrown, withEachEngine } from '../../support/engines.js';

async function written(value, options) {
  const target = recorder();
  await dump(value, target, options);
  return target.text();
}

async function* later(values) {
  yield* values;
}

const PAIRS = [
  ['gone', undefined],
  ['é"', { a: [1, new Map([[1, 2]])] }],
  ['dropped', new Set()],
  [2n ** 64n, 'x'.repeat(200_000)],
  ['k'.repeat(200_000), new Set()],
  ['K'.repeat(200_000), null],
  [1.5, []],
  [Symbol(), 1],
  ['__proto__', 1],
  ...Array.from({ length: scaled(8000, 8) }, (_, i) => [i, { i }]),
];

withEachEngine(() => {
  test.each([{}, { indent: 2, ensureAscii: false }])('pairs are written as their Map is, with %j', async (given) => {
    const options = { ...given, skipKeys: true, default: () => undefined };
    const expected = dumps({ all: new Map(PAIRS), none: [{}, {}] }, options);
    const value = (wrap) => ({ all: asObject(wrap(PAIRS)), none: [asObject(wrap([])), asObject(wrap([PAIRS[2]]))] });
    const target = recorder();
    dumpSync(value(Array.from), target, options);
    const streamed = await new Response(dumpStream(value(later), options)).text();
    const texts = [target.text(), await written(value(later), options), streamed];
    expect(texts.map((text) => text === expected)).toEqual([true, true, true]);
  });
});

test('iterators and pairs nest, in lines too', async () => {
  const target = recorder();
  await dumpLines([asObject(later([['a', later([asObject([['b', [1].values()]])])]]))], target);
  expect(target.text()).toBe('{"a": [{"b": [1]}]}\n');
});

test('a keyed dump can be filtered', async () => {
  async function* kept() {
    for await (const { path, value } of items(['{"a": 1, "b": 2, "c": 3}'], ['$.*']))
      if (value !== 2) yield [path[0], value];
  }
  expect(await written(asObject(kept()))).toBe('{"a": 1, "c": 3}');
});

test('pairs are taken only as there is room, and are released after an error', async () => {
  let [taken, isReleased] = [0, false];
  function* endless() {
    try {
      for (; ; taken++) yield [taken, 'x'.repeat(1000)];
    } finally {
      isReleased = true;
    }
  }
  await rejected(dump(asObject(endless()), { write: () => nextTurn().then(() => Promise.reject(new Error('full'))) }));
  expect(taken).toBeLessThan(100);
  expect(isReleased).toBe(true);
});

test('sortKeys takes pairs that come sorted, and refuses others', async () => {
  const sorted = (...keys) =>
    written({ at: asObject(later(keys.map((key) => [key, { b: 1, a: 2 }]))) }, { sortKeys: true });
  expect(await sorted(9, 10)).toBe('{"at": {"9": {"a": 2, "b": 1}, "10": {"a": 2, "b": 1}}}');
  expect((await rejected(sorted('a', 'c', 'b'))).message).toMatch(/give them sorted.* at \$\.at\.b$/);
  expect((await rejected(sorted('a', 1))).message).toMatch(/'int' and 'str'/);
});

test('what is wrong is named, with its place', async () => {
  const messageOf = async (pairs) => (await rejected(written({ at: asObject(pairs) }))).message;
  expect(await messageOf(['ab'])).toMatch(/pairs, not string at \$\.at$/);
  expect(await messageOf([['a', 1, 2]])).toMatch(/not an array of 3/);
  expect(await messageOf([[{}, 1]])).toMatch(/^keys must be/);
  expect(await messageOf([['a', [new Set()]]])).toMatch(/Set .* at \$\.at\.a\[0\]$/);
  expect(() => asObject({ a: 1 })).toThrow(/pairs, not Object/);
  expect(() => dumpSync(asObject(later([])), recorder())).toThrow(/use dump$/);
});

test('no other writer makes something else of it', () => {
  const value = { at: asObject([['a', 1]]) };
  expect(thrown(() => dumps(value)).message).toMatch(/^Only dump, .* at \$\.at$/);
  expect(() => JSON.stringify(value)).toThrow(/Only dump/);
  expect(thrown(() => coder.dumps(value)).code).toBe('not-serializable');
});

test('end follows the value', async () => {
  class Strict extends JSONEncoder {}
  const target = recorder();
  dumpSync(1, target, { end: '\n' });
  await dump([2].values(), target, { end: '\r\n', cls: Strict });
  await coder.dump(3, target, { end: '\n' });
  expect(target.text()).toBe('1\n[2]\r\n3\n');
  expect(await new Response(dumpStream(4, { end: '\n' })).text()).toBe('4\n');
  expect((await rejected(dump(1, target, { end: true }))).message).toBe('Option end must be a string');
  expect((await rejected(dumpLines([1], target, { end: '\n' }))).message).toMatch(/Unknown option end/);
});
