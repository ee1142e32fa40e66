// Converts a value to an instance, as JSON Schema calls the data that it validates. TypeBox knows only arrays, plain
// objects and primitives, so an instance is made of those.

import { numbersEqual } from '../core/decimal/compare.js';
import { decimalOf, isFiniteText } from '../core/decimal/decimal.js';
import { narrowInteger, RawNumber } from '../core/numbers.js';
import { hasToJSON, isMap, isPlainObject, type Members, setMember } from '../core/values.js';

/**
 * A number in an instance. One that no finite double represents is a bigint, or a symbol whose description is its text:
 * TypeBox would mistake any wrapper for a JSON object. Within the safe range, a number has only one form.
 */
export type Numeric = number | bigint | symbol;

export const isNumeric = (value: unknown): value is Numeric =>
  typeof value === 'number' || typeof value === 'bigint' || typeof value === 'symbol';

/** A double is taken as it is written, so 1e23 is exactly 10^23. */
export const spellNumeric = (value: Numeric): string =>
  typeof value === 'symbol' ? `${value.description}` : `${value}`;

export const isJSONObject = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function isIntegral(value: Numeric): boolean {
  if (typeof value !== 'symbol') return typeof value === 'bigint' || Number.isInteger(value);
  return isFiniteText(spellNumeric(value)) && decimalOf(spellNumeric(value)).exponent >= 0n;
}

/** The name of an instance's type in JSON Schema. Any number is a `number`. */
export function typeOf(value: unknown): string {
  if (isNumeric(value)) return 'number';
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

export const hasType = (value: unknown, types: readonly string[]): boolean =>
  types.includes(typeOf(value)) || (types.includes('integer') && isNumeric(value) && isIntegral(value));

/** Whether a container is to be copied even if it holds only plain data. */
type MustCopy = (container: object) => boolean;

const never: MustCopy = () => false;

/** TypeBox also sees members that are not enumerable, such as a framework's bookkeeping. */
export const hasHiddenMembers: MustCopy = (container) =>
  isJSONObject(container) && Object.getOwnPropertyNames(container).length > Object.keys(container).length;

/** Replaces a value that JSON has no type for. */
const untyped = (): void => {};

const rawInstance = (raw: RawNumber): Numeric => (numbersEqual(raw, Number(raw)) ? Number(raw) : Symbol(raw.text));

function primitiveInstance(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : Symbol(value);
  if (typeof value === 'bigint') return narrowInteger(value);
  return typeof value === 'string' || typeof value === 'boolean' || value === null ? value : untyped;
}

function arrayInstance(array: unknown[], mustCopy: MustCopy): unknown[] {
  let result = mustCopy(array) ? [...array] : array;
  for (let i = 0; i < array.length; i++) {
    const item = array[i];
    const other = toInstance(item, mustCopy);
    if (other === item) continue;
    if (result === array) result = [...array];
    result[i] = other;
  }
  return result;
}

function objectInstance(object: Members, mustCopy: MustCopy): Members {
  let result = mustCopy(object) ? { ...object } : object;
  for (const name in object) {
    const member = object[name];
    const other = toInstance(member, mustCopy);
    if (other === member || !Object.hasOwn(object, name)) continue;
    if (result === object) result = { ...object };
    if (member === undefined) delete result[name];
    else setMember(result, name, other);
  }
  return result;
}

function mapInstance(map: Map<unknown, unknown>, mustCopy: MustCopy): Members {
  const result: Members = {};
  for (const [key, member] of map) if (member !== undefined) setMember(result, `${key}`, toInstance(member, mustCopy));
  return result;
}

/** Plain data is its own instance. Only the containers around another value are copied. */
export function toInstance(original: unknown, mustCopy: MustCopy = never): unknown {
  if (typeof original !== 'object' || original === null) return primitiveInstance(original);
  const value = hasToJSON(original) ? original.toJSON() : original;
  if (typeof value !== 'object' || value === null) return primitiveInstance(value);
  if (Array.isArray(value)) return arrayInstance(value, mustCopy);
  if (isPlainObject(value)) return objectInstance(value, mustCopy);
  if (value instanceof RawNumber) return rawInstance(value);
  return isMap(value) ? mapInstance(value, mustCopy) : objectInstance({ ...value }, mustCopy);
}
