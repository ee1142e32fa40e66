// Puts an object's or a Map's members in order, and spells their keys.
import { Float, isInteger, RawNumber, spellFloat } from '../core/numbers.js';
import { compareCodePoints } from '../core/strings.js';
import { typeName } from '../core/values.js';
import type { EncodeSettings } from './options.js';
import { invalidKey, nonFinite, type Refusal, unsortable } from './refusals.js';

export function floatText(value: number, { allowNan }: EncodeSettings): string | Refusal {
  if (allowNan === true || Number.isFinite(value)) return spellFloat(value);
  return allowNan ? 'null' : nonFinite(value);
}

/** A Map's key as Python spells it, or undefined where it is skipped. */
export function keyText(key: unknown, settings: EncodeSettings): string | Refusal | undefined {
  if (typeof key === 'string') return key;
  if (typeof key === 'number') return isInteger(key) ? `${key}` : floatText(key, settings);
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
  const name = typeof key === 'number' && isInteger(key) ? 'bigint' : typeName(key);
  return PYTHON_TYPES[name] ?? name;
}

const isNumeric = (key: unknown): boolean => /^(int|float|bool)$/.test(pythonType(key));

/** Sorts in place as Python would: strings by code point, numbers by value, and nothing else. */
export function sortKeys(keys: unknown[]): unknown[] | Refusal {
  if (keys.length < 2) return keys;
  if (keys.every((key) => typeof key === 'string')) return keys.sort(compareCodePoints);
  if (keys.every(isNumeric)) return (keys as number[]).sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
  const [first] = keys;
  const odd = keys.findIndex((key, i) => i > 0 && (isNumeric(first) ? !isNumeric(key) : typeof key !== 'string'));
  return unsortable(pythonType(keys[typeof first === 'string' || isNumeric(first) ? odd : 1]), pythonType(first));
}
