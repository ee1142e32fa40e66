// What the engine's JSON cannot be the judge of.
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from '../../src/compat/index.js';
import { dumps } from '../../src/index.js';
import { sample } from '../support/documents.js';
import { thrown, withEachEngine, withEachReader } from '../support/engines.js';

const ID = 2n ** 63n + 1n;
const same = (_key, value) => value;

withEachReader(() => {
  test.each([
    ['9007199254740991', 9007199254740991],
    ['-9007199254740991', -9007199254740991],
    ['9007199254740992', 9007199254740992n],
    ['-9223372036854775809', -9223372036854775809n],
    ['9007199254740993.0', 9007199254740992],
    ['1e21', 1e21],
    ['1e999', Infinity],
    ['-0', -0],
    ['9'.repeat(5000), 10n ** 5000n - 1n],
  ])('number %# is a bigint only if it is an integer that is not safe', (text, value) => {
    expect(parse(text)).toBe(value);
    expect(parse(`[1, ${text}, 2]`.padEnd(100))).toEqual([1, value, 2]);
    expect(parse(`[${text}, ${ID}]`, same)).toEqual([value, ID]);
  });

  test.each(['', '\ufeff1', 'NaN', `[${ID},]`, '['.repeat(100_000)])("text %# gets the engine's error", (text) => {
    const { message } = thrown(() => JSON.parse(text));
    for (const reviver of [undefined, same]) {
      expect(thrown(() => parse(text, reviver))).toMatchObject({ name: 'SyntaxError', message });
    }
  });

  test('there is no limit on depth', () => {
    let value = parse(`${'['.repeat(20_000)}${ID}${']'.repeat(20_000)}`);
    while (Array.isArray(value)) value = value[0];
    expect(value).toBe(ID);
  });
});

test('an object with an iterator is written by its keys, as by JSON', () => {
  expect(
    stringify({
      id: 1n,
      rows: {
        *[Symbol.iterator]() {
          yield 1;
        },
      },
    }),
  ).toBe('{"id":1,"rows":{}}');
});

test('parse converts its input to a string, once', () => {
  let calls = 0;
  expect(parse(Buffer.from(`${ID}`))).toBe(ID);
  expect(parse(null)).toBe(null);
  expect(parse({ toString: () => `${++calls}` }, same)).toBe(1);
  expect(() => parse(Symbol())).toThrow(TypeError);
  expect(parse).toHaveLength(2);
  expect(stringify).toHaveLength(3);
});

test('a reviver is given the source on every engine, and finds bigints in its holder', () => {
  const calls = [];
  parse(`{"b": 0, "a": [1.10 ,"\\u0041\\"",true], "b": ${ID}, "1": null, "c": 2}`, function (key, value, context) {
    if (key === '1' && !Array.isArray(this)) this.c = this.b;
    calls.push([key, context.source]);
    if (key === 'c') expect(value).toBe(ID);
    return value;
  });
  expect(calls).toEqual([
    ['1', 'null'],
    ['b', `${ID}`],
    ['0', '1.10'],
    ['1', '"\\u0041\\""'],
    ['2', 'true'],
    ['a', undefined],
    ['c', undefined],
    ['', undefined],
  ]);
});

test.each([
  '(key, value, context) => context.source',
  '(...all) => all[2].source',
  '(key, value, context = {}) => context.source',
  '(key, /* ) */ value, { source }) => source',
  '(function (key, value) { return arguments[2].source; })',
  '(function (key, value) { return \\u0061rguments[2].source; })',
  '(function (key, value) { return eval("argu" + "ments")[2].source; })',
  '(function (key) { return this[key].toFixed(2); })',
  '((key, value, context) => context.source).bind(null)',
  'new Proxy((key, value) => value, { apply: (target, holder, all) => all[2].source })',
])('a reviver gets all that it can reach: %s', (code) => {
  expect(parse('1.10', runInNewContext(code))).toBe('1.10');
});

withEachEngine(() => {
  test('a bigint is digits, boxed or not, and of any realm', () => {
    expect(stringify(ID)).toBe(`${ID}`);
    expect(stringify([Object(-1n)])).toBe('[-1]');
    expect(stringify(runInNewContext('[{ a: Object(2n) }, Object(3)]'))).toBe('[{"a":2},3]');
    expect(stringify(BigInt64Array.of(5n))).toBe('{"0":5}');
  });

  test('every bigint near a boundary of the arithmetic has its digits', () => {
    const groups = sample(fc.bigInt(0n, 2n ** 65n), 20_000).map((value) => value - (value % 10n ** 8n));
    const powers = Array.from({ length: 70 }, (_, i) => [2n ** BigInt(i), 10n ** BigInt(i)]).flat();
    const values = [...groups, ...powers].flatMap((value) => [value - 1n, value, value + 1n, -value]);
    expect(stringify(values)).toBe(`[${values}]`);
  });

  test("the caller's own BigInt.prototype.toJSON is called, as the standard says", () => {
    BigInt.prototype.toJSON = () => 'mine';
    try {
      expect(stringify([ID])).toBe('["mine"]');
    } finally {
      delete BigInt.prototype.toJSON;
    }
  });

  test('a callback may call stringify, and a large text is whole', () => {
    const rows = Array.from({ length: 5000 }, (_, i) => ({ i, name: i % 9 ? 'Zoe' : 'Zoë' }));
    const nested = { toJSON: () => stringify([ID]) };
    expect(stringify([rows, nested, ID])).toBe(`[${JSON.stringify(rows)},"[${ID}]",${ID}]`);
  });

  test('a cycle names its key', () => {
    const node = { id: ID, children: [] };
    node.children.push({ parent: node });
    expect(() => stringify(node)).toThrow('Converting circular structure to JSON: "parent" closes the circle');
  });
});

test('the hint for a replacer leads to one that runs', () => {
  const replacer = (key, value) => (key === 'password' ? undefined : value);
  const user = { id: ID, password: 'secret' };
  expect(() => dumps(user, { replacer })).toThrow('use pyjson/compat');
  expect(() => dumps(user, replacer)).toThrow('use pyjson/compat');
  expect(stringify(user, replacer)).toBe(`{"id":${ID}}`);
});
