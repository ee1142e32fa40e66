// TypeBox compiles a keyword into one expression with a level of parentheses for each entry, and the engine's parser
// overflows at some thousands. Keywords with that many entries are checked by loops.
import type { Members } from '../core/values.js';
import { isJSONObject } from './instance.js';
import type { Applicators, KeywordTest, Subschema } from './subschema.js';

const MAX_COMPILED_ENTRIES = 1000;

type Keywords = Required<Applicators> & { required: string[]; dependentRequired: Record<string, string[]> };

const hasAll = (object: Members, names: string[]): boolean => names.every((name) => Object.hasOwn(object, name));

/** Whether `check` holds for each key that the object shares with `entries`. */
const eachShared = (value: unknown, entries: object, check: (key: string, object: Members) => boolean): boolean =>
  !isJSONObject(value) || Object.keys(value).every((key) => !Object.hasOwn(entries, key) || check(key, value));

const LOOPS: Record<string, (keywords: Keywords, value: unknown) => boolean> = {
  allOf: ({ allOf }, value) => allOf.every(({ check }) => check(value)),
  anyOf: ({ anyOf }, value) => anyOf.some(({ check }) => check(value)),
  required: ({ required }, value) => !isJSONObject(value) || hasAll(value, required),
  properties: ({ properties }, value) => eachShared(value, properties, (key, all) => properties[key].check(all[key])),
  dependentRequired: ({ dependentRequired: needs }, value) =>
    eachShared(value, needs, (key, object) => hasAll(object, needs[key])),
  dependentSchemas: ({ dependentSchemas: parts }, value) => eachShared(value, parts, (key) => parts[key].check(value)),
  prefixItems: ({ prefixItems, items }, value) =>
    !Array.isArray(value) || value.every((item, i) => (prefixItems[i] ?? items)?.check(item) ?? true),
};

/** The tests that take the place of a subschema's wide keywords, by keyword. */
export function wideTests({ assertions, applicators }: Subschema): Map<string, KeywordTest> {
  const keywords: Members = { ...assertions, ...applicators };
  const wide = Object.keys(LOOPS).filter((name) => Object.keys(keywords[name] ?? {}).length > MAX_COMPILED_ENTRIES);
  return new Map(wide.map((name) => [name, { check: (value) => LOOPS[name](keywords as Keywords, value) }]));
}
