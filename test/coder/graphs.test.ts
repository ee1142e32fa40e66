import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Coder, coder } from '../../src/coder/index.js';
import { dumps, loads } from '../../src/index.js';
import { customCoder, Node, Vector } from '../support/custom-types.js';
import { scratchFolders } from '../support/data.js';
import { sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';
import { expectSameGraph } from '../support/graphs.js';
import { deepGraph } from '../support/random-graphs.js';

const folder = scratchFolders();
const custom = customCoder();
const hasTable = (text) => text.startsWith('{"__SharedTable__": [');
const nested = (levels, wrap, inner = null) => Array.from({ length: levels }).reduce((value) => wrap(value), inner);

test('deep random graphs come back as they were, and have a table only if format 1 is too deep', () => {
  const counts = { true: 0, false: 0 };
  for (const value of sample(deepGraph, 200, 20)) {
    const text = custom.dumps(value);
    expectSameGraph(custom.loads(text), value);
    expectSameGraph(custom.loads(custom.dumps(value, { sortKeys: true, maxDepth: 100 }), { maxDepth: 100 }), value);
    expectSameGraph(custom.deserialize(JSON.parse(JSON.stringify(custom.serialize(value)))), value);
    const inFormat1 = custom.dumps(value, { maxDepth: Infinity });
    if (hasTable(text)) expect(thrown(() => loads(inFormat1)).code).toBe('max-depth');
    else expect(text).toBe(inFormat1);
    counts[hasTable(text)]++;
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(0);
});

describe('depth', () => {
  test('300 people with three friends each, through a file', async () => {
    const people = Array.from({ length: 300 }, (_, id) => Object.assign(new Node(), { id }));
    for (const { id } of people) people[id].friends = [1, 7, 31].map((step) => people[(id + step) % 300]);
    const path = join(folder(), 'people.json');
    await custom.dump(people, path, { indent: 2 });
    expectSameGraph(await custom.load(path), people);
  });

  test('the table starts one level past maxDepth', () => {
    const limit = '['.repeat(1000) + ']'.repeat(1000);
    expect(coder.dumps(coder.loads(limit))).toBe(limit);
    const deeper = [coder.loads(limit)];
    expect(hasTable(coder.dumps(deeper))).toBe(true);
    expectSameGraph(coder.loads(coder.dumps(deeper)), deeper);
  });

  test('a maxDepth that a table could not meet is an error', () => {
    expect(thrown(() => coder.dumps({ a: [0, [[]]] }, { maxDepth: 3 }))).toMatchObject({
      code: 'max-depth',
      path: ['a', 1, 0],
    });
  });

  test('nothing recurses when the limit is lifted', () => {
    const text = '['.repeat(50_000) + ']'.repeat(50_000);
    expect(coder.dumps(coder.loads(text, { maxDepth: Infinity }), { maxDepth: Infinity })).toBe(text);
  });

  test('references may lead forward, to any depth', () => {
    const chain = Array.from({ length: 20_000 }, (_, i) => ({ __Shared__: [i, [{ __Ref__: (i + 1) % 20_000 }]] }));
    const ring = coder.loads(dumps(chain));
    expect(
      ring.findIndex(([next], i) => next !== ring[(i + 1) % 20_000]),
      'the first broken link',
    ).toBe(-1);
  });

  test('decode is given a complete payload, wherever the table has put its parts', () => {
    const own = new Coder().register({
      tag: 'Sum',
      test: (value) => value instanceof Vector,
      encode: ({ x, y }) => ({ terms: [x, y] }),
      decode: ({ terms: [x, y] }) => x + y,
    });
    expect(own.loads(own.dumps(nested(5000, (rest) => new Vector(1, rest), 0)))).toBe(5000);
  });

  test('a long cycle through a codec that has only decode is refused', () => {
    const start = [];
    start.push(new Vector(nested(5000, (value) => ({ value }), start)));
    expect(thrown(() => custom.dumps(start))).toMatchObject({ code: 'circular', path: [0] });
  });

  test('exact and the hooks do not see the table', () => {
    const text = coder.dumps(nested(2000, (next) => ({ next: [next] }), 0));
    expect(coder.loads(text, { arrayHook: ([n]) => n, objectHook: ({ next }) => next + 1 })).toBe(2000);
    const maps = nested(2000, (next) => new Map([['next', [next]]]), 0n);
    expectSameGraph(coder.loads(text, { exact: true, parseInt: BigInt }), maps);
  });

  test('an error in the table has its own place', () => {
    const text = '{"__SharedTable__": [[{"__Ref__": 1}],\n{"__Shared__": [1, {"at":\n {"__Date__": 0}}]}]}';
    expect(thrown(() => coder.loads(text))).toMatchObject({
      path: ['__SharedTable__', 1, '__Shared__', 1, 'at'],
      lineno: 3,
      colno: 2,
    });
    expect(thrown(() => coder.loads('{"__SharedTable__": []}')).code).toBe('invalid-payload');
  });
});

describe('holes', () => {
  const sparse = (elements) => Object.assign([], elements);

  test('a long run has a short form', () => {
    expect(coder.dumps(sparse({ 1000000: 'x' }))).toBe('[{"__Hole__": 1000000}, "x"]');
    expect(coder.dumps(sparse({ length: 101 }))).toBe('[{"__Hole__": 101}]');
    expect(coder.dumps(sparse({ length: 100 }))).toBe(dumps(Array(100).fill({ __Hole__: null })));
  });

  test('an array may be as long as any can, and in a cycle', () => {
    const array = sparse({ 0: undefined, 5: 1, 2000: new Date(0), length: 2 ** 32 - 1 });
    array[3e9] = array;
    expectSameGraph(coder.loads(coder.dumps(array)), array);
  });

  test('an error counts them', () => {
    expect(thrown(() => coder.dumps(sparse({ 1: 0, 5000: [Symbol()] }))).path).toEqual([5000, 0]);
  });

  test.each([0, -1, 1.5, true, 'many', [2], {}])('%j is not a count', (count) => {
    expect(thrown(() => coder.loads(dumps([1, { __Hole__: count }])))).toMatchObject({
      code: 'invalid-payload',
      path: [1],
    });
  });
});

describe("a flat codec's payload that is also shared", () => {
  class Holder {
    constructor(fields) {
      this.fields = fields;
    }
  }
  const own = new Coder().registerClass(Holder, {
    flat: true,
    encode: (holder) => holder.fields,
    decode: (fields) => new Holder(fields),
  });

  test.each([{ a: 1n }, {}, { Holder: 1 }, { __Shared__: 1 }])('keeps its identity in any order: %o', (fields) => {
    const holder = new Holder(fields);
    for (const value of [[holder], [holder, fields], [fields, holder], [holder, new Holder(fields), holder]]) {
      expectSameGraph(own.loads(own.dumps(value)), value);
    }
  });

  test('is flat when it is not', () => {
    expect(own.dumps(new Holder({ a: 1 }))).toBe('{"Holder": true, "a": 1}');
  });
});
