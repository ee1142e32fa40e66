// A small coverage-guided fuzzer: it mutates inputs, and keeps those that reach a branch a new number of times.
// Jazzer.js would do this, but its native part needs a newer C library than Debian 12 has.

const MAX_LENGTH = 1024;
const SLOW_MS = 2000;
const below = (limit) => Math.floor(Math.random() * limit);
const pick = (list) => list[below(list.length)];

function piece(bytes) {
  const start = below(bytes.length);
  return bytes.subarray(start, start + 1 + below(pick([4, 16, 128])));
}

/** Replaces a short range, perhaps an empty one, with a byte, a word, or a piece of some input. */
function mutate(input, corpus, words) {
  const at = below(input.length + 1);
  const added = pick([
    () => [],
    () => [below(256)],
    () => [32 + below(95)],
    () => [(input[at] ?? 0) ^ (1 << below(8))],
    () => pick(words),
    () => pick(words),
    () => piece(pick(corpus)),
    () => Buffer.concat(new Array(1 + below(20)).fill(input.subarray(at, at + 1 + below(4)))),
  ])();
  const removed = pick([0, 0, 1, 1, below(16)]);
  const result = Buffer.concat([input.subarray(0, at), Buffer.from(added), input.subarray(at + removed)]).subarray(
    0,
    MAX_LENGTH,
  );
  // The first two bytes hold options, which are worth changing more often than their share.
  if (result.length > 2 && below(4) === 0) result[below(2)] = below(256);
  return result;
}

/**
 * `counters` is an array of arrays that the instrumented code counts in.
 * Returns the figures of the run, with the `finding` that ended it, if any.
 */
export function fuzz(target, { seeds, words, counters, seconds }) {
  const seen = counters.map((branch) => branch.map(() => 0));
  function isNew() {
    let found = false;
    for (let i = 0; i < counters.length; i++) {
      for (let arm = 0; arm < counters[i].length; arm++) {
        const count = counters[i][arm];
        if (count === 0) continue;
        const magnitude = 1 << (31 - Math.clz32(count));
        found ||= (seen[i][arm] & magnitude) === 0;
        seen[i][arm] |= magnitude;
        counters[i][arm] = 0;
      }
    }
    return found;
  }

  const corpus = [...seeds];
  let runs = 0;
  let finding;
  for (const end = Date.now() + seconds * 1000; !finding && Date.now() < end; runs++) {
    let input = seeds[runs] ?? pick(corpus);
    for (let count = runs < seeds.length ? 0 : pick([1, 1, 1, 2, 2, 4]); count > 0; count--)
      input = mutate(input, corpus, words);
    // The processor's time, since on a busy machine any input can be slow by the clock.
    const start = process.cpuUsage();
    try {
      target(input);
      if (process.cpuUsage(start).user / 1000 > SLOW_MS) throw new Error('This input is slow');
    } catch (error) {
      finding = { input, error };
    }
    if (isNew()) corpus.push(input);
  }
  return { runs, corpus: corpus.length, branches: seen.flat().filter(Boolean).length, finding };
}
