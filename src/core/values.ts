import { Char, isDigit } from './chars.js';

export type Members = Record<string, unknown>;

/** The engine's name for a value's kind, which, unlike `instanceof`, works across realms. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** An object literal, of this realm or another, or an object without a prototype. */
export function isPlainObject(value: object): value is Members {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === 'Object';
}

/** Whether `JSON.rawJSON` made it, on an engine that has that. It looks like a plain object. */
export function isRawJSON(value: object): boolean {
  const { isRawJSON: test } = JSON as { isRawJSON?: (value: unknown) => boolean };
  return test !== undefined && 'rawJSON' in value && test(value);
}

export const isMap = (value: unknown): value is Map<unknown, unknown> => value instanceof Map || tagOf(value) === 'Map';

export const hasToJSON = (value: unknown): value is { toJSON(): unknown } =>
  typeof (value as { toJSON?: unknown } | null | undefined)?.toJSON === 'function';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === 'function';

/** A view of any binary value as bytes, or undefined for other values. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return tagOf(value).endsWith('ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** What a message calls a value's type. */
export function typeName(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value;
  if (isRawJSON(value)) return 'JSON.rawJSON';
  if (value === (globalThis as { process?: { env?: object } }).process?.env) return 'process.env';
  const name = value.constructor?.name;
  // The engine's iterators have no class of their own.
  return name && name !== 'Object' && name !== 'Iterator' ? name : tagOf(value);
}

/** From this many keys on, V8 keeps an object as a hash table. */
const TABLE_KEYS = 128;

/** The values for `Object.keys(object)`. `Object.values` copies them by offset, twice as fast as looking each up. */
export function valuesOf(object: object, keys: string[]): unknown[] {
  const values = keys.length < TABLE_KEYS ? Object.values(object) : undefined;
  // A getter may have removed a member.
  return values?.length === keys.length ? values : keys.map((key) => (object as Members)[key]);
}

/** Makes an own data property, whatever the object inherits. */
export function defineMember(object: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable, configurable: true });
}

/** The array index that a key spells, or -1. Indexes of ten digits are rare, and are left as strings. */
export function indexOfKey(key: string): number {
  if (key.length === 0 || key.length > 9 || (key.length > 1 && key.charCodeAt(0) === Char.Zero)) return -1;
  let index = 0;
  for (let i = 0; i < key.length; i++) {
    if (!isDigit(key.charCodeAt(i))) return -1;
    index = index * 10 + (key.charCodeAt(i) - Char.Zero);
  }
  return index;
}

/** The one way to give a plain object a key from the input: it never reaches `__proto__` or anything else inherited. */
export function setMember(object: Members, key: string, value: unknown): void {
  if (Object.hasOwn(Object.prototype, key)) defineMember(object, key, value);
  else assignMember(object, key, value);
}

/** For an object that is known to inherit nothing under this key. */
export function assignMember(object: Members, key: string, value: unknown): void {
  const index = indexOfKey(key);
  if (index < 0) object[key] = value;
  else setIndex(object, index, value);
}

const HUGE_INDEX = 2 ** 30 - 1;

/**
 * For a lone index below 5,000, V8 makes an array that long: up to 40 kB for one member. It takes a hash table
 * instead once the object has had a huge index.
 */
function setIndex(object: Members, index: number, value: unknown): void {
  if (index > 16 && index < 5000 && !(index - 1 in object || HUGE_INDEX in object)) {
    object[HUGE_INDEX] = null;
    delete object[HUGE_INDEX];
  }
  object[index] = value;
}

/** V8 and JavaScriptCore throw a RangeError, and SpiderMonkey an InternalError. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /^(Maximum call stack size exceeded|too much recursion)/.test(error.message);
