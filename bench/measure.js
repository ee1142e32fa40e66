const median = (sorted) => sorted[sorted.length >> 1];

/** The median, and the spread: half the range between the quartiles, as a share of the median. */
export function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const quartile = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { ms: median(sorted), spread: (quartile(0.75) - quartile(0.25)) / 2 / median(sorted) };
}

async function timed(action, repeats) {
  const start = performance.now();
  for (let i = 0; i < repeats; i++) {
    const result = action();
    if (result instanceof Promise) await result;
  }
  return (performance.now() - start) / repeats;
}

const shuffled = (items) =>
  items
    .map((item) => [Math.random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);

/**
 * Times rivals in turns, in a random order, so that a slow spell or a messy predecessor falls on all alike.
 * A turn repeats its action for about `turnMs`.
 */
export async function race(rivals, { rounds = 17, turnMs = 25 } = {}) {
  const entries = [];
  for (const [name, action] of Object.entries(rivals)) {
    let repeats = 1;
    for (let pass = 0; turnMs > 0 && pass < 3; pass++) repeats = Math.ceil(turnMs / (await timed(action, repeats)));
    entries.push({ name, action, repeats, times: [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { action, repeats, times } of shuffled(entries)) {
      if (turnMs > 0) {
        // Otherwise this rival would pay for the garbage of the last. The heap then needs a while to settle.
        globalThis.gc();
        await timed(action, Math.ceil(repeats / 2));
      }
      times.push(await timed(action, repeats));
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, summarize(times)]));
}

/** Makes a string that was built in pieces contiguous, as any use of it would. */
export function flatten(text) {
  // The character is kept, since an optimiser may drop a read whose result is not used.
  flatten.middle = text.charCodeAt(text.length >> 1);
  return text;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
