import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dumps, Float, items, JSONDecodeError, JSONEncodeError, JSONEncoder, loads } from '../src/index.js';
import { scaled } from './support/counts.js';
import { describeIf } from './support/data.js';
import { damaged, document, encoderOptions, loggingHooks, sample } from './support/documents.js';
import { withEachReader } from './support/engines.js';
import { python, pythonRoundTrip, usesCurrentPython } from './support/python.js';

function outcome(action) {
  try {
    return { text: action() };
  } catch (error) {
    if (error instanceof JSONDecodeError) return { error: [error.message, error.msg, error.lineno, error.colno] };
    if (error instanceof JSONEncodeError) return { refused: error.message.replace(/ at \$.*/s, '') };
    throw error;
  }
}

/** The one deliberate difference that these documents reach. */
const escapeLoneSurrogates = (result) =>
  result.text ? { text: result.text.replace(/\p{Cs}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`) } : result;

/** What `loads` gives without `exact`, derived from what it gives with it. */
function plain(value) {
  if (value instanceof Float) return value.value;
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, member]) => [key, plain(member)]));
  return Array.isArray(value) ? value.map(plain) : value;
}

function expectAgreement(cases, expected) {
  cases.forEach(({ text, options, strict }, i) => {
    const label = JSON.stringify(cases[i]);
    const exact = outcome(() => dumps(loads(text, { exact: true, strict }), options));
    expect(exact, label).toEqual(escapeLoneSurrogates(expected[i]));
    const ordinary = outcome(() => dumps(loads(text, { strict })));
    const derived = outcome(() => dumps(plain(loads(text, { exact: true, strict }))));
    expect(ordinary, label).toEqual(derived);
    // A zero byte at the start would be taken for another encoding.
    if (text.slice(0, 2).includes('\0')) return;
    const fromBytes = outcome(() => dumps(loads(Buffer.from(text), { exact: true, strict }), options));
    expect(fromBytes, label).toEqual(exact);
  });
}

const valid = sample(fc.record({ text: document, options: encoderOptions }), 20_000);
const broken = sample(fc.record({ text: damaged, strict: fc.constantFrom(true, true, true, false) }), 30_000);
const validExpected = pythonRoundTrip(valid);
const brokenExpected = pythonRoundTrip(broken);

const HOOKS = ['objectHook', 'objectPairsHook', 'parseFloat', 'parseInt', 'parseConstant'];
const hooked = sample(fc.record({ text: fc.oneof(document, damaged), hooks: fc.subarray(HOOKS) }), 5000);
const hookedExpected = python(
  `
import re
def run(case):
    log = []
    def hook(name):
        return lambda argument: log.append(f'{name} {json.dumps(argument)}') or f'#{len(log)}'
    try:
        hooks = {re.sub('[A-Z]', lambda m: '_' + m[0].lower(), name): hook(name) for name in case['hooks']}
        return [json.dumps(json.loads(case['text'], **hooks)), log]
    except json.JSONDecodeError as e:
        return [str(e), log]
`,
  hooked,
);

const defaulted = sample(fc.record({ text: document, sortKeys: fc.boolean() }), 3000);
const defaultedExpected = python(
  `
class Box:
    def __init__(self, content): self.content = content
def run(case):
    log = []
    def default(box):
        log.append(list(box.content))
        return box.content
    value = json.loads(case['text'], object_hook=Box)
    return [json.dumps(value, default=default, sort_keys=case['sortKeys']), log]
`,
  defaulted,
);

if (process.env.PYJSON_FULL === 'true') {
  describeIf(usesCurrentPython, 'python3.15 is not on the PATH, so the oracle is 3.14', 'current CPython', () => {
    test('is the oracle', () =>
      expect(python('import sys\nrun = lambda _: sys.version_info[:2]', [0])).toEqual([[3, 15]]));
  });
}

const prefixes = [
  '{"\\u0041\\ud83d\\ude00": ["\\ud83d\\u0041\\ud83d\\n", -1.5e+3, -Infinity, true]}',
  '"\\u0041\\u004x"',
]
  .flatMap((text) => Array.from(text, (_, length) => text.slice(0, length)))
  .map((text) => ({ text, strict: true }));
const prefixesExpected = pythonRoundTrip(prefixes);

withEachReader(() => {
  test('a document that is cut anywhere gets the message of CPython', () => {
    expectAgreement(prefixes, prefixesExpected);
  });

  test('a string that ends after a whole escape is unterminated, in a stream too', async () => {
    const message = 'Unterminated string starting at: line 1 column 1 (char 0)';
    expect(() => loads('"\\u0041')).toThrow(message);
    for (const chunks of [['"\\u0041'], [...'"\\u0041']])
      await expect(items(chunks, '$.a').next()).rejects.toThrow(message);
  });

  test('documents are written as CPython writes them', () => {
    expect(validExpected.filter((result) => result.error)).toEqual([]);
    expectAgreement(valid, validExpected);
  });

  test('damaged documents get the message, line and column of CPython', () => {
    expect(brokenExpected.filter((result) => result.error).length).toBeGreaterThan(scaled(20_000));
    expectAgreement(broken, brokenExpected);
  });

  test('plain objects and lazy chunks are written like Maps in one piece', () => {
    for (const { text, options } of valid) {
      const value = loads(text);
      const asMaps = loads(dumps(value), { exact: true });
      const expected = outcome(() => dumps(asMaps, options));
      expect(outcome(() => dumps(value, options))).toEqual(expected);
      expect(outcome(() => [...new JSONEncoder(options).iterencode(value)].join(''))).toEqual(expected);
    }
  });

  test('decoding hooks get the arguments of CPython, in its order', () => {
    hooked.forEach(({ text, hooks }, i) => {
      const log = [];
      const result = outcome(() => dumps(loads(text, { exact: true, ...loggingHooks(hooks, log, dumps) })));
      const [expected, expectedLog] = hookedExpected[i];
      expect(result.text ?? result.error[0], text).toBe(expected);
      expect(log, text).toEqual(expectedLog);
    });
  });

  test('default gets the arguments of CPython, in its order', () => {
    class Box {
      constructor(content) {
        this.content = content;
      }
    }
    defaulted.forEach(({ text, sortKeys }, i) => {
      const log = [];
      const unbox = (box) => log.push([...box.content.keys()]) && box.content;
      const value = loads(text, { exact: true, objectHook: (content) => new Box(content) });
      const [expected, expectedLog] = defaultedExpected[i];
      expect(dumps(value, { default: unbox, sortKeys }), text).toBe(expected);
      expect(log, text).toEqual(expectedLog);
    });
  });

  test('floats of every size are spelled as CPython spells them', () => {
    const bits = fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)).map((n) => new Float64Array(BigUint64Array.of(n).buffer)[0]);
    const decimal = fc.noBias(fc.tuple(fc.bigInt(1n, 10n ** 17n), fc.nat(16), fc.integer({ min: -22, max: 2 })));
    const numbers = [
      ...sample(bits, 10_000).filter(Number.isFinite),
      ...sample(decimal, 100_000).map(([digits, kept, power]) => Number(`${`${digits}`.slice(kept)}1e${power}`)),
      ...Array.from({ length: 160 }, (_, i) => 2 ** (i - 80)).flatMap((x) => [
        x,
        x * (1 + 2 ** -52),
        x * (1 - 2 ** -53),
      ]),
    ];
    const text = `[${numbers.map((number) => number.toExponential(16)).join(',')}]`;
    const [expected] = pythonRoundTrip([{ text }]);
    expect(dumps(loads(text, { exact: true })).split(', ')).toEqual(expected.text.split(', '));
    expect(loads(expected.text, { objectHook: (object) => object })).toEqual(numbers);
  });
});
