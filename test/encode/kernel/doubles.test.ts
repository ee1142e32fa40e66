// `npm run test:doubles` runs this with 100 million random doubles. PYJSON_SEED picks others.
import { expect, test } from 'vitest';
import { createWalker } from '../../../src/encode/kernel/walker.js';
import { Layout } from '../../../src/encode/layout.js';
import { numberText } from '../../../src/encode/members.js';
import { encodeSettings } from '../../../src/encode/options.js';
import { scaled } from '../../support/counts.js';
import { SEED } from '../../support/documents.js';

const COUNT = process.env.npm_lifecycle_event === 'test:doubles' ? 100_000_000 : scaled(2_000_000);
/** The text of this many numbers fits one chunk. */
const BATCH = 2000;

const settings = encodeSettings({ separators: [',', ':'] });
const walker = createWalker();
walker.tape.useLayout(new Layout(settings));

function expectGeneralSpelling(numbers) {
  for (let start = 0; start < numbers.length; start += BATCH) {
    const batch = numbers.slice(start, start + BATCH);
    walker.start(settings, Infinity, true);
    expect(walker.write(batch, 0)).toBe(true);
    const written = walker.tape.takeText().slice(1, -1);
    const expected = batch.map((number) => numberText(number, settings));
    // Comparing the lists takes longer, but shows which number differs.
    if (written !== expected.join()) expect(written.split(',')).toEqual(expected);
  }
}

const view = new DataView(new ArrayBuffer(8));
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

function withNeighbours(number) {
  view.setFloat64(0, number);
  const bits = view.getBigUint64(0);
  return [-2n, -1n, 0n, 1n, 2n].flatMap((step) => {
    view.setBigUint64(0, bits + step);
    return [view.getFloat64(0), -view.getFloat64(0)];
  });
}

test.each([
  ['zeros, limits and non-finite numbers', [0, Infinity, NaN, Number.MAX_VALUE, Number.MAX_SAFE_INTEGER]],
  ['powers of two', range(-1074, 1023).map((exponent) => 2 ** exponent)],
  ['powers of ten', range(-323, 308).map((exponent) => Number(`1e${exponent}`))],
  ['one digit at each exponent', range(-324, 307).map((exponent) => Number(`${2 + (exponent & 7)}e${exponent}`))],
  ['the least subnormals', range(1, 400).map((i) => 5 * i * Number.MIN_VALUE)],
  ['ties between two shortest decimals', range(0, 200).map((i) => 2 ** (48 + (i % 4)) + (2 * i + 1) / 4)],
])('%s, and their neighbours, are spelled as by the general engine', (_, numbers) => {
  expectGeneralSpelling(numbers.flatMap(withNeighbours));
});

test(`${COUNT} random doubles are spelled as by the general engine`, () => {
  // SplitMix32 on two counters, so that no pair of words comes twice.
  const mixer = (seed, step) => {
    let state = seed;
    return () => {
      state = (state + step) | 0;
      const first = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
      const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
      return (second ^ (second >>> 15)) >>> 0;
    };
  };
  const [high, low] = [mixer(SEED, 0x9e3779b9), mixer(~SEED, 0x85ebca6b)];
  function withExponent(biased) {
    view.setUint32(0, (high() & 0x800fffff) | (biased << 20));
    view.setUint32(4, low());
    return view.getFloat64(0);
  }
  const kinds = [
    ...range(1, 4).map(() => () => withExponent(low() % 2047)),
    () => withExponent(1000 + (low() % 90)),
    () => withExponent(0) / 2 ** (low() % 52),
    () => Math.fround(withExponent(1010 + (low() % 30))),
    () => Math.floor(low() / 10 ** (high() % 9)) / 10 ** (high() % 16),
  ];
  for (let done = 0; done < COUNT; done += BATCH)
    expectGeneralSpelling(Array.from({ length: BATCH }, (_, i) => kinds[i % kinds.length]()));
});
