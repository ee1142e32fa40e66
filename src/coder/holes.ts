// Sparse arrays, in time and memory that depend on the elements that they have, and not on their length.
import type { Members } from '../core/values.js';
import { HOLE, integerText, onlyKey } from './tags.js';

/** A run of up to this many holes is written one by one, as format 1 has it. */
const MAX_SINGLE_HOLES = 100;
const MAX_LENGTH = 2 ** 32 - 1;

/** Represents `count` missing elements, in an array that is being packed or unpacked. */
export class Holes {
  constructor(readonly count: number) {}

  node(): Members {
    return { [HOLE]: this.count === 1 ? null : this.count };
  }
}

const ONE_HOLE = new Holes(1);

/** A copy of an array, with `Holes` where elements are missing. */
export function markHoles(array: unknown[]): unknown[] {
  // This finds a hole too.
  if (!array.includes(undefined)) return array.slice();
  const marked: unknown[] = [];
  let keys: string[] | undefined;
  let elements = 0;
  for (let start = 0; start < array.length; ) {
    let end = start;
    while (end < array.length && end - start <= MAX_SINGLE_HOLES && !Object.hasOwn(array, end)) end++;
    if (end - start > MAX_SINGLE_HOLES) {
      // Indexes are listed first, and in order. `length` follows the last.
      keys ??= Object.getOwnPropertyNames(array);
      end = keys[elements] === 'length' ? array.length : Number(keys[elements]);
      marked.push(new Holes(end - start));
    } else {
      for (let i = start; i < end; i++) marked.push(ONE_HOLE);
    }
    if (end < array.length) marked.push(array[end]);
    elements++;
    start = end + 1;
  }
  return marked;
}

export const isHoleNode = (node: object): node is Members =>
  (node as Members)[HOLE] !== undefined && onlyKey(node) === HOLE;

/** Decodes the payload of a `__Hole__`. A `parseInt` hook may have changed the type of a count. */
export function holesFor(payload: unknown): Holes | undefined {
  if (payload === null) return ONE_HOLE;
  const digits = integerText(payload) ?? '';
  return /^[1-9]\d*$/.test(digits) ? new Holes(Number(digits)) : undefined;
}

/** Turns each `Holes` in an array into missing elements. Returns false if no array can be that long. */
export function restoreHoles(array: unknown[]): boolean {
  const marked = array.slice();
  const length = marked.reduce((sum: number, item) => sum + (item instanceof Holes ? item.count : 1), 0);
  if (length > MAX_LENGTH) return false;
  array.length = 0;
  if (length > marked.length) {
    // An index this large makes the engine store the array as a hash table, where holes use no memory.
    array[MAX_LENGTH - 1] = undefined;
    delete array[MAX_LENGTH - 1];
  }
  array.length = length;
  let index = 0;
  for (const item of marked) {
    if (item instanceof Holes) index += item.count;
    else array[index++] = item;
  }
  return true;
}
