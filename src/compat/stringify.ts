import { ByteBuffer, borrowBuffer, returnBuffer } from '../core/byte-buffer.js';
import { keepOptimised } from '../core/fast-paths.js';
import { isWellFormed } from '../core/strings.js';
import { layoutFor } from '../encode/layout.js';
import { keyOf, lengthOf, unboxed } from './conversions.js';
import { fastNativeApplies } from './fast-native.js';
import { type Replacer, Serializer } from './serializer.js';

const MAX_GAP_LENGTH = 10;
const COMPACT = { indent: undefined, itemSeparator: ',', keySeparator: ':' };

/** The keys that an array replacer lists, without repeats. */
function listedKeys(replacer: unknown[]): string[] {
  const keys = new Set<string>();
  for (let i = 0, length = lengthOf(replacer); i < length; i++) {
    const key = keyOf(replacer[i]);
    if (key !== undefined) keys.add(key);
  }
  return [...keys];
}

/** One level of indentation. */
function gapOf(given: unknown): string {
  const space = typeof given === 'object' && given !== null ? unboxed(given) : given;
  if (typeof space === 'number') return space >= 1 ? ' '.repeat(Math.min(space, MAX_GAP_LENGTH)) : '';
  return typeof space === 'string' ? space.slice(0, MAX_GAP_LENGTH) : '';
}

const idleSerializer = (): object => new Serializer(new ByteBuffer(), layoutFor(COMPACT), undefined, undefined);

/**
 * `JSON.stringify`, except that a `bigint` is written as its digits. Like that, it returns undefined for undefined,
 * a function or a symbol, though its type does not say so.
 * @throws TypeError for a cycle.
 * @example stringify({ id: 9007199254740993n }) // '{"id":9007199254740993}'
 */
export function stringify(
  value: unknown,
  replacer?: Replacer | readonly (string | number)[] | null,
  space?: string | number,
): string;
export function stringify(value: unknown, replacer?: unknown, space?: unknown): string | undefined {
  const replace = typeof replacer === 'function' ? (replacer as Replacer) : undefined;
  const keys = !replace && Array.isArray(replacer) ? listedKeys(replacer) : undefined;
  const gap = gapOf(space);
  keepOptimised(idleSerializer);
  if (!replace && !keys && fastNativeApplies(value)) return JSON.stringify(value, null, gap || undefined);
  // The buffer cannot hold half of a surrogate pair. A tab is the placeholder, since JSON has a raw one nowhere else.
  const indent = gap && (isWellFormed(gap) ? gap : '\t');
  const layout = layoutFor(indent ? { indent, itemSeparator: ',', keySeparator: ': ' } : COMPACT);
  const output = borrowBuffer();
  const text = new Serializer(output, layout, replace, keys).document(value);
  returnBuffer(output);
  return indent === gap ? text : text?.replaceAll(indent, () => gap);
}
