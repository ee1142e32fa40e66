// The file that a browser fetches. It is taken from dist/, where it has a table of shapes of its own.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSettings } from '../../../src/decode/options.js';
import { Parser } from '../../../src/decode/parser.js';
import { dumps, Float } from '../../../src/index.js';
import { Limit } from '../../../src/kernel/contract.js';
import { bytesOf } from '../../../src/stream/utf8.js';
import { ROOT } from '../../support/data.js';
import { damaged, document, loggingHooks, sample } from '../../support/documents.js';

const { compile, readDocument } = await import(`${ROOT}/dist/decode/tape/wasm-reader.js`);
const kernel = await compile();
const VIEWS = { words: Int32Array, doubles: Float64Array, signed: BigInt64Array, unsigned: BigUint64Array };
for (const [name, View] of Object.entries(VIEWS)) kernel[name] = new View(kernel.bytes.buffer);

const read = (bytes, options = {}, isTrusted = false, windowSize = undefined) =>
  readDocument(kernel, bytes, decodeSettings(options), isTrusted, windowSize);

test('through any windows, it gives the values and hook calls of the general parser, or declines before any call', () => {
  const cases = fc.record({
    text: fc.oneof(document, document, damaged),
    windowSize: fc.oneof(fc.integer({ min: 8, max: 90 }), fc.constant(Limit.Window)),
    hooks: fc.subarray(['objectHook', 'parseFloat', 'parseInt']),
    exact: fc.boolean(),
  });
  for (const { text, windowSize, hooks, exact } of sample(cases, 10_000)) {
    const [calls, expectedCalls] = [[], []];
    let expected = null;
    try {
      expected = dumps([
        new Parser(text, decodeSettings({ exact, ...loggingHooks(hooks, expectedCalls, dumps) })).document(),
      ]);
    } catch {}
    const found = read(Buffer.from(text), { exact, ...loggingHooks(hooks, calls, dumps) }, false, windowSize);
    if (found || windowSize === Limit.Window) expect(found && dumps(found), text).toBe(expected);
    expect(calls, text).toEqual(found ? expectedCalls : []);
  }
});

test('a Float is of the class that the caller has', () => {
  expect(read(Buffer.from('2.0'), { exact: true })[0]).toBeInstanceOf(Float);
});

test.each(['\x80', '\x9f', 'Ã©', '\ufeff', '\ufffd', '\ud800', '\udfff', '\ud7ff', '😀'])(
  '%j is kept in a key, in a short string and in one of several windows',
  (char) => {
    for (const count of [1, 20, 100, Limit.Window]) {
      const text = char.repeat(count);
      const value = [{ [text.slice(0, 2 * char.length)]: text }, `a${text}`];
      const json = `[{"${Object.keys(value[0])}":"${text}"},"a${text}"]`;
      expect(read(bytesOf(json), {}, true)).toEqual([value]);
    }
  },
);

test.each(['80', 'c3', 'c0af', 'e282', 'e09fbf', 'eda080', 'f08fbfbf', 'f4908080', 'ff'])(
  'the bytes %s are declined before any hook runs',
  (hex) => {
    const bytes = Buffer.concat([
      Buffer.from('[{}, "a long enough string'),
      Buffer.from(hex, 'hex'),
      Buffer.from('"]'),
    ]);
    for (let windowSize = 8; windowSize < 40; windowSize++) {
      for (const options of [{}, { objectHook: expect.unreachable }])
        expect(read(bytes, options, false, windowSize)).toBeNull();
    }
  },
);

test('a window full of the shortest quoted strings fits', () => {
  for (const text of ['é', '\n']) {
    const value = Array(Limit.Window).fill(text);
    expect(read(Buffer.from(JSON.stringify(value)))).toEqual([value]);
  }
});
