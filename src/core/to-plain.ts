import { Float } from './numbers.js';
import type { ExactJSONValue, JSONValue } from './types.js';
import { isMap, isPlainObject, type Members, setMember } from './values.js';

/**
 * A copy of a value in which each `Map` is an object and each `Float` a number, as if read without `exact`.
 * @throws TypeError for a `Map` that has a key which is not a string.
 * @example toPlain(loads('{"a": 1.0}', { exact: true })) // { a: 1 }
 */
export function toPlain(value: ExactJSONValue | JSONValue): JSONValue;
export function toPlain(value: unknown): unknown;
export function toPlain(value: unknown): unknown {
  return copyPlain(value, (part) => (part instanceof Float ? part.value : part));
}

/** @internal A copy in which each `Map` is an object, and each value that is no container has been through `convert`. */
export function copyPlain(value: unknown, convert: (part: unknown) => unknown): unknown {
  const copies = new Map<object, object>();

  /**
   * A container's copy starts empty, and is filled by the loop below. So neither depth nor a cycle overflows the stack.
   */
  function plain(part: unknown): unknown {
    if (typeof part !== 'object' || part === null || part instanceof Float) return convert(part);
    if (!(Array.isArray(part) || isMap(part) || isPlainObject(part))) return convert(part);
    if (!copies.has(part)) copies.set(part, Array.isArray(part) ? part.slice() : {});
    return copies.get(part);
  }

  const result = plain(value);
  for (const [source, copy] of copies) {
    if (Array.isArray(copy)) {
      copy.forEach((element, i) => {
        copy[i] = plain(element);
      });
      continue;
    }
    for (const [key, member] of isMap(source) ? source : Object.entries(source)) {
      if (typeof key !== 'string') throw new TypeError(`toPlain needs keys that are strings, not ${typeof key}`);
      setMember(copy as Members, key, plain(member));
    }
  }
  return result;
}
