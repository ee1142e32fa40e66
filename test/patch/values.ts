/** `value` inside arrays and objects in turn, each with another member. */
export function nested(depth, value) {
  let result = value;
  for (let i = 0; i < depth; i++) result = i % 2 ? { n: 0, in: result } : [0, result, 0];
  return result;
}

/** It refers to itself twice, so that a walk with only a limit on its depth would not end. */
export function cyclic() {
  const value = { a: [] };
  value.a.push(value, value);
  return value;
}

/** Makes any change to a value throw. */
export function frozen(value) {
  if (typeof value !== 'object' || value === null) return value;
  for (const member of value instanceof Map ? value.values() : Object.values(value)) frozen(member);
  if (value instanceof Map) Object.defineProperties(value, { set: { value: null }, delete: { value: null } });
  return Object.freeze(value);
}

export const range = (length, element = (i) => i) => Array.from({ length }, (_, i) => element(i));

/** Returns a function that gives seeded integers below its argument. */
export function randomBelow(seed) {
  let state = seed || 1;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

export function shuffled(items, below) {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const other = below(i + 1);
    [result[i], result[other]] = [result[other], result[i]];
  }
  return result;
}
