// The values that a program works on. A container is never changed once anything else can see it (see owner.ts).
import { compareCodePoints } from '../../core/strings.js';

/** A float as it was written, such as `1.50`, `1e2` or `NaN`. Unlike `RawNumber` it is quick to make, and holds its value. */
export class SpelledNumber {
  constructor(
    readonly value: number,
    readonly text: string,
  ) {}
}

/** An integer is a `number` if that is safe, and otherwise a `bigint`. Any other `number` is a double. */
export type Numeric = number | bigint | SpelledNumber;
export type Value = null | boolean | string | Numeric | Value[] | Map<string, Value>;
export type JqObject = Map<string, Value>;
export type Container = Value[] | JqObject;
export type TypeName = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

/** How deep jq follows a value when it compares, merges or updates it. */
export const MAX_VALUE_DEPTH = 10_000;

export const isNumeric = (value: unknown): value is Numeric =>
  typeof value === 'number' || value instanceof SpelledNumber || typeof value === 'bigint';

export const isObject = (value: unknown): value is JqObject => value instanceof Map;

export const isContainer = (value: unknown): value is Container =>
  typeof value === 'object' && (value instanceof Map || Array.isArray(value));

export const isTruthy = (value: Value): boolean => value !== null && value !== false;

export const sizeOf = (container: Container): number => (Array.isArray(container) ? container.length : container.size);

export function typeOf(value: Value): TypeName {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value !== 'object') return 'number';
  if (value === null) return 'null';
  return value instanceof Map ? 'object' : Array.isArray(value) ? 'array' : 'number';
}

export const sortedKeys = (object: JqObject): string[] => [...object.keys()].sort(compareCodePoints);

/** A loop is about twice as fast as `new Map(object)`. */
export function copyObject(object: JqObject): JqObject {
  const copy: JqObject = new Map();
  for (const [key, member] of object) copy.set(key, member);
  return copy;
}

/** An error that `try` can catch. It is no `Error`, since a stack trace would cost more than all the rest of `try`. */
export class Raised {
  constructor(readonly value: Value) {}
}

export function raise(value: Value): never {
  throw new Raised(value);
}
