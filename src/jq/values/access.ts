// Reading a part of a value: `.[key]`, `.[from:to]` and `.[]`.
import { spend, spendOnText } from './budget.js';
import { equals } from './compare.js';
import { toDouble } from './numbers.js';
import { lengthOfText, skipCodePoints } from './strings.js';
import { describe, refuse } from './to-json.js';
import { isNumeric, isObject, type JqObject, MAX_VALUE_DEPTH, raise, typeOf, type Value } from './value.js';

const cannotIndex = (target: Value, key: Value): never => raise(`Cannot index ${typeOf(target)} with ${describe(key)}`);

export const cannotIterate = (value: Value): never => raise(`Cannot iterate over ${describe(value)}`);

export function field(target: Value, name: string): Value {
  if (isObject(target)) return target.get(name) ?? null;
  return target === null ? null : cannotIndex(target, name);
}

export function index(target: Value, key: Value): Value {
  if (typeof key === 'string') return field(target, key);
  if (isNumeric(key)) {
    if (Array.isArray(target)) return target.at(positionOf(toDouble(key))) ?? null;
    if (target === null) return null;
  } else if (isObject(key)) {
    return slice(target, key.get('start'), key.get('end'), key);
  } else if (Array.isArray(key) && Array.isArray(target)) {
    return positionsOfRun(target, key);
  }
  return cannotIndex(target, key);
}

const positionOf = (number: number): number => (Number.isNaN(number) ? Infinity : number);

/** How a slice stands in a path. */
export const sliceKey = (from: Value, to: Value): JqObject =>
  new Map<string, Value>().set('start', from).set('end', to);

function boundOf(bound: Value | undefined, length: number, otherwise: number): number {
  if (bound === null) return otherwise;
  if (!isNumeric(bound)) return raise('Array/string slice indices must be integers');
  const value = toDouble(bound);
  return Number.isNaN(value) ? otherwise : Math.max(0, Math.min(length, value < 0 ? value + length : value));
}

/** A fraction widens the slice, at either end. */
export function sliceBounds(length: number, from: Value | undefined, to: Value | undefined): [number, number] {
  const start = Math.floor(boundOf(from, length, 0));
  return [start, Math.max(start, Math.ceil(boundOf(to, length, length)))];
}

export function slice(target: Value, from: Value | undefined, to: Value | undefined, key?: JqObject): Value {
  if (Array.isArray(target)) {
    const [start, end] = sliceBounds(target.length, from, to);
    spend(end - start);
    return target.slice(start, end);
  }
  if (typeof target !== 'string')
    return target === null ? null : cannotIndex(target, key ?? sliceKey(from ?? null, to ?? null));
  const length = lengthOfText(target);
  const [start, end] = sliceBounds(length, from, to);
  if (length === target.length) return target.slice(start, end);
  spendOnText(length);
  const first = skipCodePoints(target, 0, start);
  return target.slice(first, skipCodePoints(target, first, end - start));
}

/** Every position at which the elements of `run` follow each other. */
export function positionsOfRun(array: Value[], run: Value[]): number[] {
  const positions: number[] = [];
  for (let i = 0; run.length > 0 && i + run.length <= array.length; i++) {
    let same = 0;
    while (same < run.length && equals(array[i + same], run[same])) same++;
    spend(same + 1);
    if (same === run.length) positions.push(i);
  }
  return positions;
}

/** The outputs of `.[]`. */
export function membersOf(value: Value): Value[] {
  const members = Array.isArray(value) ? value : isObject(value) ? [...value.values()] : cannotIterate(value);
  spend(members.length);
  return members;
}

export function keysOf(value: Value): string[] | number[] {
  const keys = isObject(value)
    ? [...value.keys()]
    : Array.isArray(value)
      ? value.map((_, i) => i)
      : refuse(value, 'has no keys');
  spend(keys.length);
  return keys;
}

export function asPath(path: Value): Value[] {
  if (!Array.isArray(path)) return raise('Path must be specified as an array');
  spend(path.length);
  return path.length > MAX_VALUE_DEPTH ? raise('Path too deep') : path;
}

export function getPath(root: Value, path: Value): Value {
  let value = root;
  for (const key of asPath(path)) value = index(value, key);
  return value;
}
