// Objects of one kind have the same list of keys, so each list is sorted once.
import { sortedOrder } from './members.js';
import type { Refusal } from './refusals.js';

/** How many characters of keys a cache holds before it starts again. */
const MAX_CHARS = 1 << 18;
/** A list takes memory of its own, so it counts as this many characters more. */
const CHARS_PER_LIST = 128;
/** How many lists may end in the same key, which bounds a search. */
const LISTS_PER_KEY = 8;

interface Sorted {
  readonly keys: unknown[];
  readonly order: number[] | Refusal;
}

function hasKeys({ keys: known }: Sorted, keys: unknown[]): boolean {
  let same = known.length === keys.length;
  for (let i = 0; same && i < keys.length; i++) same = known[i] === keys[i];
  return same;
}

export class OrderCache {
  readonly #byLastKey = new Map<unknown, Sorted[]>();
  /** The list of each length that was found last, which often saves the look-up. */
  #byLength: (Sorted | undefined)[] = [];
  #size = 0;

  /** The result of `sortedOrder`. */
  orderOf(keys: unknown[]): number[] | Refusal {
    const guess = this.#byLength[keys.length];
    return guess !== undefined && hasKeys(guess, keys) ? guess.order : this.#find(keys);
  }

  #find(keys: unknown[]): number[] | Refusal {
    const lastKey = keys[keys.length - 1];
    const lists = this.#byLastKey.get(lastKey) ?? [];
    for (const list of lists) {
      if (!hasKeys(list, keys)) continue;
      this.#byLength[keys.length] = list;
      return list.order;
    }
    const order = sortedOrder(keys);
    this.#byLastKey.set(lastKey, [{ keys, order }, ...lists.slice(0, LISTS_PER_KEY - 1)]);
    this.#size += CHARS_PER_LIST;
    for (const key of keys) this.#size += typeof key === 'string' ? key.length : 1;
    if (this.#size > MAX_CHARS) {
      this.#byLastKey.clear();
      this.#byLength = [];
      this.#size = 0;
    }
    return order;
  }
}

/** Kept from call to call. It is not for a Map's keys, which may be views that keep a large text alive. */
export const objectOrders = /* @__PURE__ */ new OrderCache();
