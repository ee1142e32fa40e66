// Most parts of two values that are compared are equal. Plain recursion shows that several times faster than the
// general comparison, which keeps a stack and a path. It gives up on what is deep, cyclic or not JSON.
import { isJSONNumber, numbersEqual } from '../../core/decimal/compare.js';
import { isPlainObject, valuesOf } from '../../core/values.js';
import { isObject, type JSONObject, keysOf, memberOf } from '../objects.js';

export const enum Verdict {
  Different,
  Same,
  /** Equal as far as it looked. */
  Unknown,
}

/** This bounds the stack, and how often a part is read again by the comparisons of its ancestors. */
export const MAX_LEVELS = 64;

export function quickCompare(a: unknown, b: unknown, levels = MAX_LEVELS): Verdict {
  if (a === b) return Verdict.Same;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return compareScalars(a, b);
  if (levels === 0) return Verdict.Unknown;
  if (Array.isArray(a)) return Array.isArray(b) ? compareElements(a, b, levels - 1) : Verdict.Different;
  if (isObject(a)) return isObject(b) ? compareMembers(a, b, levels - 1) : Verdict.Different;
  return isJSONNumber(a) ? compareScalars(a, b) : Verdict.Unknown;
}

const compareScalars = (a: unknown, b: unknown): Verdict =>
  isJSONNumber(a) && isJSONNumber(b) && numbersEqual(a, b) ? Verdict.Same : Verdict.Different;

function compareElements(a: unknown[], b: unknown[], levels: number): Verdict {
  if (a.length !== b.length) return Verdict.Different;
  for (let i = 0; i < a.length; i++) {
    const verdict = a[i] === b[i] ? Verdict.Same : quickCompare(a[i], b[i], levels);
    if (verdict !== Verdict.Same) return verdict;
  }
  return Verdict.Same;
}

const membersOf = (object: JSONObject, keys: string[]): unknown[] =>
  isPlainObject(object) ? valuesOf(object, keys) : [...object.values()];

function compareMembers(a: JSONObject, b: JSONObject, levels: number): Verdict {
  const [aKeys, bKeys] = [keysOf(a), keysOf(b)];
  const [aValues, bValues] = [membersOf(a, aKeys), membersOf(b, bKeys)];
  let matched = 0;
  for (let i = 0; i < aKeys.length; i++) {
    const key = aKeys[i];
    if (typeof key !== 'string') return Verdict.Unknown;
    const other = key === bKeys[i] ? bValues[i] : memberOf(b, key);
    const verdict = aValues[i] === other ? Verdict.Same : quickCompare(aValues[i], other, levels);
    if (verdict !== Verdict.Same) return verdict;
    if (other !== undefined) matched++;
  }
  const hasNoMore = matched === bKeys.length || matched === bValues.filter((value) => value !== undefined).length;
  return hasNoMore ? Verdict.Same : Verdict.Different;
}
