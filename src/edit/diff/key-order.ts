// Recognises keys that are sorted, in any of the ways in which people and tools sort them.
import { compareCodePoints } from '../../core/strings.js';
import type { Nodes } from '../parse/nodes.js';

export type Compare = (a: string, b: string) => number;

/** The usual characters of keys, in the order of the Unicode Collation Algorithm. */
const COLLATED = '_-.@/abcdefghijklmnopqrstuvwxyz';

const rankAt = (key: string, i: number): number => (i < key.length ? COLLATED.indexOf(key[i]) + 1 || NaN : 0);

/** The first collator takes as long to make as a whole small edit, so keys that differ in a usual character need none. */
function collating(options?: Intl.CollatorOptions): Compare {
  let collator: Intl.Collator | undefined;
  return (a, b) => {
    let i = 0;
    while (i < a.length && a[i] === b[i]) i++;
    const difference = rankAt(a, i) - rankAt(b, i);
    if (!Number.isNaN(difference)) return difference;
    collator ??= new Intl.Collator('en', options);
    return collator.compare(a, b);
  };
}

/** As npm sorts. */
const alphabetical = /* @__PURE__ */ collating();
/** `item9` before `item10`. */
const natural = /* @__PURE__ */ collating({ numeric: true });
/** `Object.entries(object).sort()` compares `key,value`, and so puts `a*` before `a`. */
const asEntries: Compare = (a, b) => compareCodePoints(`${a},`, `${b},`);

const ORDERS = [compareCodePoints, asEntries, alphabetical, natural];
const NPM_ORDERS = [alphabetical, compareCodePoints];
const NPM_TABLES = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];

/** Six keys are in order by chance in one object of 720. */
const KEYS_TO_SEEM_SORTED = 6;
/** A whole text seems sorted if chance would sort no more than one in this many. */
const ODDS_TO_SEEM_SORTED = 20;

/** Whether JavaScript lists this key first, wherever it was put (an array index, ECMA-262 section 6.1.7). */
export const isIntegerKey = (key: string): boolean => /^(?:0|[1-9]\d{0,9})$/.test(key) && Number(key) < 2 ** 32 - 1;

/** It starts at the end, where a key that was added breaks the order. */
export function isAscending(keys: readonly string[], compare: Compare): boolean {
  for (let i = keys.length - 1; i > 0; i--) if (compare(keys[i - 1], keys[i]) > 0) return false;
  return true;
}

/** The order that `keys` are in, if any. */
export const findOrder = (keys: readonly string[]): Compare | undefined =>
  ORDERS.find((compare) => isAscending(keys, compare));

/** Whether every object is sorted as by `sort_keys`, and that is unlikely to be chance. */
function isSortedThroughout(nodes: Nodes): boolean {
  /** Records repeat their keys, so only the first sight of two neighbours is evidence. */
  const seen = new Set<string>();
  let odds = 1;
  for (let node = 0; node < nodes.values.length; node++) {
    if (!nodes.hasMembers(node) || nodes.isArray(node)) continue;
    const keys = nodes.children(node).map((child) => nodes.keys[child] as string);
    if (!isAscending(keys, compareCodePoints)) return false;
    for (let i = 1, count = 1; i < keys.length && odds < ODDS_TO_SEEM_SORTED; i++) {
      if (seen.size < seen.add(`${keys[i - 1]}\0${keys[i]}`).size) odds *= ++count;
    }
  }
  return odds >= ODDS_TO_SEEM_SORTED;
}

/** Tells which objects of a text are evidently kept sorted. */
export class SortedKeys {
  private isTextSorted: boolean | undefined;

  constructor(private readonly nodes: Nodes) {}

  /**
   * How to sort an object that has gained keys at its end, if it is kept sorted and they are out of place.
   * @param name The key that the object stands under.
   */
  orderToRestore(name: string | undefined, oldKeys: string[], newKeys: string[]): Compare | undefined {
    const isNpmTable = NPM_TABLES.includes(name as string);
    if (isNpmTable || oldKeys.length >= KEYS_TO_SEEM_SORTED) {
      const orders = isNpmTable ? NPM_ORDERS : ORDERS;
      const order = orders.find((compare) => isAscending(oldKeys, compare));
      return order && !orders.some((compare) => isAscending(newKeys, compare)) ? order : undefined;
    }
    this.isTextSorted ??= isSortedThroughout(this.nodes);
    // Python sorts the keys of a dict of integers as numbers.
    const isCounting = (): boolean => newKeys.every(isIntegerKey) && isAscending(newKeys, (a, b) => +a - +b);
    return this.isTextSorted && !isCounting() ? compareCodePoints : undefined;
  }
}
