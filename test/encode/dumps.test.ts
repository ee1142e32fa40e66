import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { dumpStream, dumps, float, JSONEncodeError, JSONEncoder, loads, RawNumber } from '../../src/index.js';
import { thrown, withEachEngine } from '../support/engines.js';
import { python } from '../support/python.js';

const mapOf = (...keys) => new Map(keys.map((key, i) => [key, i]));
const nested = (depth) => loads('['.repeat(depth) + ']'.repeat(depth), { maxDepth: Infinity });
class Point {}

withEachEngine(() => {
  test.each([
    [
      [1, -0, 1e-5, 1e16, 2 ** 53, 0.1, float(2), 10n ** 20n],
      '[1, -0.0, 1e-05, 1e+16, 9007199254740992.0, 0.1, 2.0, 100000000000000000000]',
    ],
    [{ a: undefined, b: 1, c: undefined }, '{"b": 1}'],
    [new Map([['a', undefined]]), '{}'],
    [Object.assign(Object.create(null), { a: 1 }), '{"a": 1}'],
    [runInNewContext('({ a: [new Map([[1, {}]])] })'), '{"a": [{"1": {}}]}'],
    [{ toJSON: 1, constructor: 2 }, '{"toJSON": 1, "constructor": 2}'],
    [[new Date(0), { toJSON: () => 7 }, Object.assign([1], { toJSON: () => 8 })], '["1970-01-01T00:00:00.000Z", 7, 8]'],
    [new RawNumber('1.10'), '1.10'],
    [Object.assign([1], { at: () => 2 }), '[1]'],
  ])('writes value %#', (value, expected) => {
    expect(dumps(value)).toBe(expected);
  });

  test.each([
    [new Set(), 'Set'],
    [new Point(), 'Point'],
    [new Uint8Array(1), 'Uint8Array'],
    [Object(1), 'Number'],
    [() => 1, 'function'],
    [Symbol('s'), 'symbol'],
    [undefined, 'undefined'],
  ])('refuses value %#, naming its type and place', (value, type) => {
    const error = thrown(() => dumps({ users: [0, { 'a.b': [value] }] }));
    expect(error).toBeInstanceOf(JSONEncodeError);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toBe(`Object of type ${type} is not JSON serializable at $.users[1]['a.b'][0]`);
    expect(error).toMatchObject({ code: 'not-serializable', path: ['users', 1, 'a.b', 0] });
    expect(thrown(() => dumps(value)).path).toEqual([]);
  });

  test.each([Symbol.iterator, Symbol.asyncIterator])(
    'an object literal with %s is an iterable, not an object',
    (symbol) => {
      for (const keys of [{}, { total: 1 }]) {
        const rows = {
          ...keys,
          *[symbol]() {
            yield 1;
          },
        };
        expect(thrown(() => dumps({ rows }))).toMatchObject({
          code: 'not-serializable',
          path: ['rows'],
          message: expect.stringContaining('it is iterable'),
        });
        expect(dumps({ rows }, { default: (value) => [...value[symbol]()] })).toBe('{"rows": [1]}');
      }
    },
  );

  test.each([Symbol.iterator, Symbol.asyncIterator])(
    'dumpStream writes a literal with only %s as an array',
    async (symbol) => {
      const rows = Array.from({ length: 10 }, () => ({
        *[symbol]() {
          yield 1;
        },
      }));
      expect(await new Response(dumpStream({ rows })).json()).toEqual({ rows: Array(10).fill([1]) });
    },
  );

  test('a hole goes to default', () => {
    expect(thrown(() => dumps(new Array(1))).path).toEqual([0]);
    expect(dumps(new Array(2), { default: () => null })).toBe('[null, null]');
  });

  test('what is enumerable on Object.prototype is not written', () => {
    Object.prototype.polluted = 1;
    const text = dumps({ a: {} });
    delete Object.prototype.polluted;
    expect(text).toBe('{"a": {}}');
  });

  test('the keys of a Map are spelled, sorted and refused as in CPython', () => {
    const cases = [
      [
        mapOf(2, 1.5, null, true, 1e22, 10n ** 20n, NaN, float(3)),
        '[2, 1.5, None, True, 1e22, 10**20, float("nan"), 3.0]',
        {},
      ],
      [mapOf(10, 9n, -1.5, false, float(2)), '[10, 9, -1.5, False, 2.0]', { sortKeys: true }],
      [mapOf(null), '[None]', { sortKeys: true }],
      [mapOf(1, 'a'), '[1, "a"]', { sortKeys: true }],
      [mapOf(null, 1.5), '[None, 1.5]', { sortKeys: true }],
      [mapOf([], 'a'), '[(), "a"]', { skipKeys: true, indent: 1 }],
      [mapOf([]), '[()]', { skipKeys: true, indent: 1 }],
      [mapOf(Infinity), '[float("inf")]', { allowNan: false }],
    ];
    const expected = python(
      `
def run(case):
    o = case[1]
    try:
        return json.dumps({k: i for i, k in enumerate(eval(case[0]))}, indent=o.get('indent'),
            sort_keys=o.get('sortKeys', False), skipkeys=o.get('skipKeys', False), allow_nan=o.get('allowNan', True))
    except (TypeError, ValueError) as e:
        return f'{e} at $'
`,
      cases.map((row) => row.slice(1)),
    );
    cases.forEach(([map, , options], i) => {
      const write = () => dumps(map, options);
      expect(expected[i].endsWith('at $') ? thrown(write).message : write()).toBe(expected[i]);
    });
    expect(thrown(() => dumps([mapOf([])])).message).toBe(
      'keys must be str, int, float, bool or None, not Array at $[0]',
    );
  });

  test("allowNan: 'null'", () => {
    expect(dumps([NaN, -Infinity, float(Infinity), 1.5], { allowNan: 'null' })).toBe('[null, null, null, 1.5]');
    expect(thrown(() => dumps({ a: NaN }, { allowNan: false }))).toMatchObject({ code: 'non-finite', path: ['a'] });
  });

  test('whatever default returns counts', () => {
    for (const result of [0, null, '', false])
      expect(dumps([new Point()], { default: () => result })).toBe(dumps([result]));
    expect(dumps({ a: new Point(), b: 1, c: new Point() }, { default: () => undefined })).toBe('{"b": 1}');
    expect(dumps({ a: new Point() }, { default: () => undefined, indent: 2 })).toBe('{}');
    expect(thrown(() => dumps([new Point()], { default: () => undefined })).message).toContain('type undefined');
  });

  test('default wins over toJSON, may call dumps, and what it throws passes through', () => {
    expect(dumps(['a', new Date(5), 'b'], { default: (date) => dumps({ ms: +date }) })).toBe(
      '["a", "{\\"ms\\": 5}", "b"]',
    );
    expect(thrown(() => dumps([new Point()], { default: () => dumps({ inner: new Set() }) })).path).toEqual(['inner']);
  });

  test('a cycle is found at once, at any depth, and a shared value is no cycle', () => {
    const point = new Point();
    const toCycle = vi.fn(() => ({ point }));
    expect(thrown(() => dumps([point], { default: toCycle })).message).toBe(
      'Circular reference detected at $[0].point',
    );
    expect(toCycle).toHaveBeenCalledTimes(1);

    const levels = Array.from({ length: 300 }, () => []);
    for (let i = 1; i < 300; i++) levels[i - 1].push(levels[i]);
    expect(dumps([levels[0], levels[0]])).toHaveLength(1204);
    levels[299].push(levels[200]);
    expect(thrown(() => dumps(levels[0]))).toMatchObject({ code: 'circular', path: new Array(300).fill(0) });
  });

  test('nothing overflows the stack', () => {
    const cycle = {};
    cycle.self = cycle;
    expect(thrown(() => dumps(cycle, { checkCircular: false })).message).toContain('maxDepth');
    expect(thrown(() => dumps(new Point(), { default: () => new Point(), maxDepth: Infinity })).code).toBe('max-depth');
    expect(thrown(() => dumps(new Point(), { default: () => [new Point()], maxDepth: 50_000 })).code).toBe('max-depth');
    expect(dumps(nested(1000))).toHaveLength(2000);
    expect(thrown(() => dumps(nested(1001))).code).toBe('max-depth');
  });

  test('long strings, large objects and deep indentation cross chunk boundaries whole', () => {
    const wide = Object.fromEntries(Array.from({ length: 30_000 }, (_, i) => [`k${i}`, i % 7 ? [i] : undefined]));
    const value = [`a${'😀'.repeat(100_000)}`, `${'x'.repeat(32_767)}\ud800`, '\n'.repeat(70_000), wide, nested(200)];
    expect(dumps(value, { indent: 3, ensureAscii: false }) === JSON.stringify(value, null, 3)).toBe(true);
  });

  test('iterencode is lazy', () => {
    const convert = vi.fn(() => 0);
    const chunks = new JSONEncoder({ default: convert }).iterencode(Array.from({ length: 1000 }, () => new Point()));
    expect(convert).not.toHaveBeenCalled();
    const first = chunks.next().value;
    expect(convert.mock.calls.length).toBeLessThan(2);
    expect(first + [...chunks].join('')).toBe(dumps(new Array(1000).fill(0)));
  });

  test('a subclass gets unknown options, and its overrides are honoured', () => {
    class Shouting extends JSONEncoder {
      constructor({ label, ...options }) {
        super(options);
        this.label = label;
        this.sortKeys = true;
      }
      default(value) {
        return value instanceof Point ? this.label : super.default(value);
      }
      *iterencode(value) {
        for (const chunk of super.iterencode(value)) yield chunk.toUpperCase();
      }
    }
    expect(dumps({ b: new Point(), a: 1 }, { cls: Shouting, label: 'p' })).toBe('{"A": 1, "B": "P"}');
    expect(thrown(() => dumps({ a: [new Set()] }, { cls: Shouting })).message).toMatch(/Set .* at \$\.a\[0\]$/);
  });
});

test.each([
  [{ sort_keys: true }, 'Unknown option sort_keys: use sortKeys'],
  [{ skipkeys: true }, 'use skipKeys'],
  [{ space: 2 }, 'use indent'],
  [{ indent: 1.5 }, 'Option indent must be'],
  [{ separators: ',:' }, 'Option separators must be two strings'],
  [{ separators: ['\ud800', ':'] }, 'Option separators must be'],
  [null, 'Options must be an object, not null; for a reviver or a replacer, use pyjson/compat'],
])('wrong options %j are a TypeError', (options, message) => {
  expect(thrown(() => dumps(1, options))).toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(message),
  });
});

test('number wrappers are checked when made, and act as numbers', () => {
  for (const text of ['', '01', '1.', '+1', 'NaN', '1\n', '1,2', 1])
    expect(() => new RawNumber(text)).toThrow(TypeError);
  expect(() => Object.assign(new RawNumber('1'), { text: '"' })).toThrow(TypeError);
  expect(() => float('1')).toThrow(TypeError);
  expect(float(2) + 1).toBe(3);
  expect(`${float(2)}`).toBe('2.0');
  expect(JSON.stringify(float(2))).toBe('2');
  expect(new RawNumber('1.50') * 2).toBe(3);
});
