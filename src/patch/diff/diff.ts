import { checkOptions, type Rules, STRING } from '../../core/options.js';
import { parsePath } from '../../jsonpath/parser.js';
import type { Operation } from '../operations.js';
import { Comparison } from './comparison.js';
import { PatchBuilder } from './patch-builder.js';

/** The options of `diff`. */
export interface DiffOptions {
  /** Matches the elements of an array by this member, if they have it. Their order is then no change. */
  key?: string;
  /** JSONPaths, such as `'$..updatedAt'`, of values that are not compared. */
  ignore?: readonly string[];
}

const DIFF_RULES: Rules = { key: STRING, ignore: ['an array of JSONPaths', Array.isArray] };

/**
 * A short JSON Patch (RFC 6902) that turns `a` into `b`. Its values are parts of `b`, not copies.
 * @throws JSONEncodeError if it has to compare a cycle, or a value that is not JSON, such as a Date.
 * @throws An Error with the `code` `'invalid-key'` if `key` repeats in an array, or only some elements have it.
 * @example diff([1, 3], [1, 2, 3]) // [{ op: 'add', path: '/1', value: 2 }]
 */
export function diff(a: unknown, b: unknown, options: DiffOptions = {}): Operation[] {
  checkOptions(options, DIFF_RULES);
  const [key, ignore] = [options.key ?? undefined, (options.ignore ?? []).map(parsePath)];
  const builder = new PatchBuilder(key === undefined && ignore.length === 0);
  new Comparison(builder, { key, ignore }).values(a, b);
  return builder.patch;
}
