// A JSON object is a plain object or a `Map`. As in `dumps`, a member that is undefined is not there.
import { isJSONNumber } from '../core/decimal/compare.js';
import { isMap, isPlainObject, isRawJSON, type Members, setMember, typeName } from '../core/values.js';

export type JSONObject = Members | Map<string, unknown>;

export const isObject = (value: unknown): value is JSONObject =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  (isPlainObject(value) ? !isRawJSON(value) : !isJSONNumber(value) && isMap(value));

export const isScalar = (value: unknown): boolean =>
  value === null || typeof value === 'string' || typeof value === 'boolean' || isJSONNumber(value);

/** `isMap` for what is known to be an object, which is quick for a plain one too. */
const hasEntries = (object: JSONObject): object is Map<string, unknown> => !isPlainObject(object);

export const keysOf = (object: JSONObject): string[] => (hasEntries(object) ? [...object.keys()] : Object.keys(object));

export const memberOf = (object: JSONObject, key: string): unknown =>
  hasEntries(object) ? object.get(key) : Object.hasOwn(object, key) ? object[key] : undefined;

export const copyObject = (object: JSONObject): JSONObject => (hasEntries(object) ? new Map(object) : { ...object });

export const emptyLike = (object: JSONObject): JSONObject => (hasEntries(object) ? new Map() : {});

export function putMember(object: JSONObject, key: string, value: unknown): void {
  if (hasEntries(object)) object.set(key, value);
  else setMember(object, key, value);
}

export function deleteMember(object: JSONObject, key: string): void {
  if (hasEntries(object)) object.delete(key);
  else delete object[key];
}

/** What a message calls a value's kind. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return `${value}`;
  if (Array.isArray(value)) return 'an array';
  if (isObject(value)) return 'an object';
  return isJSONNumber(value) ? 'a number' : `a ${typeName(value)}`;
}
