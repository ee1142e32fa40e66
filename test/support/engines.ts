import { afterAll, beforeAll, describe } from 'vitest';
import { fastPaths } from '../../src/core/fast-paths.js';

/** Declares the same tests twice: with the fast paths, and with the general engines alone. */
export function withEachEngine(declare) {
  describe.each([true, false])('fast paths: %s', (enabled) => {
    beforeAll(() => {
      fastPaths.enabled = enabled;
    });
    afterAll(() => {
      fastPaths.enabled = true;
    });
    declare(enabled);
  });
}

export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error');
}

export const rejected = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a rejection')),
    (error) => error,
  );

export async function collect(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}
