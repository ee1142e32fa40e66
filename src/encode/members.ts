// What the general engine and its fast paths share: tests of a container's kind, the order of keys, and the text of numbers.
import { Float, RawNumber, spellFloat, writesAsInteger } from '../core/numbers.js';
import { compareCodePoints } from '../core/strings.js';
import { hasToJSON, isRawJSON, typeName } from '../core/values.js';
import type { EncodeSettings } from './options.js';
import { invalidKey, nonFinite, type Refusal, unsortable } from './refusals.js';

/** `array[index]`. Where that meets all kinds of array, V8 converts the caller's arrays of doubles to a slower kind. */
export const elementAt = (array: unknown[], index: number): unknown => Array.prototype.at.call(array, index);

/** V8 answers this in half the time of a look-up that fails, or of `Object.hasOwn`. */
const { hasOwnProperty: hasOwn } = Object.prototype;

/** An object literal with an iterator holds data that its keys do not show, so it is not written as a plain object. */
export const hasIterator = (value: object): boolean =>
  hasOwn.call(value, Symbol.iterator) || hasOwn.call(value, Symbol.asyncIterator);

/** For the fast paths: an object of this realm, or one without a prototype, that is written by its keys. */
export function isPlainLiteral(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  const isOrdinary = prototype === Object.prototype || (prototype === null && !isRawJSON(value));
  return isOrdinary && !hasToJSON(value) && !hasIterator(value);
}

/** Unlike `hasToJSON`, this look-up meets only arrays, so V8 can answer it at once. */
export const isPlainArray = (array: unknown[]): boolean => (array as { toJSON?: unknown }).toJSON === undefined;

export function floatText(value: number, { allowNan }: EncodeSettings): string | Refusal {
  if (allowNan === true || Number.isFinite(value)) return spellFloat(value);
  return allowNan ? 'null' : nonFinite(value);
}

export const numberText = (value: number, settings: EncodeSettings): string | Refusal =>
  writesAsInteger(value) ? `${value}` : floatText(value, settings);

/** A Map's key that is not a string, as Python spells it, or undefined where it is skipped. */
export function keyText(key: unknown, settings: EncodeSettings): string | Refusal | undefined {
  if (typeof key === 'number') return numberText(key, settings);
  if (key instanceof Float) return floatText(key.value, settings);
  if (key === null || typeof key === 'bigint' || typeof key === 'boolean' || key instanceof RawNumber) return `${key}`;
  return settings.skipKeys ? undefined : invalidKey(key);
}

const PYTHON_TYPES: Record<string, string> = {
  string: 'str',
  number: 'float',
  bigint: 'int',
  boolean: 'bool',
  null: 'NoneType',
  Float: 'float',
  RawNumber: 'float',
};

function pythonType(key: unknown): string {
  const name = typeof key === 'number' && writesAsInteger(key) ? 'bigint' : typeName(key);
  return PYTHON_TYPES[name] ?? name;
}

const isNumeric = (key: unknown): key is number => /^(int|float|bool)$/.test(pythonType(key));

/** The result of `sortedOrder`, or undefined where members keep their own order. */
export type Order = number[] | undefined;

/** The indexes of the keys in the order that Python sorts them: strings by code point, numbers by value, and nothing else. */
export function sortedOrder(keys: unknown[]): number[] | Refusal {
  const order = keys.map((_, i) => i);
  const isString = (key: unknown): key is string => typeof key === 'string';
  if (keys.every(isString)) return order.sort((a, b) => compareCodePoints(keys[a], keys[b]));
  if (keys.every(isNumeric)) return order.sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0));
  const isComparable = isString(keys[0]) ? isString : isNumeric;
  const odd = keys.findIndex((key) => !isComparable(key)) || 1;
  return unsortable(pythonType(keys[odd]), pythonType(keys[0]));
}
