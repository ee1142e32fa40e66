import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { ByteBuffer, CHUNK_BYTES } from '../../../src/core/byte-buffer.js';
import { STRING_SLICE } from '../../../src/encode/escapes.js';
import { Tape } from '../../../src/encode/kernel/tape.js';
import { encodeSettings } from '../../../src/encode/options.js';
import { Writer } from '../../../src/encode/writer.js';
import { dumpStream, dumps, float, loads, RawNumber } from '../../../src/index.js';
import { run, script } from '../../support/command.js';
import { scaled } from '../../support/counts.js';
import { document, encoderOptions, sample } from '../../support/documents.js';
import { thrown } from '../../support/engines.js';
import { withoutFastPaths } from '../../support/general-engine.js';

afterEach(() => vi.restoreAllMocks());

/** All that a caller can see of writing a value in chunks of about `limit` bytes. */
function outcome(value, { hook, ...options }, limit) {
  const calls = [];
  const convert = (given) => [undefined, { n: [1.5] }, 'text'][calls.push(typeof given) % 3];
  const writer = new Writer(
    value,
    encodeSettings({ ...options, default: hook ? convert : undefined }),
    new ByteBuffer(),
  );
  try {
    let text = '';
    while (!writer.isDone) text += writer.nextText(limit);
    return { text, calls };
  } catch ({ message, path }) {
    return { message, path, calls };
  }
}

function expectSame(value, options = {}, limit = CHUNK_BYTES) {
  expect(outcome(value, options, limit)).toEqual(withoutFastPaths(() => outcome(value, options, limit)));
}

const unit = fc.constantFrom(
  ...'a "\\\n\0\x7f\x80ÿĀ€色\uffff😀',
  '\ud800',
  '\udc00',
  'sixteen letters.',
  '色は匂へど散りぬる',
);
const text = fc.string({ unit, maxLength: 12 });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small', maxDepth: 4 },
    fc.oneof(text, fc.double(), fc.maxSafeInteger(), fc.bigInt(), fc.constantFrom(null, true, false, 7)),
    fc.constantFrom(undefined, new Date(0), float(2), new RawNumber('1.10'), new Set(), Object.create(null), []),
    fc.array(tie('value'), { maxLength: 5 }),
    fc.dictionary(fc.oneof(text, fc.constantFrom(...'abc1')), tie('value'), { maxKeys: 5, noNullPrototype: true }),
    fc.array(fc.tuple(fc.oneof(text, text, fc.nat(9)), tie('value')), { maxLength: 4 }).map((pairs) => new Map(pairs)),
  ),
}));
const anyValues = fc.oneof(
  fc.array(value, { maxLength: 4 }),
  fc.tuple(document, fc.boolean()).map(([json, exact]) => [loads(json, { exact })]),
);
/** The walker passes over a short array after it has had little to do, but never a long one. */
const values = anyValues.map((first) => [...first, ...Array(8).fill(0)]);
const more = fc.record({
  hook: fc.boolean(),
  maxDepth: fc.constantFrom(2, 1000, 1000, 1000),
  allowNan: fc.constantFrom(true, true, false, 'null'),
});

test('the kernel and the general engine give the same text, errors and calls of default', () => {
  const flush = vi.spyOn(Tape.prototype, 'flush');
  const cases = sample(fc.tuple(values, encoderOptions, more, fc.constantFrom(1, 5, 30, CHUNK_BYTES)), 20_000);
  let byKernel = 0;
  for (const [given, style, rest, limit] of cases) {
    flush.mockClear();
    expectSame(given, { ...style, ...rest }, limit);
    if (flush.mock.calls.length > 0) byKernel++;
  }
  expect(byKernel).toBe(cases.length);
});

test('the halves of a pair are not joined across two strings', () => {
  expect(dumps(Array(200).fill(['\ud83d', '\ude00']).flat(), { ensureAscii: false })).not.toMatch(/[^ -~]/);
});

test('the most that a tape can hold fits the output', () => {
  const longest = '\0'.repeat(STRING_SLICE);
  const wide = '→'.repeat(5);
  const keys = Array.from({ length: 1100 }, (_, i) => [`${i}`.padStart(64, 'k'), -1.2345678901234567e-100]);
  for (let count = 500; count < keys.length; count += Math.ceil(600 / scaled(120))) {
    let deep = Object.fromEntries([...keys.slice(0, count), ['a', longest.slice(0, 8000)], [longest, longest]]);
    for (let level = 0; level < 31; level++) deep = [deep];
    expectSame(deep, { indent: `${wide} `, separators: [wide, wide] });
  }
});

test.each([
  [
    'a key and a number that outgrow the buffer',
    [{ ['é'.repeat(300_000)]: [1], b: [2.5] }, new RawNumber('1'.repeat(2e6)), [3]],
  ],
  ['more keys than the cache holds', Array.from({ length: 5000 }, (_, i) => ({ [`key${i}`]: i, same: 1 }))],
  ['strings around the length of a slice', [-1, 0, 1].map((more) => `${'é'.repeat(STRING_SLICE + more - 1)}😀`)],
])('%s', (_, given) => {
  for (const ensureAscii of [true, false]) expectSame(given, { ensureAscii });
});

test('a long indent is left to the general engine', () => {
  expectSame([[1], { a: 2 }], { indent: 17 });
});

test('a hook that changes a later member has the same effect', () => {
  function write() {
    const given = { first: { toJSON: () => ++given.count }, count: 0, rows: Array(200).fill(0) };
    return dumps(given);
  }
  expect(write()).toBe(withoutFastPaths(write));
});

test('a getter may throw, or write JSON itself', () => {
  const rows = Array(200).fill('row');
  const failing = {
    get a() {
      throw new Error('mine');
    },
  };
  expect(thrown(() => dumps([rows, failing])).message).toBe('mine');
  expectSame([
    rows,
    {
      get a() {
        return dumps([rows, 1.5]);
      },
    },
    rows,
  ]);
});

test('streams that are read in turns keep their own text and layout', async () => {
  const jobs = [{ indent: 1 }, { ensureAscii: false }].map((options, n) => {
    const rows = Array.from({ length: 9000 }, (_, i) => ({ [`é${n}`]: i / 8, [`k${n}`]: 'text' }));
    return [new Response(dumpStream(rows, options)).text(), withoutFastPaths(() => dumps(rows, options))];
  });
  for (const [streamed, expected] of jobs) expect(await streamed).toBe(expected);
});

test('without WebAssembly a large value is written all the same', () => {
  const source = `delete globalThis.WebAssembly;
    const rows = Array.from({ length: 20_000 }, (_, i) => ({ id: i + 0.5, name: 'é' }));
    console.log(json.dumps(rows, { indent: 2, ensureAscii: false }) === JSON.stringify(rows, null, 2));`;
  expect(run(process.execPath, script(source)).stdout).toBe('true\n');
});
