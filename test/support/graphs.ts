import { expect } from 'vitest';

function partsOf(value) {
  if (ArrayBuffer.isView(value)) return [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)];
  if (value instanceof ArrayBuffer) return [...new Uint8Array(value)];
  if (value instanceof Map) return [...value].flat();
  if (value instanceof Set) return [...value];
  if (value instanceof RegExp) return [String(value), value.lastIndex];
  if ([Date, Number, String, Boolean, BigInt].some((Class) => value instanceof Class)) return [value.valueOf()];
  if (/^(Temporal|URL)/.test(value[Symbol.toStringTag])) return [String(value)];
  const inherited = value instanceof DOMException ? [value.name, value.message, value.code] : [];
  const keys = Object.getOwnPropertyNames(value).sort();
  return inherited.concat(
    keys.flatMap((key) => [key, Object.prototype.propertyIsEnumerable.call(value, key), value[key]]),
  );
}

function isSameGraph(actual, expected) {
  const twins = new Map();
  const used = new Set();
  const pending = [[actual, expected]];
  while (pending.length > 0) {
    const [a, b] = pending.pop();
    if (typeof b !== 'object' || b === null) {
      if (!Object.is(a, b)) return false;
    } else if (twins.has(b) || used.has(a)) {
      if (twins.get(b) !== a) return false;
    } else {
      twins.set(b, a);
      used.add(a);
      if (typeof a !== 'object' || a === null || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
      const [ours, theirs] = [partsOf(a), partsOf(b)];
      if (ours.length !== theirs.length) return false;
      for (const [i, part] of ours.entries()) pending.push([part, theirs[i]]);
    }
  }
  return true;
}

/** Stricter than deep equality: the two must also share and cycle in the same places. */
export function expectSameGraph(actual, expected, label) {
  expect(isSameGraph(actual, expected), label).toBe(true);
}
