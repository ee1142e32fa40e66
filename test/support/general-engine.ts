import { fastPaths } from '../../src/core/fast-paths.js';

/** The result of a synchronous action, by the general engines alone. */
export function withoutFastPaths(action) {
  fastPaths.enabled = false;
  try {
    return action();
  } finally {
    fastPaths.enabled = true;
  }
}
