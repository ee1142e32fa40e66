import { Comparison } from './comparison.js';
import { quickCompare, Verdict } from './quick-compare.js';

/**
 * Whether two values are the same JSON. The order of keys and the kind of object do not count, numbers compare by
 * exact value, and NaN equals NaN.
 * @throws JSONEncodeError if it has to compare a cycle, or objects that are not JSON, such as two Dates.
 * @example equal({ a: 1n }, new Map([['a', new RawNumber('1.0')]])) // true
 */
export function equal(a: unknown, b: unknown): boolean {
  const verdict = quickCompare(a, b);
  if (verdict !== Verdict.Unknown) return verdict === Verdict.Same;
  let isEqual = true;
  const change = (): void => {
    isEqual = false;
  };
  new Comparison({ change }, {}).values(a, b);
  return isEqual;
}
