import { expect } from 'vitest';

function partsOf(value) {
  if (ArrayBuffer.isView(value)) return [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)];
  if (value instanceof ArrayBuffer) return [...new Uint8Array(value)];
  if (value instanceof Map) return [...value].flat();
  if (value instanceof Set) return [...value];
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof RegExp) return [String(value), value.lastIndex];
  if (value instanceof URL || /^Temporal/.test(value[Symbol.toStringTag])) return [String(value)];
  const keys = Object.getOwnPropertyNames(value).sort();
  return keys.flatMap((key) => [key, Object.prototype.propertyIsEnumerable.call(value, key), value[key]]);
}

/** Stricter than deep equality: the two must also share and cycle in the same places. */
export function expectSameGraph(actual, expected, label) {
  const twins = new Map();
  const used = new Set();
  const isSame = (a, b) => {
    if (typeof b !== 'object' || b === null) return Object.is(a, b);
    if (twins.has(b) || used.has(a)) return twins.get(b) === a;
    twins.set(b, a);
    used.add(a);
    if (typeof a !== 'object' || a === null || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
    const [ours, theirs] = [partsOf(a), partsOf(b)];
    return ours.length === theirs.length && ours.every((part, i) => isSame(part, theirs[i]));
  };
  expect(isSame(actual, expected), label).toBe(true);
}
