/** Not public. The tests turn off all fast paths, or just the kernel, to show that the results are the same. */
export const fastPaths = { enabled: true, kernel: true };

const idleInstances = /* @__PURE__ */ new Map<() => object, object>();

/**
 * Keeps one idle instance of a class that otherwise lives only during a call. When a full collection finds none, V8
 * drops the hidden class and all code that was optimised for it, and calls are slow for a while.
 */
export function keepOptimised(makeIdle: () => object): void {
  if (!idleInstances.has(makeIdle)) idleInstances.set(makeIdle, makeIdle());
}
