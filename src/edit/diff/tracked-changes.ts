// Changes that a comparison of values cannot recognise. Each is recorded here, for the matcher to look up.
import { shorten } from '../../core/paths.js';
import { isPlainObject, type Members, setMember, typeName } from '../../core/values.js';

export interface Renames {
  /** For a key, the one that its member had at first. Undefined for a key that a member has left. */
  readonly origins: Map<string, string | undefined>;
  /** How many keys have been listed, to keep the order of the object itself. */
  work: number;
  /** Whether that was given up, so that renamed keys come last in the object. The text keeps their places even so. */
  isOrderLost: boolean;
}

/** To keep a key's place in an object, all later keys must be added again. Unbounded, that would be quadratic. */
const MAX_WORK = 10_000;

export const renames: WeakMap<object, Renames> = /* @__PURE__ */ new WeakMap();

/** For an array, the old indexes of the elements that `removeElements` took out. */
export const removals: WeakMap<object, ReadonlySet<number>> = /* @__PURE__ */ new WeakMap();

function moveToEnd(object: Members, from: string, to: string): void {
  const value = object[from];
  delete object[from];
  setMember(object, to, value);
}

/**
 * Renames a key, inside the function given to `edit` or `editFile`. The member keeps its place, spelling and comments.
 * @throws Error if `object` has no key `from`, or already has a key `to`.
 * @example edit(text, (pkg) => renameKey(pkg, 'typings', 'types'))
 */
export function renameKey(object: object, from: string, to: string): void {
  if (typeof object !== 'object' || object === null || !isPlainObject(object)) {
    throw new TypeError(`renameKey takes a plain object first, not ${typeName(object)}`);
  }
  if (typeof from !== 'string' || typeof to !== 'string') {
    throw new TypeError(`renameKey takes two strings as keys, not ${typeName(from)} and ${typeName(to)}`);
  }
  if (!Object.hasOwn(object, from) || Object.hasOwn(object, to)) {
    const [oldKey, newKey] = [from, to].map((key) => JSON.stringify(shorten(key)));
    const cause = Object.hasOwn(object, from) ? `already has a key ${newKey}` : `has no key ${oldKey}`;
    throw new Error(`Cannot rename ${oldKey} to ${newKey}: the object ${cause}`);
  }
  const record = renames.get(object) ?? { origins: new Map(), work: 0, isOrderLost: false };
  record.isOrderLost = record.work > MAX_WORK;
  const keys = record.isOrderLost ? [from] : Object.keys(object);
  record.work += keys.length;
  for (const key of keys.slice(keys.indexOf(from))) moveToEnd(object, key, key === from ? to : key);
  const { origins } = record;
  origins.set(to, origins.has(from) ? origins.get(from) : from).set(from, undefined);
  renames.set(object, record);
}

/** Removes elements from an array that is as it was read. Of equal elements, the right ones then leave the text. */
export function removeElements(array: unknown[], indexes: ReadonlySet<number>): void {
  let length = 0;
  for (let i = 0; i < array.length; i++) if (!indexes.has(i)) array[length++] = array[i];
  array.length = length;
  removals.set(array, indexes);
}
