// The standard library's decimals, UUIDs and collections.
import { RawNumber } from '../../core/numbers.js';
import { isPlainObject } from '../../core/values.js';
import { DictBuilder, sizeOf } from '../collections.js';
import { type Callee, callee, expect, textOf } from './callee.js';

const DECIMAL = /^([+-]?)(?:(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?|(inf(?:inity)?)|s?nan\d*)$/i;

/** A number in a string, with every digit. JSON's spelling is stricter, and has no infinity or NaN. */
export function decimal(text: unknown): RawNumber | number {
  const [, sign, whole, fraction, exponent = '', infinity] = DECIMAL.exec(
    textOf(text, DECIMAL, 'a number in a string'),
  ) as string[];
  if (infinity) return sign === '-' ? -Infinity : Infinity;
  if (whole === undefined) return NaN;
  const digits = (whole.replace(/^0+/, '') || '0') + (fraction ? `.${fraction}` : '');
  return new RawNumber((sign === '-' ? sign : '') + digits + exponent);
}

const UUID = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i;

const isPair = (item: unknown): item is [unknown, unknown] => Array.isArray(item) && item.length === 2;

/** Until Python 3.12, an `OrderedDict` shows its items as a list of pairs. */
function dict(items: unknown, exact: boolean): unknown {
  if (items instanceof Map || (items instanceof Object && isPlainObject(items))) return items;
  expect(Array.isArray(items) && items.every(isPair), 'a dict, or a list of pairs');
  const builder = new DictBuilder(exact);
  for (const [key, value] of items) builder.add(key, value);
  const result = builder.finish();
  expect(sizeOf(result) === items.length, 'keys that differ in JavaScript too');
  return result;
}

export const standardCalls = (): Record<string, Record<string, Callee>> => ({
  decimal: { Decimal: callee('value', ({ value }) => decimal(value)) },
  uuid: {
    UUID: callee('hex', ({ hex }) => textOf(hex, UUID, '32 hex digits').replace(UUID, '$1-$2-$3-$4-$5').toLowerCase()),
  },
  collections: {
    OrderedDict: callee('items', ({ items = [] }, { exact }) => dict(items, exact)),
    defaultdict: { ...callee('factory, items', ({ items = [] }, { exact }) => dict(items, exact)), rawArgument: 0 },
  },
  builtins: {
    frozenset: callee('elements', ({ elements = new Set() }) => {
      expect(elements instanceof Set, 'a set');
      return elements;
    }),
    // NumPy writes this for a list in an array of objects.
    list: callee('elements', ({ elements = [] }) => {
      expect(Array.isArray(elements), 'a list');
      return elements;
    }),
  },
});
