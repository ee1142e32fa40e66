import { afterAll, beforeAll, describe } from 'vitest';
import { fastPaths } from '../../src/core/fast-paths.js';
import { noteWritten } from '../../src/encode/kernel/borrow.js';
import { borrowKernel, returnKernel } from '../../src/kernel/kernel.js';

// The kernel is compiled only once there is enough to read, and then serves small inputs too.
if (borrowKernel(Infinity)) returnKernel();
noteWritten(Infinity);

const ENGINES = {
  'all fast paths': { enabled: true, kernel: true },
  'no kernel': { enabled: true, kernel: false },
  'general engines': { enabled: false, kernel: false },
};

function withEach(names, declare) {
  describe.each(names)('%s', (name) => {
    beforeAll(() => void Object.assign(fastPaths, ENGINES[name]));
    afterAll(() => void Object.assign(fastPaths, ENGINES['all fast paths']));
    declare(ENGINES[name].enabled, ENGINES[name].kernel);
  });
}

/** Declares the same tests twice: with the fast paths, and with the general engines alone. */
export const withEachEngine = (declare) => withEach(['all fast paths', 'general engines'], declare);

/** And a third time as a browser reads: with the fast paths that need no kernel. */
export const withEachReader = (declare) => withEach(Object.keys(ENGINES), declare);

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
