// The option `key`. A record is known by the value of one member, which may be an object, as in MongoDB's exports.
import { isJSONNumber, numberKey, numbersEqual } from '../../core/decimal/compare.js';
import { printable } from '../../core/errors.js';
import { formatKey, shorten } from '../../core/paths.js';
import { isObject, isScalar, keysOf, memberOf } from '../objects.js';
import { MAX_LEVELS } from './quick-compare.js';

/** The records cannot be matched by the key. */
export class KeyError extends Error {
  readonly code = 'invalid-key';

  constructor(key: string, cause: string) {
    super(printable(`Cannot match records by ${JSON.stringify(shorten(key))}: ${cause}`));
  }
}

export const idOf = (record: unknown, key: string): unknown => (isObject(record) ? memberOf(record, key) : undefined);

const asWritten = (scalar: unknown): string => (typeof scalar === 'string' ? JSON.stringify(scalar) : String(scalar));

function canonical(scalar: unknown): string {
  if (typeof scalar === 'number' || !isJSONNumber(scalar)) return asWritten(scalar);
  return numbersEqual(scalar, Number(scalar)) ? `${Number(scalar)}` : numberKey(`${scalar}`);
}

function conditions(path: string, id: unknown, spell: (scalar: unknown) => string, levels: number): string {
  if (isScalar(id)) return `${path} == ${spell(id)}`;
  if (levels === 0 || !(Array.isArray(id) || isObject(id)))
    throw new TypeError('A key must be JSON, and not deeply nested');
  const members: [step: string, value: unknown][] = Array.isArray(id)
    ? id.map((element, i) => [`[${i}]`, element])
    : keysOf(id)
        .sort()
        .map((key) => [formatKey(key), memberOf(id, key)]);
  const parts = members.map(([step, value]) => conditions(path + step, value, spell, levels - 1));
  return parts.join(' && ') || `length(${path}) == 0`;
}

/** A text that is the same for equal ids. */
export const idText = (id: unknown): string =>
  isScalar(id) ? canonical(id) : conditions('', id, canonical, MAX_LEVELS);

/** The JSONPath filter that selects the record, such as `@.id == 7`. */
export const filterFor = (key: string, id: unknown): string =>
  conditions(`@${formatKey(key)}`, id, asWritten, MAX_LEVELS);
