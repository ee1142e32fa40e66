const median = (sorted) => sorted[sorted.length >> 1];

/** The median turn, the best call, and the spread: half the range between the quartiles, as a share of the median. */
function summarize(turns) {
  const sorted = turns.map(({ mean }) => mean).sort((a, b) => a - b);
  const quartile = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return {
    ms: median(sorted),
    best: Math.min(...turns.map(({ best }) => best)),
    spread: (quartile(0.75) - quartile(0.25)) / 2 / median(sorted),
  };
}

/** Quick calls are timed in batches of at least this long, so that reading the clock does not count. */
const BATCH_MS = 0.1;

/** Repeats an action for about `ms`, at least once. Returns the mean and the best time of a call. Its `before` is not timed. */
export async function timed(action, ms) {
  action.before?.();
  const start = performance.now();
  let [now, calls, best] = [start, 0, Infinity];
  for (let batch = 1; calls === 0 || now - start < ms; ) {
    const before = now;
    for (let i = 0; i < batch; i++) {
      const result = action();
      if (result instanceof Promise) await result;
    }
    now = performance.now();
    calls += batch;
    best = Math.min(best, (now - before) / batch);
    if (now - before < BATCH_MS) batch *= 2;
  }
  return { mean: (now - start) / calls, best };
}

const shuffled = (items) =>
  items
    .map((item) => [Math.random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);

/** Rivals take turns in a random order, so that a slow spell falls on all alike. `turn(name)` returns what `timed` does. */
export async function takeTurns(names, rounds, turn) {
  const times = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of shuffled(names)) times.get(name).push(await turn(name));
  }
  return Object.fromEntries(names.map((name) => [name, summarize(times.get(name))]));
}

/** Times rivals in this process. A turn repeats its action for about `turnMs`. */
export function race(rivals, { rounds = 17, turnMs = 25 } = {}) {
  return takeTurns(Object.keys(rivals), rounds, async (name) => {
    if (turnMs > 0) {
      // Otherwise this rival would pay for the garbage of the last. The heap then needs a while to settle.
      globalThis.gc();
      await timed(rivals[name], turnMs / 2);
    }
    return timed(rivals[name], turnMs);
  });
}

/** Makes a string that was built in pieces contiguous, as any use of it would. */
export function flatten(text) {
  // The character is kept, since an optimiser may drop a read whose result is not used.
  flatten.middle = text.charCodeAt(text.length >> 1);
  return text;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
