// Sorting, grouping and searching.
import { compareCodePoints } from '../../core/strings.js';
import { collect, NO_EMIT, single } from '../evaluate/filter.js';
import { membersOf } from '../values/access.js';
import { spend } from '../values/budget.js';
import { compare, equals } from '../values/compare.js';
import { refuse, refuseBoth } from '../values/to-json.js';
import type { Value } from '../values/value.js';
import { type Builtin, type Builtins, pure } from './define.js';

/** A key has the order of the array of a filter's outputs. */
type ByKeys = (elements: Value[], keys: Value[]) => Value;

const BEYOND_UTF16_ORDER = /[\ud800-\uffff]/;

/** Whether JavaScript's own `<` puts these in jq's order, and `Map` tells them apart as jq does. */
const areSimpleNumbers = (keys: Value[]): keys is number[] =>
  keys.every((key) => typeof key === 'number' && !Number.isNaN(key));
const areStrings = (keys: Value[]): keys is string[] => keys.every((key) => typeof key === 'string');

function sorted(values: Value[]): Value[] {
  // A typed array sorts without callbacks, but it puts -0 before 0.
  if (values.length > 32 && areSimpleNumbers(values) && !values.some((value) => Object.is(value, -0))) {
    return Array.from(new Float64Array(values).sort());
  }
  if (!areStrings(values)) return values.slice().sort(compare);
  return values.slice().sort(values.some((text) => BEYOND_UTF16_ORDER.test(text)) ? compareCodePoints : undefined);
}

/** The positions of the keys in sorted order. Equal keys keep theirs. */
function orderOf(keys: Value[]): number[] {
  const positions = keys.map((_, i) => i);
  if (areStrings(keys) && !keys.some((text) => BEYOND_UTF16_ORDER.test(text))) {
    return positions.sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] === keys[b] ? 0 : 1));
  }
  return positions.sort((a, b) => compare(keys[a], keys[b]));
}

function groupsOf(elements: Value[], keys: Value[]): Value[][] {
  // Hashing leaves only the distinct keys to sort.
  if (keys.every((key) => typeof key === 'string' || key === null || Number.isSafeInteger(key))) {
    const groups = new Map<Value, Value[]>();
    keys.forEach((key, i) => {
      if (!groups.get(key)?.push(elements[i])) groups.set(key, [elements[i]]);
    });
    return sorted([...groups.keys()]).map((key) => groups.get(key) as Value[]);
  }
  const groups: Value[][] = [];
  orderOf(keys).forEach((position, i, order) => {
    if (i > 0 && equals(keys[order[i - 1]], keys[position])) groups[groups.length - 1].push(elements[position]);
    else groups.push([elements[position]]);
  });
  return groups;
}

const firstOfEachGroup: ByKeys = (elements, keys) => groupsOf(elements, keys).map((group) => group[0]);

/** Of equal elements, `min` gives the first and `max` the last. */
const extreme =
  (isMax: boolean): ByKeys =>
  (elements, keys) => {
    let best = 0;
    for (let i = 1; i < keys.length; i++) if (compare(keys[i], keys[best]) >= 0 === isMax) best = i;
    return elements[best] ?? null;
  };

const NOT_SORTED = 'cannot be sorted, as they are not both arrays';
const NOT_ITERATED = 'cannot be iterated over';

const byKey =
  (compute: ByKeys, why: string): Builtin =>
  (values, key) => {
    const { run, emits } = values.compile(key);
    return single((input, env) => {
      const elements = membersOf(input);
      const outputs = elements.map((element) => (emits ? collect(run, element, env) : run(element, env, NO_EMIT)));
      // Where each element has one output, that can stand for the array of it.
      const isBare = !emits && Array.isArray(input) && !outputs.includes(undefined);
      const keys = (
        emits || isBare ? outputs : outputs.map((output) => (output === undefined ? [] : [output]))
      ) as Value[];
      return Array.isArray(input) ? compute(elements, keys) : refuseBoth(input, keys, why);
    });
  };

const sortable = (input: Value): Value[] =>
  Array.isArray(input) ? membersOf(input) : refuse(input, 'cannot be sorted, as it is not an array');

const byValue = (compute: ByKeys): Builtin =>
  pure((input) => (Array.isArray(input) ? compute(membersOf(input), input) : refuseBoth(input, input, NOT_ITERATED)));

function binarySearch(input: Value, target: Value): Value {
  if (!Array.isArray(input)) return refuse(input, 'cannot be searched from');
  let [low, high] = [0, input.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = compare(target, input[middle]);
    spend(1);
    if (order === 0) return middle;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return -1 - low;
}

export const ORDERING: Builtins = {
  'sort/0': pure((input) => sorted(sortable(input))),
  'sort_by/1': byKey((elements, keys) => orderOf(keys).map((position) => elements[position]), NOT_SORTED),
  'group_by/1': byKey(groupsOf, NOT_SORTED),
  'unique/0': pure((input) => firstOfEachGroup(sortable(input), input as Value[])),
  'unique_by/1': byKey(firstOfEachGroup, NOT_SORTED),
  'min/0': byValue(extreme(false)),
  'max/0': byValue(extreme(true)),
  'min_by/1': byKey(extreme(false), NOT_ITERATED),
  'max_by/1': byKey(extreme(true), NOT_ITERATED),
  'bsearch/1': pure(binarySearch),
};
