// Format 2 takes no name and no type away from a program that was written for format 1.
import { describe, expect, test } from 'vitest';
import { Coder, coder } from '../../src/coder/index.js';
import { Vector } from '../support/custom-types.js';
import { thrown } from '../support/engines.js';
import { expectSameGraph } from '../support/graphs.js';

const NEW_TYPES = {
  __URLSearchParams__: new URLSearchParams('a=1'),
  __BoxedString__: Object('a'),
  __BoxedNumber__: Object(1),
  __BoxedBoolean__: Object(true),
  __BoxedBigInt__: Object(1n),
};
const vectorCoder = (tag, flat) =>
  new Coder().registerClass(Vector, {
    tag,
    flat,
    encode: ({ x, y }) => ({ x, y }),
    decode: ({ x, y }) => new Vector(x, y),
  });

describe.each([...Object.keys(NEW_TYPES), '__DOMException__', '__SharedTable__'])('the name %s', (tag) => {
  test('is data where format 1 wrote it as data', () => {
    const stored = `[{"__Escape__": {"${tag}": [1]}}, {"${tag}": true, "b": 2}]`;
    const value = [{ [tag]: [1] }, { [tag]: true, b: 2 }];
    expect(coder.loads(stored)).toEqual(value);
    expect(coder.dumps(value)).toBe(stored);
  });

  test("belongs to a user's codec that has it", () => {
    for (const [flat, stored] of [
      [false, `{"${tag}": {"x": 1, "y": 2}}`],
      [true, `{"${tag}": true, "x": 1, "y": 2}`],
    ]) {
      const own = vectorCoder(tag, flat);
      expect(own.dumps(new Vector(1, 2))).toBe(stored);
      expect(own.loads(stored)).toStrictEqual(new Vector(1, 2));
      expect(own.loads(`[${stored}]`)).toStrictEqual([new Vector(1, 2)]);
    }
  });
});

describe.each(Object.entries(NEW_TYPES))('the type of %s', (tag, value) => {
  test("goes to the user's codec, default or live references, as before", () => {
    const own = new Coder().registerClass(value.constructor, { tag: 'Mine', encode: String, decode: (text) => [text] });
    expect(own.loads(own.dumps(value))).toEqual([String(value)]);
    expect(coder.dumps(value, { default: String })).toBe(`"${value}"`);
    const bus = new Coder({ liveReferences: true });
    expect(bus.loads(bus.dumps(value))).toBe(value);
  });

  test("is not written under a tag that is the user's", () => {
    expect(thrown(() => vectorCoder(tag).dumps(value)).message).toMatch(/register a codec for it/);
  });
});

test("a DOMException is written as an Error if its tag is the user's", () => {
  const own = vectorCoder('__DOMException__');
  const back = own.loads(own.dumps(new DOMException('stopped', 'AbortError')));
  expect(back.constructor).toBe(Error);
  expect(back).toMatchObject({ name: 'AbortError', message: 'stopped' });
});

test("a table is not written under a tag that is the user's", () => {
  const deep = Array.from({ length: 1001 }).reduce((inner) => [inner], 0);
  expect(thrown(() => vectorCoder('__SharedTable__').dumps(deep)).message).toMatch(/rename that codec/);
});

test("the platform's own DOMException keeps its code, and may be in a cycle", () => {
  const { reason } = AbortSignal.abort();
  reason.self = reason;
  const back = coder.loads(coder.dumps(reason));
  expectSameGraph(back, reason);
  expect(back.code).toBe(DOMException.ABORT_ERR);
});

test('a DOMException keeps its name beside properties that look like tags', () => {
  for (const key of ['__Escape__', 'Vector']) {
    const error = Object.assign(new DOMException('stopped', 'AbortError'), { [key]: true });
    const own = vectorCoder('Vector');
    expectSameGraph(own.loads(own.dumps(error)), error);
  }
});

test('a boxed symbol and a subclass of a new type are refused', () => {
  for (const value of [
    Object(Symbol()),
    new (class Query extends URLSearchParams {})(),
    new (class Id extends String {})(),
  ]) {
    expect(thrown(() => coder.dumps(value)).code).toBe('not-serializable');
  }
});
