// The arithmetic and comparison operators, on every type.
import { spend, spendOnText } from './budget.js';
import { compare, equals } from './compare.js';
import {
  addNumbers,
  divideNumbers,
  multiplyNumbers,
  remainderOfNumbers,
  subtractNumbers,
  toDouble,
} from './numbers.js';
import type { Owner } from './owner.js';
import { splitText } from './strings.js';
import { refuseBoth } from './to-json.js';
import { MAX_ARRAY_LENGTH } from './update.js';
import { copyObject, isNumeric, isObject, type JqObject, MAX_VALUE_DEPTH, raise, type Value } from './value.js';

/** The longest string that V8 can hold. */
const MAX_STRING_LENGTH = 2 ** 29 - 24;

export function checkArrayLength(length: number): void {
  if (length > MAX_ARRAY_LENGTH) throw new RangeError('Invalid array length');
}

function assignMembers(target: JqObject, source: JqObject): JqObject {
  spend(source.size);
  for (const [key, member] of source) target.set(key, member);
  return target;
}

export function add(a: Value, b: Value): Value {
  if (isNumeric(a) && isNumeric(b)) return addNumbers(a, b);
  if (typeof a === 'string' && typeof b === 'string') {
    spendOnText(b.length);
    return a + b;
  }
  if (a === null || b === null) return a ?? b;
  if (Array.isArray(a) && Array.isArray(b)) {
    checkArrayLength(a.length + b.length);
    spend(a.length + b.length);
    return a.concat(b);
  }
  if (isObject(a) && isObject(b)) return assignMembers(assignMembers(new Map(), a), b);
  return refuseBoth(a, b, 'cannot be added');
}

/** `add`, which changes `a` in place if it is the owner's. */
export function append(a: Value, b: Value, owner: Owner, isRoot: boolean): Value {
  if (typeof a !== 'object') return add(a, b);
  if (isObject(a) && isObject(b)) return assignMembers(owner.writable(a, isRoot), b);
  if (!Array.isArray(a) || !Array.isArray(b)) return add(a, b);
  checkArrayLength(a.length + b.length);
  spend(b.length);
  const array = owner.writable(a, isRoot);
  for (const element of b) array.push(element);
  return array;
}

function subtract(a: Value, b: Value): Value {
  if (isNumeric(a) && isNumeric(b)) return subtractNumbers(a, b);
  if (!Array.isArray(a) || !Array.isArray(b)) return refuseBoth(a, b, 'cannot be subtracted');
  const texts = new Set<Value>(b.filter((element) => typeof element === 'string'));
  const others = b.filter((element) => typeof element !== 'string');
  spend(b.length);
  return a.filter((element) => {
    spend(typeof element === 'string' ? 1 : others.length);
    return typeof element === 'string' ? !texts.has(element) : !others.some((other) => equals(element, other));
  });
}

function repeatText(text: string, count: number): Value {
  if (!(count >= 0)) return null;
  if (text === '') return '';
  const length = text.length * Math.trunc(count);
  if (length > MAX_STRING_LENGTH) raise('Repeat string result too long');
  spendOnText(length);
  return text.repeat(count);
}

function mergeDeeply(a: JqObject, b: JqObject): JqObject {
  const result = copyObject(a);
  const pending: [JqObject, JqObject, number][] = [[result, b, 0]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [target, source, depth] = pair;
    if (depth > MAX_VALUE_DEPTH) raise('Object merge too deep');
    spend(target.size + source.size);
    for (const [key, member] of source) {
      const old = target.get(key);
      const copy = isObject(old) && isObject(member) ? copyObject(old) : undefined;
      target.set(key, copy ?? member);
      if (copy) pending.push([copy, member as JqObject, depth + 1]);
    }
  }
  return result;
}

function multiply(a: Value, b: Value): Value {
  if (isNumeric(a) && isNumeric(b)) return multiplyNumbers(a, b);
  if (typeof a === 'string' && isNumeric(b)) return repeatText(a, toDouble(b));
  if (isNumeric(a) && typeof b === 'string') return repeatText(b, toDouble(a));
  return isObject(a) && isObject(b) ? mergeDeeply(a, b) : refuseBoth(a, b, 'cannot be multiplied');
}

function divide(a: Value, b: Value): Value {
  if (typeof a === 'string' && typeof b === 'string') return splitText(a, b);
  if (!isNumeric(a) || !isNumeric(b)) return refuseBoth(a, b, 'cannot be divided');
  return divideNumbers(a, b) ?? refuseBoth(a, b, 'cannot be divided because the divisor is zero');
}

function remainder(a: Value, b: Value): Value {
  if (!isNumeric(a) || !isNumeric(b)) return refuseBoth(a, b, 'cannot be divided (remainder)');
  return remainderOfNumbers(a, b) ?? refuseBoth(a, b, 'cannot be divided (remainder) because the divisor is zero');
}

export type Operate = (a: Value, b: Value) => Value;

export const OPERATORS = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': remainder,
  '==': equals,
  '!=': (a, b) => !equals(a, b),
  '<': (a, b) => compare(a, b) < 0,
  '<=': (a, b) => compare(a, b) <= 0,
  '>': (a, b) => compare(a, b) > 0,
  '>=': (a, b) => compare(a, b) >= 0,
} satisfies Record<string, Operate>;

export type Operator = keyof typeof OPERATORS;
