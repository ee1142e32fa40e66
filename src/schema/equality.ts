// The keywords that compare values, in which a number is equal to itself in any form. TypeBox treats `1e21` and the
// same `bigint` as different.

import { numberKey } from '../core/decimal/compare.js';
import type { Members } from '../core/values.js';
import { isJSONObject, isNumeric, spellNumeric } from './instance.js';
import type { KeywordTest } from './subschema.js';

export const ONE_OF_ALLOWED = 'must be equal to one of the allowed values';

/** A text that is equal for instances that JSON Schema takes as equal. */
export function canonicalText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalText)}]`;
  if (isJSONObject(value)) {
    const names = Object.keys(value).sort();
    return `{${names.map((name) => `${JSON.stringify(name)}:${canonicalText(value[name])}`)}}`;
  }
  if (!isNumeric(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  return numberKey(spellNumeric(value));
}

/** Whether an instance has only one form, so that `===` compares it. */
const hasOneForm = (value: unknown): boolean =>
  typeof value === 'number'
    ? Math.abs(value) <= Number.MAX_SAFE_INTEGER
    : typeof value === 'string' || typeof value === 'boolean' || value === null;

const HASHED_LEVELS = 4;

function hashText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}

const mix = (hash: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);

/**
 * A hash that is equal for equal instances, and many times cheaper than `canonicalText`. It reads only the top levels,
 * so that a keyword at each level of a tree does not read the whole tree each time.
 */
function hashOf(value: unknown, levels = HASHED_LEVELS): number {
  if (typeof value === 'string') return hashText(value);
  if (typeof value === 'number' && hasOneForm(value)) return (value ^ (value / 2 ** 32) ^ ((value % 1) * 2 ** 31)) | 0;
  if (isNumeric(value)) return hashText(canonicalText(value));
  if (typeof value !== 'object' || value === null) return value ? 1 : 0;
  let hash = 2;
  if (levels === 0) return hash;
  if (Array.isArray(value)) for (const item of value) hash = mix(hash + hashOf(item, levels - 1));
  else {
    // A sum, because the order of members does not count.
    for (const name in value)
      hash = (hash + mix(mix(hashText(name)) + hashOf((value as Members)[name], levels - 1))) | 0;
  }
  return hash;
}

function among(allowed: unknown[], message: string): KeywordTest {
  const direct = new Set(allowed.filter(hasOneForm));
  const others = allowed.filter((value) => !direct.has(value));
  const hashes = new Set(others.map((value) => hashOf(value)));
  const texts = new Set(others.map(canonicalText));
  const check = (value: unknown): boolean =>
    hasOneForm(value)
      ? direct.has(value)
      : hashes.size > 0 && hashes.has(hashOf(value)) && texts.has(canonicalText(value));
  return { check, message, allowed };
}

/** The indexes of the first two equal items. */
function findRepeat(array: unknown[]): [number, number] | undefined {
  if (array.length < 2) return undefined;
  const hashes = Int32Array.from(array, (item) => hashOf(item));
  // Sorting numbers is quicker than a Set, and has no limit on their count.
  const shared = new Set(
    hashes
      .slice()
      .sort()
      .filter((hash, i, sorted) => hash === sorted[i + 1]),
  );
  const seen = new Map<string, number>();
  for (let i = 0; shared.size > 0 && i < array.length; i++) {
    if (!shared.has(hashes[i])) continue;
    const id = canonicalText(array[i]);
    const earlier = seen.get(id);
    if (earlier !== undefined) return [earlier, i];
    seen.set(id, i);
  }
  return undefined;
}

const UNIQUE_ITEMS: KeywordTest = {
  check: (value) => !Array.isArray(value) || !findRepeat(value),
  message: (value) =>
    `must NOT have duplicate items (items ${findRepeat(value as unknown[])?.join(' and ')} are identical)`,
};

export function equalityTests(keywords: Members): KeywordTest[] {
  const tests: KeywordTest[] = [];
  if ('const' in keywords) tests.push(among([keywords.const], 'must be equal to constant'));
  if (keywords.enum) tests.push(among(keywords.enum as unknown[], ONE_OF_ALLOWED));
  if (keywords.uniqueItems) tests.push(UNIQUE_ITEMS);
  return tests;
}
