import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fastPaths } from '../../../src/core/fast-paths.js';
import { decodeSettings } from '../../../src/decode/options.js';
import { Parser } from '../../../src/decode/parser.js';
import { tapeParse } from '../../../src/decode/tape/tape.js';
import { dumps, loads } from '../../../src/index.js';
import { Address, Limit } from '../../../src/kernel/contract.js';
import { run, script } from '../../support/command.js';
import { everyNth, scaled, thinned } from '../../support/counts.js';
import { damaged, document, loggingHooks, sample } from '../../support/documents.js';
import { doubleTexts, misread } from '../../support/doubles.js';
import { thrown } from '../../support/engines.js';

const HOOKS = ['objectHook', 'objectPairsHook', 'arrayHook', 'parseFloat', 'parseInt', 'parseConstant'];
const many = (length, make) => Array.from({ length }, (_, i) => make(i));
const general = (text, options = {}) => new Parser(text, decodeSettings(options)).document();

/** The value by the tape alone, which must not decline. */
function taped(input, options = {}, windowSize = undefined) {
  const found = tapeParse(input, decodeSettings(options), false, windowSize);
  expect(found).toHaveLength(1);
  return found[0];
}

function expectSame(text, options = {}, windowSize = undefined) {
  const expected = dumps(general(text, options));
  for (const input of [text, Buffer.from(text)]) expect(dumps(taped(input, options, windowSize))).toBe(expected);
}

test('through any windows, it gives the values and hook calls of the general parser, or declines before any call', () => {
  const cases = fc.record({
    text: fc.oneof(document, document, damaged),
    windowSize: fc.oneof(fc.integer({ min: 8, max: 90 }), fc.constant(Limit.Window)),
    hooks: fc.oneof(fc.constant([]), fc.subarray(HOOKS)),
    options: fc.record({
      exact: fc.boolean(),
      allowNan: fc.constantFrom(true, true, false),
      duplicateKeys: fc.constantFrom('last', 'last', 'error'),
      maxDepth: fc.constantFrom(1000, 1000, 2),
      maxIntDigits: fc.constantFrom(4300, 4300, 16),
    }),
  });
  let read = 0;
  for (const { text, windowSize, hooks, options } of sample(cases, 10_000, 40)) {
    const label = JSON.stringify({ text, windowSize, hooks, options });
    const expectedCalls = [];
    let expected = null;
    try {
      expected = dumps([general(text, { ...options, ...loggingHooks(hooks, expectedCalls, dumps) })]);
    } catch {}
    for (const input of [text, Buffer.from(text)]) {
      const calls = [];
      const settings = decodeSettings({ ...options, ...loggingHooks(hooks, calls, dumps) });
      const found = tapeParse(input, settings, false, windowSize);
      expect(found && dumps(found), label).toBe(found ? expected : null);
      expect(calls, label).toEqual(found ? expectedCalls : []);
      // It may decline a token that is longer than a window, and a long integer that only a hook would allow.
      const mayDecline =
        windowSize < text.length * 4 || (hooks.includes('parseInt') && options.duplicateKeys === 'error');
      if (!mayDecline) expect(found !== null, label).toBe(expected !== null);
      if (found && windowSize < text.length) read++;
    }
  }
  expect(read).toBeGreaterThan(scaled(1000, 40));
});

test('hard and random doubles are read as Number reads them', () => {
  expect(misread(doubleTexts(), scaled(200_000), taped)).toEqual([]);
  const edges =
    '0e999999999999 -0.0 1e309 1e-400 1.7976931348623157e308 1.7976931348623159e308 4.9e-324 2.4703282292062327e-324 2.2250738585072011e-308 2.2250738585072014e-308 18446744073709551616.0 1844674407370955161.6 9007199254740993.0 1e23 0.000000000000000000000000';
  expect(misread(edges.split(' ').values(), edges.split(' ').length, taped)).toEqual([]);
});

test('integers are exact on both sides of every limit', () => {
  const limits = [
    0n,
    2n ** 31n,
    2n ** 32n,
    2n ** 53n,
    2n ** 63n,
    2n ** 64n,
    2n ** 65n,
    ...many(24, (n) => 10n ** BigInt(n)),
  ];
  const near = [...limits, 2n * 10n ** 19n, 2n ** 64n + 10n ** 19n].flatMap((n) => [n - 1n, n, n + 1n]);
  const integers = near.flatMap((n) => [n, -n]);
  const expected = integers.map((n) => (Number.isSafeInteger(Number(n)) ? Number(n) : n));
  expect(taped(`[${integers},-0]`)).toEqual([...expected, 0]);
});

test('ill-formed UTF-8 gets the same error at every edge of a window', () => {
  const sequences = [
    '80',
    'c3',
    'c0af',
    'e282',
    'e09fbf',
    'eda080',
    'edbfbf',
    'f09f98',
    'f08fbfbf',
    'f4908080',
    'f8888080',
    'ff',
    'c3a9a9',
  ];
  const described = (bytes, options) => {
    const { message, code, pos } = thrown(() => loads(bytes, options));
    return { message, code, pos };
  };
  for (const [open, close] of [
    ['["', '"]'],
    ['{"', '":1}'],
    ['["a",  ', '1]'],
  ]) {
    for (const hex of sequences) {
      const bytesWith = (padding) =>
        Buffer.concat([Buffer.from(open + padding), Buffer.from(hex, 'hex'), Buffer.from(close)]);
      const fill = open.endsWith('"') ? 'x' : ' ';
      for (let windowSize = 8; windowSize < 40; windowSize++) {
        for (const options of [{}, { objectHook: expect.unreachable, arrayHook: expect.unreachable }]) {
          expect(tapeParse(bytesWith(fill.repeat(20)), decodeSettings(options), false, windowSize)).toBeNull();
        }
      }
      for (const before of thinned([1, 0, 2, 3, 4], everyNth(5))) {
        const bytes = bytesWith(fill.repeat(Limit.Window - open.length - before));
        const found = described(bytes);
        fastPaths.enabled = false;
        const expected = described(bytes);
        fastPaths.enabled = true;
        expect(found).toEqual(expected);
        expect(found.code).toBe('encoding');
      }
    }
  }
});

test('every character and escape is read, wherever a window cuts a long string', () => {
  const points = many(0x110000, (point) => point).filter((point) => point < 0xd800 || point > 0xdfff);
  const all = thinned(points, everyNth(7))
    .map((point) => String.fromCodePoint(point))
    .join('');
  for (const ensureAscii of [true, false]) {
    const text = dumps([all], { ensureAscii });
    for (const input of [text, Buffer.from(text)]) expect(taped(input)[0] === all).toBe(true);
  }
  const mixed = `["${'aé€😀\\n\\ud83d\\ude00ÿ'.repeat(20)}", 1]`;
  for (let windowSize = 8; windowSize < 60; windowSize++)
    expectSame(mixed, { arrayHook: (array) => array }, windowSize);
  expect(taped('["\ud800", {"\udc00": 1}]')).toEqual(['\ud800', { '\udc00': 1 }]);
});

test('keys whose bytes look alike in another encoding are told apart', () => {
  for (const key of ['é', 'Ã©', 'ĩ', 'ȩ', '⊬', '\\u00e9', 'a', 'aa', '']) expectSame(`[{"${key}": 1}, {"${key}": 2}]`);
});

test.each([
  ['more keys than a shape has', `{${many(500, (i) => `"k${i % 400}": [${i}]`)}}`],
  ['long keys', `[${many(3, (i) => `{"a": 0, "${'k'.repeat(600)}": {"a": ${i}}, "b": 1}`)}]`],
  ['more shapes than the table has', `[${many(scaled(40_000, 2), (i) => `{"k${i}": {"__proto__": ${i}, "x": 1}}`)}]`],
  ['integer-like keys', `[${many(50, (i) => `{"b": 0, "${i * 97}": 1, "3": 2, "1073741823": 3, "${i + 10}": 4}`)}]`],
  [
    'numbers of changing kinds',
    `[${many(90_000, (i) => (i < 30_000 ? i : i < 60_000 ? `${i}.5` : i % 7 ? i : '"s"'))}]`,
  ],
  ['a window of the shortest values', `[${many(200_000, (i) => ['0', '[]', '{}', '""'][i >> 16])}]`],
])('%s', (_, text) => {
  const pairs = {
    objectPairsHook: (members) => ['pairs', members],
    arrayHook: (array) => ({ array }),
    parseInt: String,
  };
  for (const options of [{}, { exact: true }, pairs]) expectSame(text, options);
});

test('a repeated key is found among keys that no shape holds, before any hook runs', () => {
  const text = `[{}, {${many(300, (i) => `"k${i}": 0`)}, "k\\u0031": 0}]`;
  const options = { duplicateKeys: 'error', objectHook: expect.unreachable };
  expect(tapeParse(text, decodeSettings(options))).toBeNull();
});

test('nesting beyond its own limit is left to the general parser', () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  const options = { maxDepth: Infinity };
  expect(dumps(taped(nested(Limit.Depth), options), options)).toBe(nested(Limit.Depth));
  expect(tapeParse(nested(Limit.Depth + 1), decodeSettings(options))).toBeNull();
  expect(dumps(loads(nested(Limit.Depth + 1), options), options)).toBe(nested(Limit.Depth + 1));
});

test('a hook may read JSON, and may throw', () => {
  const rows = many(5000, (i) => ({ id: i, name: `a name that is long enough ${i}`, inner: { n: [i, 'é'] } }));
  const text = dumps(rows.map((row) => ({ ...row, inner: dumps(row.inner) })));
  const objectHook = (row) => ({ ...row, inner: loads(Buffer.from(row.inner), { arrayHook: (array) => array }) });
  expect(taped(text, { objectHook })).toEqual(rows);
  const failure = new RangeError('from a hook');
  expect(
    thrown(() =>
      loads(text, {
        objectHook: () => {
          throw failure;
        },
      }),
    ),
  ).toBe(failure);
  expect(taped('[1]')).toEqual([1]);
});

test('a setter that Object.prototype gains later is not reached', () => {
  expect(taped('{"late": 1}')).toEqual({ late: 1 });
  Object.defineProperty(Object.prototype, 'late', { set: expect.unreachable, configurable: true });
  try {
    expect(Object.entries(taped('{"late": 1}'))).toEqual([['late', 1]]);
  } finally {
    delete Object.prototype.late;
  }
});

test('its memory is within 32 MB', () => {
  expect(Address.End).toBeLessThan(32e6);
});

test('V8 lays the values out as it does those of JSON.parse', () => {
  const source = `const many = (length, make) => Array.from({ length }, (_, i) => make(i));
    const wide = Object.fromEntries(many(60, (i) => ['key' + i, i]));
    const text = JSON.stringify([wide, [1, 2, 3], [1, 2.5], many(1e5, (i) => i), many(1e5, (i) => i + 0.5), ['a', 1], { 1000: 1 }]);
    const layout = (value) => [%HasFastProperties(value), %HasSmiElements(value), %HasDoubleElements(value), %HasDictionaryElements(value), Array.isArray(value) && %HasHoleyElements(value)];
    // Before JSON.parse has prepared the way.
    const ours = json.loads(text.replaceAll('key', 'other')).map(layout);
    console.log(JSON.stringify([ours, JSON.parse(text).map(layout)]));`;
  const [ours, native] = JSON.parse(run(process.execPath, ['--allow-natives-syntax', ...script(source)]).stdout);
  expect(ours).toEqual(native);
});

test('records take no more memory than those of JSON.parse, and V8 calls them Object', () => {
  const source = `const record = (size) => Object.fromEntries(Array.from({ length: size }, (_, i) => ['key' + i, i]));
    function weigh(parse, size) {
      const text = JSON.stringify(Array(30_000).fill(record(size)));
      const used = () => (parse('0'), gc(), process.memoryUsage().heapUsed);
      const before = used();
      const records = parse(text);
      return (used() - before) / records.length;
    }
    weigh(json.loads, 6);
    console.log([5, 20].every((size) => weigh(json.loads, size) < 1.1 * weigh(JSON.parse, size)));
    try { Map.prototype.get.call(json.loads(Buffer.from(JSON.stringify(record(5))))); } catch (error) { console.log(error.message); }`;
  expect(run(process.execPath, ['--expose-gc', ...script(source)]).stdout).toMatch(/^true\n.*#<Object>\n$/);
});
