import 'temporal-polyfill/global';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Coder, coder } from '../../src/coder/index.js';
import { dumps, JSONDecodeError } from '../../src/index.js';
import { run, script } from '../support/command.js';
import { Complex, customCoder, Node, Vector } from '../support/custom-types.js';
import { scratchFolders } from '../support/data.js';
import { sample } from '../support/documents.js';
import { collect, rejected, thrown } from '../support/engines.js';
import { expectSameGraph } from '../support/graphs.js';
import { graph, key } from '../support/random-graphs.js';

const folder = scratchFolders();
const custom = customCoder();
const graphs = sample(graph, 5000);

test('arbitrary graphs come back as they were, from strict JSON, in any order of keys', () => {
  for (const value of graphs) {
    const text = custom.dumps(value);
    expect(() => JSON.parse(text)).not.toThrow();
    expectSameGraph(custom.loads(text), value, text);
    expectSameGraph(custom.loads(custom.dumps(value, { sortKeys: true, indent: 1 })), value, text);
    expectSameGraph(custom.deserialize(JSON.parse(JSON.stringify(custom.serialize(value)))), value, text);
  }
});

test('what Object.prototype has been given is neither written nor read', () => {
  const value = { a: [1n], b: {} };
  const text = coder.dumps(value);
  const results = [];
  Object.prototype.extra = { __Date__: null };
  try {
    results.push(coder.dumps(value), coder.loads(text));
  } finally {
    delete Object.prototype.extra;
  }
  expect(results).toStrictEqual([text, value]);
});

test('plain data is written exactly as dumps writes it', () => {
  for (const value of sample(fc.jsonValue(), 3000)) {
    expect(custom.dumps(value, { indent: 2 })).toBe(dumps(value, { indent: 2 }));
    expect(dumps(custom.loads(dumps(value)))).toBe(dumps(value));
  }
});

test('damaged payloads give only our own errors, and touch no prototype', () => {
  const before = [Object, Array, Error].map((Class) => Object.getOwnPropertyNames(Class.prototype));
  const junk = fc.letrec((tie) => ({
    junk: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, true, 1, 2, -1, 1e9, '', 'AA=A', '(', '2026-02-30'),
      fc.array(tie('junk'), { maxLength: 3 }),
      fc.dictionary(key, tie('junk'), { maxKeys: 2 }),
    ),
  })).junk;
  const codes = new Set();
  sample(fc.tuple(fc.nat(999), junk, fc.boolean()), 20_000).forEach(([target, replacement, exact], i) => {
    const text = custom.dumps(graphs[i % graphs.length]);
    let count = 0;
    JSON.parse(text, () => count++);
    let index = 0;
    const broken = JSON.stringify(JSON.parse(text, (_, value) => (index++ === target % count ? replacement : value)));
    try {
      custom.loads(broken, { exact });
    } catch (error) {
      expect(error, broken).toBeInstanceOf(JSONDecodeError);
      codes.add(error.code);
    }
  });
  expect(codes).toEqual(new Set(['invalid-payload', 'invalid-reference', 'unsupported']));
  expect([Object, Array, Error].map((Class) => Object.getOwnPropertyNames(Class.prototype))).toEqual(before);
});

test.each([
  '{"__Date__": "2026-02-30T00:00:00Z"}',
  '{"__Date__": "2026-01-01T00:00:00"}',
  '{"__Date__": 0}',
  '{"__BigInt__": "0x10"}',
  `{"__BigInt__": "${'1'.repeat(4301)}"}`,
  '{"__Number__": "1"}',
  '{"__Float__": "x"}',
  '{"__Undefined__": 1}',
  '{"__Set__": "abc"}',
  '{"__Map__": [[1]]}',
  '{"__RegExp__": {"source": "("}}',
  '{"__URL__": "nowhere"}',
  '{"__Uint8Array__": 1000000000}',
  '{"__Uint8Array__": "AA A"}',
  '{"__Uint16Array__": "AA=="}',
  '{"__Error__": "message"}',
  '{"__TemporalPlainDate__": "soon"}',
  '{"__Escape__": []}',
  '{"__Set__": {"__Shared__": [1, []]}}',
  '{"__Uint8Array__": {"__Ref__": 1}}',
  '{"Node": {"__Shared__": [1, {}]}}',
  '{"Vector": true, "Node": true}',
  '{"__Set__": [{"__Hole__": 4000000000}]}',
  '{"__Map__": [{"__Hole__": 4000000000}]}',
  '[{"__Hole__": 4294967295}, 1]',
  '{"__SharedTable__": [1]}',
  '{"__URLSearchParams__": [["a", "b"]]}',
  '{"__BoxedNumber__": "0x10"}',
  '{"__BoxedBoolean__": "yes"}',
  '{"__BoxedString__": 1}',
  `{"__BoxedBigInt__": "${'1'.repeat(4301)}"}`,
  '{"__DOMException__": null}',
])('payload %# is refused, with its place', (payload) => {
  expect(thrown(() => custom.loads(`{"a":\n [${payload}]}`))).toMatchObject({
    code: 'invalid-payload',
    path: ['a', 0],
    lineno: 2,
    colno: 3,
  });
});

describe('the registry', () => {
  const always = (tag, payload) => ({
    tag,
    test: (value) => value instanceof Date,
    encode: () => payload,
    decode: (seen) => [seen],
  });

  test('tags, twice, and unregister', () => {
    const own = new Coder().register(always('A', 1)).register(always('B', 2));
    expect(own.tags).toEqual(['A', 'B']);
    expect(own.dumps(new Date())).toBe('{"B": 2}');
    expect(coder.tags).toEqual([]);
    expect(() => own.register(always('A'))).toThrow('already registered');
    expect(own.unregister('B')).toBe(true);
    expect(own.unregister('B')).toBe(false);
    expect(own.dumps(new Date())).toBe('{"A": 1}');
    for (const codec of [
      always('__Ref__'),
      always(''),
      { tag: 'C' },
      { tag: 'C', encode: String },
      { tag: 'C', create: Object },
    ]) {
      expect(() => own.register(codec)).toThrow(TypeError);
    }
  });

  test.each([0, '', false, true, null, undefined, NaN, 5n])('the payload may be %s', (payload) => {
    const own = new Coder().register(always('A', payload));
    expect(own.loads(own.dumps(new Date()))).toEqual([payload]);
  });

  test('a codec may take primitives and plain objects, and is not offered its own payload', () => {
    const own = new Coder()
      .register({
        tag: 'Symbol',
        test: (value) => typeof value === 'symbol',
        encode: Symbol.keyFor,
        decode: Symbol.for,
      })
      .register({
        tag: 'Text',
        test: (value) => typeof value === 'string',
        encode: (text) => `<${text}`,
        decode: (text) => text.slice(1),
      })
      .register({
        tag: 'Money',
        test: (value) => value?.cents !== undefined,
        encode: (money) => money,
        decode: (money) => money,
      });
    const value = [Symbol.for('s'), { cents: 1 }, new Date(0), new Error('e'), /x/];
    expectSameGraph(own.loads(own.dumps(value)), value);
    expect(own.dumps({ cents: 1 })).toBe('{"Money": {"cents": 1}}');
  });

  test('one-way codecs, and context', () => {
    const own = new Coder({ context: 'default' })
      .register({ tag: 'In', decode: (payload, context) => [payload, context] })
      .register({ tag: 'Out', test: (value) => value instanceof Vector, encode: (_, context) => context });
    expect(own.loads('{"In": 1}')).toEqual([1, 'default']);
    expect(own.loads('{"In": 1}', { context: 0 })).toEqual([1, 0]);
    expect(own.dumps([new Vector(), { In: 1 }])).toBe('[{"Out": "default"}, {"__Escape__": {"In": 1}}]');
    expect(thrown(() => own.loads('{"Out": 1}')).message).toMatch(/Out cannot decode/);
  });

  test('both forms are read, whichever is written', () => {
    expect(custom.dumps(new Complex(1, 2))).toBe('{"__complex__": true, "real": 1, "imag": 2}');
    expect(
      custom.loads('[{"imag": 2, "real": 1, "__complex__": true}, {"__complex__": {"real": 1, "imag": 2}}]'),
    ).toStrictEqual([new Complex(1, 2), new Complex(1, 2)]);
  });

  test('an unknown tag is data, unless its name is reserved', () => {
    expect(coder.loads('{"Vector": [1, 2]}')).toEqual({ Vector: [1, 2] });
    expect(thrown(() => coder.loads('{"__Function__": "1"}')).message).toMatch(/Unknown tag __Function__/);
  });
});

describe('classes', () => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    toJSON() {
      return this.#value;
    }
  }

  test('a class may bring toJSON and fromJSON, and must if it has hidden state', () => {
    expect(() => new Coder().registerClass(Secret)).toThrow(/private fields/);
    expect(() => new Coder().registerClass(class Bag extends Map {})).toThrow(/built-in base/);
    class Paired extends Secret {
      static fromJSON = (value) => new Paired(value);
    }
    const own = new Coder().registerClass(Paired);
    expect(own.loads(own.dumps(new Paired(5n))).toJSON()).toBe(5n);
  });

  test('an error keeps its class if that is registered, and else its name', () => {
    class HttpError extends TypeError {
      name = 'HttpError';
      status = 404;
    }
    const error = new HttpError('gone', { cause: new Error('why') });
    const own = new Coder().registerClass(HttpError);
    expectSameGraph(own.loads(own.dumps(error)), error);
    const plain = coder.loads(coder.dumps(error));
    expect(plain.constructor).toBe(TypeError);
    expect(plain).toMatchObject({ name: 'HttpError', status: 404 });
    expect(plain.cause.message).toBe('why');
  });

  test.each([
    new (class Child extends Node {})(),
    new (class List extends Array {})(),
    new (class Bag extends Set {})(),
    new (class URL {})(),
    new WeakMap(),
    () => 1,
    Symbol('s'),
  ])('type %# is refused with its path', (value) => {
    const error = thrown(() => custom.dumps({ a: new Set([0, value]) }));
    expect(error).toMatchObject({ name: 'JSONEncodeError', path: ['a', 1] });
    expect(error.message).toContain(`type ${typeof value === 'object' ? value.constructor.name : typeof value} `);
  });

  test('values of another realm are known', () => {
    const source = '[{ a: new Date(0) }, new Map([[1, /x/]]), new Uint8Array(1)]';
    expect(coder.dumps(runInNewContext(source))).toBe(
      coder.dumps([{ a: new Date(0) }, new Map([[1, /x/]]), new Uint8Array(1)]),
    );
  });
});

test('encoding refuses a cycle that a codec cannot rebuild, wherever it is entered', () => {
  const parent = { early: {} };
  parent.early.parent = parent;
  parent.vector = new Vector(parent.early, 0);
  for (const entry of [parent, parent.vector, parent.early]) {
    expect(thrown(() => custom.dumps(entry))).toMatchObject({
      code: 'circular',
      message: expect.stringContaining('codec Vector'),
    });
  }
  const apart = new Vector([], 0);
  apart.x.push(apart.x);
  expectSameGraph(custom.loads(custom.dumps([apart, apart])), [apart, apart]);
  expect(thrown(() => custom.loads('{"__Shared__": [1, {"Vector": [{"__Ref__": 1}]}]}')).code).toBe(
    'invalid-reference',
  );
});

test('the usual options apply to the data, never to the tags', () => {
  const text = custom.dumps({ 2: new Complex(1, { n: 2 }), 1: new Map([[1, [{ a: 1 }]]]) });
  const complex = new Complex(1, { n: 2 });
  expect(custom.loads(text, { exact: true })).toStrictEqual(
    new Map([
      ['1', new Map([[1, [new Map([['a', 1]])]]])],
      ['2', complex],
    ]),
  );
  expect(custom.loads(text, { objectHook: Object.values, arrayHook: (array) => ({ array }) })).toStrictEqual([
    new Map([[1, { array: [[1]] }]]),
    complex,
  ]);
  expect(coder.dumps([new Node()], { default: () => new Set() })).toBe('[{"__Set__": []}]');
  expect(coder.loads('{"__Date__": "2026-01-01"}', { schema: z.date() })).toEqual(new Date('2026-01-01'));
  expect(coder.dumps({ a: 1n, b: 2 }, { schema: z.object({ a: z.bigint() }) })).toBe('{"a": {"__BigInt__": "1"}}');
  expect(() => coder.dumps(1, { sort_keys: true })).toThrow('use sortKeys');
  expect(() => new Coder({ live_references: true })).toThrow('use liveReferences');
});

test('files and JSON Lines', async () => {
  const own = customCoder({ indent: 2, maxBytes: 1e6 });
  const [path, value] = [join(folder(), 'data'), [new Vector(1n, new Date(0)), undefined]];
  await own.dump(value, path);
  expectSameGraph(own.loadSync(path), value);
  own.dumpSync(value, path);
  expectSameGraph(await own.load(path), value);
  await own.dumpLines(value, path);
  expectSameGraph(await collect(own.loadLines(path)), value);
  expect(await rejected(collect(own.loadLines(['1\n[{"__Set__": 1}]'])))).toMatchObject({
    code: 'invalid-payload',
    lineno: 2,
    colno: 2,
  });
});

describe('live references', () => {
  test('give the very object back, on the same coder only', () => {
    const bus = new Coder({ liveReferences: true });
    const [node, callback] = [new Node(), () => 1];
    const text = bus.dumps([node, callback, node, new Date(0)]);
    expect(text).toMatch(/^\[(\{"__RefId__": "[\w:]+"\}, ){3}\{"__Date__"/);
    expect(bus.loads(text).map((value, i) => value === [node, callback, node][i])).toEqual([true, true, true, false]);
    const other = new Coder({ liveReferences: true });
    other.dumps([new Node(), new Node()]);
    for (const reader of [other, coder])
      expect(thrown(() => reader.loads(text)).message).toMatch(/another coder or process/);
  });

  test('do not keep it alive', () => {
    const source = `const { Coder } = await import(${JSON.stringify(new URL('../../dist/coder/index.js', import.meta.url))});
      const bus = new Coder({ liveReferences: true });
      const text = bus.dumps(() => 1);
      // A WeakRef keeps its object until the present task ends.
      await new Promise(setImmediate);
      gc();
      try { bus.loads(text); } catch (error) { console.log(error.message); }`;
    expect(run(process.execPath, ['--expose-gc', ...script(source)]).stdout).toMatch(/garbage-collected/);
  });
});
