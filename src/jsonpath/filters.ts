// What the parts of a JSONPath filter mean (RFC 9535, sections 2.3.5.2 and 2.4), for values as `loads` builds them.
import { compareCodePoints } from '../core/strings.js';
import type { Members } from '../core/values.js';
import { forEachSelected } from './evaluate.js';
import { IRegexp } from './i-regexp.js';
import type { Filter, Key, Query } from './query.js';

export type Test = Filter['test'];
/** Gives a value for the current one, `@`. Undefined is the RFC's Nothing. */
export type Getter = (current: unknown) => unknown;

const isContainer = (value: unknown): value is Members => typeof value === 'object' && value !== null;
const isNumber = (value: unknown): value is number | bigint => typeof value === 'number' || typeof value === 'bigint';

function memberAt(value: unknown, key: Key): unknown {
  if (typeof key === 'number') return Array.isArray(value) ? value.at(key) : undefined;
  return isContainer(value) && !Array.isArray(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

export function singularQuery(keys: readonly Key[]): Getter {
  return (current) => {
    let value = current;
    for (const key of keys) value = memberAt(value, key);
    return value;
  };
}

/** How many values a query selects, and one of them. It stops counting at `enough`. */
export function runQuery(query: Query, current: unknown, enough: number): [count: number, value: unknown] {
  let [count, found]: [number, unknown] = [0, undefined];
  forEachSelected(query, current, ({ value }, times) => {
    count += times;
    found = value;
    return count >= enough;
  });
  return [count, found];
}

/** JavaScript orders a bigint and a number exactly. */
const areSame = (a: unknown, b: unknown): boolean => a === b || (isNumber(a) && isNumber(b) && a <= b && a >= b);

function areEqual(first: unknown, second: unknown): boolean {
  if (!isContainer(first) || !isContainer(second)) return areSame(first, second);
  const waiting = [[first, second]];
  for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
    const [a, b] = pair;
    const keys = Object.keys(a);
    if (Array.isArray(a) !== Array.isArray(b) || keys.length !== Object.keys(b).length) return false;
    for (const key of keys) {
      const [x, y] = [a[key], Object.hasOwn(b, key) ? b[key] : undefined];
      if (isContainer(x) && isContainer(y)) waiting.push([x, y]);
      else if (!areSame(x, y)) return false;
    }
  }
  return true;
}

function isLess(a: unknown, b: unknown): boolean {
  if (isNumber(a) && isNumber(b)) return a < b;
  return typeof a === 'string' && typeof b === 'string' && compareCodePoints(a, b) < 0;
}

export const COMPARISONS: Record<string, (a: unknown, b: unknown) => boolean> = {
  '==': areEqual,
  '!=': (a, b) => !areEqual(a, b),
  '<': isLess,
  '>': (a, b) => isLess(b, a),
  '<=': (a, b) => isLess(a, b) || areEqual(a, b),
  '>=': (a, b) => isLess(b, a) || areEqual(a, b),
};

export function lengthFunction(value: unknown): number | undefined {
  if (isContainer(value)) return Array.isArray(value) ? value.length : Object.keys(value).length;
  if (typeof value !== 'string') return undefined;
  let length = 0;
  for (const _ of value) length++;
  return length;
}

/** `match` or, if not `isWhole`, `search`. */
export function regexpTest(getText: Getter, getPattern: Getter, isWhole: boolean): Test {
  let source: string | undefined;
  let regexp: IRegexp | undefined;
  return (current) => {
    const text = getText(current);
    const pattern = getPattern(current);
    if (typeof text !== 'string' || typeof pattern !== 'string') return false;
    if (pattern !== source) [source, regexp] = [pattern, IRegexp.compile(pattern, isWhole)];
    return regexp?.test(text) === true;
  };
}
