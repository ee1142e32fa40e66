import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { Parser } from '../../src/decode/parser.js';
import { TapeBuilder } from '../../src/decode/tape/builder.js';
import { dumps, Float, float, JSONDecodeError, JSONDecoder, loads, RawNumber } from '../../src/index.js';
import { scaled } from '../support/counts.js';
import { thrown, withEachReader } from '../support/engines.js';

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

withEachReader((fast, kernel) => {
  test('the engine under test is the one that runs', () => {
    const engines = [
      vi.spyOn(TapeBuilder.prototype, 'run'),
      vi.spyOn(JSON, 'parse'),
      vi.spyOn(Parser.prototype, 'document'),
    ];
    loads(`{"id": 1, "name": "${'x'.repeat(100)}"}`);
    const calls = engines.map((engine) => engine.mock.calls.length);
    vi.restoreAllMocks();
    expect(calls).toEqual([kernel, fast && !kernel, !fast].map(Number));
  });

  test.each([
    ['9007199254740991', 9007199254740991],
    ['9007199254740992', 9007199254740992n],
    ['[-9007199254740993, 9007199254740994]', [-9007199254740993n, 9007199254740994n]],
    ['[-0, -0.0, -0e0]', [0, -0, -0]],
    ['[1e18, 1000000000000000000]', [1e18, 10n ** 18n]],
    ['[NaN, Infinity, -Infinity, 1e999]', [NaN, Infinity, -Infinity, Infinity]],
    ['["x:12345678901234567890,", "[-0]"]', ['x:12345678901234567890,', '[-0]']],
    ['["\\u00001", 12345678901234567890]', ['\u00001', 12345678901234567890n]],
    ['{"a": 12345678901234567890, "a": 1}', { a: 1 }],
  ])('%s', (text, expected) => {
    expect(loads(text)).toStrictEqual(expected);
  });

  test('exact keeps key order and whole floats', () => {
    const value = loads('{"z": 1.0, "7": [2e3, 1.5, 1e16, 3], "3": -0.0}', { exact: true });
    expect([...value]).toStrictEqual([
      ['z', float(1)],
      ['7', [float(2000), 1.5, 1e16, 3]],
      ['3', float(-0)],
    ]);
    expect(value.get('z')).toBeInstanceOf(Float);
  });

  test.each([{}, { duplicateKeys: 'error' }])('any key is an own data property, with %j', (options) => {
    const value = loads('{"__proto__": {"x": 12345678901234567890}, "constructor": 1, "toString": 2}', options);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(value)).toEqual([
      ['__proto__', { x: 12345678901234567890n }],
      ['constructor', 1],
      ['toString', 2],
    ]);
  });

  test('a setter on the prototype is not reached, even for a key that was seen before', () => {
    const read = () => loads('{"trap": 1}', { duplicateKeys: 'error' });
    read();
    const set = vi.fn();
    Object.defineProperty(Object.prototype, 'trap', { set, configurable: true });
    const value = read();
    delete Object.prototype.trap;
    expect(Object.entries(value)).toEqual([['trap', 1]]);
    expect(set).not.toHaveBeenCalled();
  });

  test('what is enumerable on Object.prototype is left alone', () => {
    Object.prototype.polluted = 1e19;
    const value = loads('{"a": 10000000000000000000}');
    delete Object.prototype.polluted;
    expect(Object.entries(value)).toEqual([['a', 10n ** 19n]]);
  });

  test.each([0, null, undefined, false, ''])('a hook may return %s', (result) => {
    for (const [hook, text] of Object.entries({
      objectHook: '{}',
      objectPairsHook: '{}',
      arrayHook: '[]',
      parseInt: '1',
      parseFloat: '1.0',
      parseConstant: 'NaN',
    })) {
      expect(loads(text, { [hook]: () => result })).toBe(result);
    }
  });

  test('arrayHook runs innermost first, and not on the pairs of an object', () => {
    const seen = [];
    const arrayHook = (array) => seen.push(array);
    expect(loads('[[1], {"a": []}]', { arrayHook, objectPairsHook: Object.fromEntries })).toBe(3);
    expect(seen).toEqual([[1], [], [1, { a: 2 }]]);
  });

  test('a hook may call loads, and what it throws passes through', () => {
    expect(loads('[{"j": "[1]"}, {"j": "2"}]', { objectHook: ({ j }) => loads(j, { exact: true }) })).toEqual([[1], 2]);
    const error = new RangeError('mine');
    const fail = () => {
      throw error;
    };
    expect(thrown(() => loads('[1]', { parseInt: fail }))).toBe(error);
  });

  test('RawNumber keeps every digit', () => {
    expect(dumps(loads('[1.10, 1E400]', { parseFloat: (text) => new RawNumber(text) }))).toBe('[1.10, 1E400]');
  });

  test('an error has its place, code and path, and hides the document', () => {
    const text = '{"😀": [0, {"secret": nul}]}';
    const error = thrown(() => loads(text));
    expect(error).toBeInstanceOf(SyntaxError);
    expect(error).toMatchObject({ name: 'JSONDecodeError', msg: 'Expecting value', lineno: 1, colno: 22, pos: 22 });
    expect(error).toMatchObject({ code: 'syntax', path: ['😀', 1, 'secret'] });
    expect(error.doc[error.pos]).toBe('n');
    expect(error.stack).toMatch(/^JSONDecodeError: /);
    expect(inspect(error)).not.toContain(text);
    expect(new JSONDecodeError('Mine', 'a\nbc', 3).message).toBe('Mine: line 2 column 2 (char 3)');
  });

  test('every prefix of a document is truncated, and damage is not', () => {
    const text = '{"a\\u00e9\\n": [true, false, null, -Infinity, NaN, -1.5e+3, {}], "b": ""}';
    for (let end = 0; end < text.length; end++) {
      expect(thrown(() => loads(text.slice(0, end))).code, text.slice(0, end)).toBe('truncated');
    }
    for (const bad of ['[1.5.', '[trux', '"\\u12x', '[1e5e', '[-x'])
      expect(thrown(() => loads(bad)).code).toBe('syntax');
    expect(thrown(() => loads('1 2')).code).toBe('extra-data');
  });

  test.each([{}, { exact: true }, { objectPairsHook: (pairs) => pairs }])('duplicateKeys with %j', (options) => {
    const error = thrown(() => loads('[{"a": 1, "\\u0061": 2}]', { ...options, duplicateKeys: 'error' }));
    expect(error).toMatchObject({ code: 'duplicate-key', colno: 11, path: [0, 'a'] });
    expect(loads('[{"a": {"a": 1}}, {"a": 2}]', { ...options, duplicateKeys: 'error' })).toHaveLength(2);
  });

  test('allowNan: false refuses the names, whatever the hook', () => {
    const error = thrown(() => loads('[-Infinity]', { allowNan: false, parseConstant: () => 0 }));
    expect(error).toMatchObject({ code: 'non-finite', colno: 2, message: expect.stringContaining('allowNan') });
  });

  test('maxDepth holds from both sides, and never overflows the stack', () => {
    expect(dumps(loads(nested(1000)))).toBe(nested(1000));
    expect(thrown(() => loads(nested(1001)))).toMatchObject({ code: 'max-depth', colno: 1001 });
    expect(thrown(() => loads('[]', { maxDepth: 0 })).message).toContain('maxDepth');
    const deep = nested(scaled(300_000, 10));
    expect(dumps(loads(deep, { maxDepth: Infinity }), { maxDepth: Infinity })).toBe(deep);
  });

  test.each([
    ['a repeated key', `{"a": ${nested(1000)}, "a": 1}`],
    ['numbers', `[1, ${nested(1000)}, 2]`],
    ['brackets in strings', `${'["]]",'.repeat(1001)}0${']'.repeat(1001)}`],
  ])('depth cannot hide behind %s', (_, text) => {
    expect(thrown(() => loads(text)).code).toBe('max-depth');
    expect(loads(text, { maxDepth: 1001 })).toBeTypeOf('object');
  });

  test('maxIntDigits holds from both sides', () => {
    expect(loads(`-${'9'.repeat(4300)}`)).toBe(1n - 10n ** 4300n);
    expect(thrown(() => loads(`{"a": ${'9'.repeat(4301)}, "a": 0}`)).message).toMatch(/4301 digits; use maxIntDigits/);
    expect(thrown(() => loads('1234', { maxIntDigits: 3 })).code).toBe('max-int-digits');
    expect(loads('9'.repeat(5000), { maxIntDigits: 0 })).toBe(10n ** 5000n - 1n);
    expect(loads(`${'9'.repeat(5000)}.0`)).toBe(Infinity);
  });

  test('maxBytes counts UTF-8', () => {
    for (const input of ['"é€😀"', Buffer.from('"é€😀"')]) {
      expect(loads(input, { maxBytes: 11 })).toBe('é€😀');
      expect(thrown(() => loads(input, { maxBytes: 10 })).message).toContain('maxBytes');
    }
  });

  test('rawDecode reads from an index and returns the end', () => {
    const decoder = new JSONDecoder();
    expect(decoder.rawDecode('["😀"] tail')).toEqual([['😀'], 6]);
    expect(decoder.rawDecode('xx12e', 2)).toEqual([12, 4]);
    expect(decoder.rawDecode('\ufeff1')).toEqual([1, 2]);
    expect(thrown(() => decoder.rawDecode(' 1')).message).toBe('Expecting value: line 1 column 1 (char 0)');
    expect(thrown(() => decoder.rawDecode('1', 5)).message).toBe('Expecting value: line 1 column 6 (char 5)');
    expect(() => decoder.rawDecode('1', -1)).toThrow(TypeError);
  });

  test('a subclass gets unknown options, and its overrides are honoured', () => {
    class Tagging extends JSONDecoder {
      constructor({ tag, ...options }) {
        super(options);
        this.tag = tag;
      }
      objectHook(object) {
        return { ...object, tag: this.tag };
      }
    }
    class Wrapping extends JSONDecoder {
      rawDecode(text, idx) {
        const [value, end] = super.rawDecode(text, idx);
        return [[value], end];
      }
    }
    expect(loads('{"a": 1}', { cls: Tagging, tag: 't', parseInt: String })).toEqual({ a: '1', tag: 't' });
    expect(loads(' 1 ', { cls: Wrapping })).toEqual([1]);
    expect(thrown(() => loads('1 2', { cls: Wrapping })).msg).toBe('Extra data');
    expect(() => loads('1', { cls: Wrapping, tag: 't' })).toThrow('Unknown option tag');
  });
});

test.each([
  [{ object_hook: String }, 'Unknown option object_hook: use objectHook'],
  [{ reviver: String }, 'Unknown option reviver: for a reviver or a replacer, use pyjson/compat'],
  [{ colour: 1 }, 'the options are'],
  [{ toString: 1 }, 'Unknown option toString'],
  [{ exact: 'yes' }, 'Option exact must be true or false'],
  [{ maxDepth: -1 }, 'Option maxDepth must be'],
  [{ duplicateKeys: 'first' }, "'last' or 'error'"],
  [() => 1, 'Options must be an object, not function; for a reviver or a replacer, use pyjson/compat'],
])('wrong options %j are a TypeError', (options, message) => {
  expect(thrown(() => loads('1', options))).toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(message),
  });
});

test.each([null, undefined, 1, {}])('%s is not input', (input) => {
  expect(() => loads(input)).toThrow('the JSON object must be a string or bytes');
});
