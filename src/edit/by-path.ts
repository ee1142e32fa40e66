// Sets or deletes what a JSONPath selects in a value that is in memory.
import { formatKey, formatPath } from '../core/paths.js';
import { defineMember, type Members } from '../core/values.js';
import { forEachSelected, type Location } from '../jsonpath/evaluate.js';
import { isKey, type Key, type Query } from '../jsonpath/query.js';
import { removeElements } from './diff/tracked-changes.js';
import { HeapMeter, type Tick } from './parse/heap-meter.js';

/** About what a location takes, or the change that is made there. */
const WORDS_PER_LOCATION = 16;

function pathOf(location: Location): string {
  const keys: Key[] = [];
  for (let at = location; at.parent; at = at.parent) keys.push(at.key as Key);
  return formatPath(keys.reverse());
}

function locate(root: unknown, query: Query, heap: HeapMeter): Location[] {
  const found: Location[] = [];
  forEachSelected(
    query,
    root,
    (location) => found.push(location),
    () => heap.reserve(WORDS_PER_LOCATION),
  );
  return found;
}

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'object') return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'bigint' ? 'a number' : `a ${typeof value}`;
}

/** The member at `key`, whose value is undefined if it can be added. @throws Error if it cannot. */
function memberOf(parent: Location, key: Key): Location {
  const { value } = parent;
  const failure = (reason: string): Error => {
    const path = pathOf(parent);
    return new Error(`cannot set ${path}${typeof key === 'number' ? `[${key}]` : formatKey(key)}: ${path} ${reason}`);
  };
  const needed = typeof key === 'number' ? 'an array' : 'an object';
  if (value === undefined && typeof key === 'number') throw failure('does not exist. Set it to an array first');
  if (value === undefined) return { parent, key, value };
  if (kindOf(value) !== needed) throw failure(`is ${kindOf(value)}, not ${needed}`);
  if (typeof key === 'string')
    return { parent, key, value: Object.hasOwn(value as Members, key) ? (value as Members)[key] : undefined };
  const array = value as unknown[];
  if (key > array.length || key < -array.length) throw failure(`has a length of ${array.length}`);
  return { parent, key: key < 0 ? array.length + key : key, value: array.at(key) };
}

/** Sets a member, and makes the objects above it that are missing. */
function assign(location: Location, value: unknown): void {
  let [at, member] = [location, value];
  for (; at.parent && at.parent.value === undefined; at = at.parent) member = new Map([[at.key, member]]);
  const container = at.parent?.value as Members;
  if (Object.hasOwn(container, at.key as Key)) container[at.key as Key] = member;
  else defineMember(container, `${at.key}`, member);
}

/** The names and indexes at the end of `query` may be new. What comes before them must match. */
export function setAll(root: unknown, query: Query, value: unknown, path: string, tick?: Tick): void {
  const heap = new HeapMeter(tick);
  const searched =
    1 +
    query.findLastIndex(({ selectors, isDescendant }) => isDescendant || selectors.length > 1 || !isKey(selectors[0]));
  const keys = query.slice(searched).map(({ selectors }) => selectors[0] as Key);
  const locations = locate(root, query.slice(0, searched), heap).map((start) => {
    heap.reserve(WORDS_PER_LOCATION * keys.length);
    return keys.reduce(memberOf, start);
  });
  if (locations.length === 0) throw new Error(`no match for ${path}`);
  for (const location of locations) {
    heap.reserve(WORDS_PER_LOCATION * (1 + keys.length));
    assign(location, value);
  }
}

export function deleteAll(root: unknown, query: Query, path: string, tick?: Tick): void {
  const heap = new HeapMeter(tick);
  const locations = locate(root, query, heap);
  if (locations.length === 0) throw new Error(`no match for ${path}`);
  const elements = new Map<unknown[], Set<number>>();
  for (const { parent, key } of locations) {
    heap.reserve(WORDS_PER_LOCATION);
    const container = parent?.value;
    if (!Array.isArray(container)) delete (container as Members)[key as string];
    else elements.set(container, (elements.get(container) ?? new Set<number>()).add(key as number));
  }
  for (const [array, indexes] of elements) removeElements(array, indexes);
}
