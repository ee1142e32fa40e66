// The forms that the format is made of. docs/reference/coder-format.md is the specification.
import { isPlainObject, isRawJSON, type Members, setMember } from '../core/values.js';

export const ESCAPE = '__Escape__';
export const SHARED = '__Shared__';
export const REFERENCE = '__Ref__';
export const LIVE_REFERENCE = '__RefId__';
export const HOLE = '__Hole__';

/** No codec can have these tags. The list cannot grow, since users may have stored data under any other name. */
export const STRUCTURAL_TAGS = [ESCAPE, SHARED, REFERENCE, LIVE_REFERENCE, HOLE];

export const TABLE = '__SharedTable__';

/** The one built-in payload that has two levels of arrays. */
export const MAP = '__Map__';

/** The names that are reserved for built-in tags, present and future. */
export const isReserved = (key: string): boolean => key.startsWith('__') && /^__[A-Z][A-Za-z0-9]*__$/.test(key);

/** An array or an object in a tree, whose children are read and replaced by index or by key. */
export type Container = Record<string | number, unknown>;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isFields = (value: unknown): value is Members =>
  isObject(value) && isPlainObject(value) && !isRawJSON(value);

/** A subclass of Array is not plain data: it would be decoded as its base. */
export const isPlainData = (value: unknown): value is unknown[] | Members =>
  Array.isArray(value) ? Array.isArray(Object.getPrototypeOf(value)) : isFields(value);

/** The digits of an id or a count, which a `parseInt` hook may have turned into a string, a bigint or a wrapper. */
export const integerText = (node: unknown): string | undefined =>
  node == null || isPlainData(node) ? undefined : String(node);

/** `{ [tag]: payload }`. V8 makes an object with a literal key several times as fast, and in half the memory. */
export function tagged(tag: string, payload: unknown): Members {
  if (tag === '__Date__') return { __Date__: payload };
  if (tag === '__Set__') return { __Set__: payload };
  if (tag === '__BigInt__') return { __BigInt__: payload };
  if (tag === MAP) return { __Map__: payload };
  if (tag === REFERENCE) return { __Ref__: payload };
  if (tag === SHARED) return { __Shared__: payload };
  const object: Members = {};
  setMember(object, tag, payload);
  return object;
}

/** `Object.hasOwn`, in the form that V8 optimises away inside a for-in loop. */
export const isOwn = (object: object, key: string): boolean =>
  // biome-ignore lint/suspicious/noPrototypeBuiltins: see above
  Object.prototype.hasOwnProperty.call(object, key);

/** The key of an object that has just one. An array has none. Unlike `Object.keys`, this allocates nothing. */
export function onlyKey(object: object): string | undefined {
  if (Array.isArray(object)) return undefined;
  let only: string | undefined;
  for (const key in object) {
    if (!isOwn(object, key)) break;
    if (only !== undefined) return undefined;
    only = key;
  }
  return only;
}
