import { expect } from 'vitest';

/** Compares long texts. A failure shows where they first differ, since a diff of megabytes takes minutes. */
export function expectSameText(actual, expected) {
  if (actual === expected) return;
  let at = 0;
  while (at < actual.length && actual[at] === expected[at]) at++;
  const around = (text) => text.slice(Math.max(0, at - 40), at + 40);
  expect.fail(
    `The texts differ at ${at}: ${JSON.stringify(around(actual))}, expected ${JSON.stringify(around(expected))}`,
  );
}
