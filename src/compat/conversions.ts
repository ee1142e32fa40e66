// The type tests and conversions of `JSON.stringify` (ECMA-262), as getters and proxies can observe them.
import { type Members, tagOf } from '../core/values.js';
import { nodeModule } from '../core/web-globals.js';

/** LengthOfArrayLike. Only a proxy can have a length that needs converting. */
export const lengthOf = (array: unknown[]): number => Math.max(Math.trunc(+array.length) || 0, 0);

/** Node's tests of what an object is. They are exact, and run none of a proxy's traps. */
export const nodeTypes = nodeModule('util')?.types;

export const mayBeProxy = nodeTypes?.isProxy ?? ((): boolean => true);

const BOXES = [Number, String, Boolean, BigInt];

const looksBoxed = (value: object): boolean =>
  Object.getPrototypeOf(value) !== Object.prototype &&
  BOXES.some((box) => value instanceof box || tagOf(value) === box.name);

/** Lets most objects skip the slow test below. */
const mayBeBoxed = nodeTypes?.isBoxedPrimitive ?? looksBoxed;

/** The primitive inside an object such as `new Number(1)`, found without running any of its methods. */
function contentOf(value: object): unknown {
  for (const box of BOXES) {
    try {
      return (box.prototype.valueOf as () => unknown).call(value);
    } catch {
      // It is not a box of this kind.
    }
  }
  return undefined;
}

/** The primitive that JSON writes for a boxed one, and any other object as it is. */
export function unboxed(value: object): unknown {
  const content = mayBeBoxed(value) ? contentOf(value) : undefined;
  if (typeof content === 'number') return +value;
  return typeof content === 'string' ? `${value}` : (content ?? value);
}

/** The key that an entry of an array replacer names, if it is a string or a number, boxed or not. */
export function keyOf(entry: unknown): string | undefined {
  const content = typeof entry === 'object' && entry !== null && mayBeBoxed(entry) ? contentOf(entry) : entry;
  return typeof content === 'string' || typeof content === 'number' ? `${entry}` : undefined;
}

/** Reading the property from the prototype is faster than from a bigint. */
const mayHaveToJSON = (value: unknown): boolean =>
  (typeof value === 'object' && value !== null) ||
  typeof value === 'function' ||
  (typeof value === 'bigint' && 'toJSON' in BigInt.prototype);

/** Anything else is left out of an object, and is null in an array. */
export const isWritten = (value: unknown): boolean =>
  value !== undefined && typeof value !== 'function' && typeof value !== 'symbol';

/** What a value's `toJSON` returns, or the value itself if it has none. */
export function afterToJSON(value: unknown, key: string | number): unknown {
  if (!mayHaveToJSON(value)) return value;
  const { toJSON } = value as Members;
  return typeof toJSON === 'function' ? Reflect.apply(toJSON, value, [`${key}`]) : value;
}
