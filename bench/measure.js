const median = (sorted) => sorted[sorted.length >> 1];

/** The median, and the spread: half the range between the quartiles, as a share of the median. */
function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const quartile = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { ms: median(sorted), spread: (quartile(0.75) - quartile(0.25)) / 2 / median(sorted) };
}

/** Repeats an action for about `ms`, at least once, and returns the time of one call. Its `before` is not timed. */
export async function timed(action, ms) {
  action.before?.();
  const start = performance.now();
  let calls = 0;
  for (let batch = 1; calls === 0 || performance.now() - start < ms; batch = Math.ceil(calls / 4)) {
    for (let i = 0; i < batch; i++) {
      const result = action();
      if (result instanceof Promise) await result;
    }
    calls += batch;
  }
  return (performance.now() - start) / calls;
}

const shuffled = (items) =>
  items
    .map((item) => [Math.random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);

/** Rivals take turns in a random order, so that a slow spell falls on all alike. `turn(name)` returns a time. */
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
