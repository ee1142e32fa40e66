// test/runtimes runs this on Node 26 too, whose JSON has `context.source` and `rawJSON`.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { parse, stringify } from '../../src/compat/index.js';
import { sample } from '../support/documents.js';
import { withEachEngine, withEachReader } from '../support/engines.js';
import { byEngine, reading, readingCases, writing, writingCases } from './cases.js';

function expectNoDifference(cases, ours, engines) {
  const seen = new Set();
  for (const given of cases) {
    const [actual, expected] = [ours(given), engines(given)];
    // `toStrictEqual` is slow, and takes a member named constructor for the class.
    if (!isDeepStrictEqual(actual, expected)) expect(actual).toBe(expected);
    seen.add(expected.error ? 'error' : expected.log.length > 0 ? 'callbacks' : 'plain');
  }
  expect(seen.size).toBe(3);
}

const toWrite = sample(writingCases, 20_000);
const toRead = sample(readingCases, 20_000);

withEachEngine(() => {
  test('stringify has the results, callbacks and errors of JSON.stringify', () => {
    expectNoDifference(toWrite, (given) => writing(stringify, BigInt, given), byEngine);
  });
});

withEachReader(() => {
  test('parse has the results, callbacks and errors of JSON.parse', () => {
    expectNoDifference(
      toRead,
      (given) => reading(parse, given),
      (given) => reading(JSON.parse, given),
    );
  });
});
