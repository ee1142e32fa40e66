// jq's order: null, false, true, numbers, strings, arrays, objects. Neither function needs a stack as deep as the value.
import { compareCodePoints } from '../../core/strings.js';
import { spend } from './budget.js';
import { compareNumerics } from './numbers.js';
import {
  isContainer,
  isNumeric,
  isObject,
  MAX_VALUE_DEPTH,
  type Numeric,
  raise,
  sortedKeys,
  type Value,
} from './value.js';

const enum Rank {
  Null,
  False,
  True,
  Number,
  String,
  Array,
  Object,
}

function rankOf(value: Value): Rank {
  if (typeof value === 'string') return Rank.String;
  if (isNumeric(value)) return Rank.Number;
  if (typeof value === 'boolean') return value ? Rank.True : Rank.False;
  return value === null ? Rank.Null : Array.isArray(value) ? Rank.Array : Rank.Object;
}

/** Two containers of one type count as equal here. */
function compareShallow(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : compareCodePoints(a, b);
  const rank = rankOf(a);
  return rank - rankOf(b) || (rank === Rank.Number ? compareNumerics(a as Numeric, b as Numeric) : 0);
}

/** Two lists that are being compared. */
interface Level {
  readonly outer: Level | undefined;
  readonly depth: number;
  readonly left: Value[];
  readonly right: Value[];
  next: number;
}

/** Negative, zero or positive. Objects are compared by their sorted keys, and then by the values of those. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number')
    return a > b ? 1 : a === b ? 0 : Number.isNaN(b) && !Number.isNaN(a) ? 1 : -1;
  let level: Level | undefined;
  for (let x = a, y = b; ; ) {
    const order = compareShallow(x, y);
    if (order !== 0) return order;
    if (isContainer(x)) {
      const depth: number = level ? level.depth + 1 : 0;
      if (depth > MAX_VALUE_DEPTH) raise('Comparison too deep');
      let left = x as Value[];
      let right = y as Value[];
      if (isObject(x) && isObject(y)) {
        const [first, second, keys] = [x, y, sortedKeys(x)];
        const byKeys = compare(keys, sortedKeys(second));
        if (byKeys !== 0) return byKeys;
        left = keys.map((key) => first.get(key) as Value);
        right = keys.map((key) => second.get(key) as Value);
      }
      level = { outer: level, depth, left, right, next: 0 };
    }
    for (; level && level.next === Math.min(level.left.length, level.right.length); level = level.outer) {
      if (level.left.length !== level.right.length) return level.left.length - level.right.length;
    }
    if (!level) return 0;
    spend(1);
    x = level.left[level.next];
    y = level.right[level.next++];
  }
}

const scalarEquals = (a: Value, b: Value): boolean =>
  a === b || (typeof a !== 'string' && isNumeric(a) && isNumeric(b) && compareNumerics(a, b) === 0);

export function equals(a: Value, b: Value): boolean {
  if (!isContainer(a)) return scalarEquals(a, b);
  const pending: [Value, Value, number][] = [[a, b, 0]];
  const mayEqual = (x: Value, y: Value | undefined, depth: number): boolean =>
    y !== undefined && (isContainer(x) ? pending.push([x, y, depth]) > 0 : scalarEquals(x, y));
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [x, y, depth] = pair;
    if (x === y) continue;
    if (depth > MAX_VALUE_DEPTH) raise('Equality check too deep');
    if (Array.isArray(x)) {
      if (!Array.isArray(y) || x.length !== y.length) return false;
      spend(x.length);
      for (let i = 0; i < x.length; i++) if (!mayEqual(x[i], y[i], depth + 1)) return false;
    } else if (isObject(x)) {
      if (!isObject(y) || x.size !== y.size) return false;
      spend(x.size);
      for (const [key, member] of x) if (!mayEqual(member, y.get(key), depth + 1)) return false;
    }
  }
  return true;
}
