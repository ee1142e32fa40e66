// Whether one value is in another: `contains`, `has`, `indices`, and the SQL-style builtins.
import { chain, collect, each, forEach, NO_EMIT, single, some } from '../evaluate/filter.js';
import { IDENTITY, MEMBERS, type Node } from '../syntax/tree.js';
import { index, membersOf, positionsOfRun, slice } from '../values/access.js';
import { spend, spendOnText } from '../values/budget.js';
import { equals } from '../values/compare.js';
import { toDouble } from '../values/numbers.js';
import { countCodePoints, hasSurrogates } from '../values/strings.js';
import { refuse, refuseBoth, toText } from '../values/to-json.js';
import {
  isContainer,
  isNumeric,
  isObject,
  type JqObject,
  MAX_VALUE_DEPTH,
  raise,
  typeOf,
  type Value,
} from '../values/value.js';
import { type Builtin, type Builtins, pure } from './define.js';

function containsScalar(whole: Value, part: Value): boolean {
  if (typeof whole !== 'string' || typeof part !== 'string') return equals(whole, part);
  spendOnText(whole.length);
  return whole.includes(part);
}

/** Yields each pair of members that it needs a verdict on. */
function* containsMembers(whole: Value, part: Value): Generator<[Value, Value], boolean, boolean> {
  if (isObject(whole) && isObject(part)) {
    for (const [key, member] of part) if (!whole.has(key) || !(yield [whole.get(key) as Value, member])) return false;
    return true;
  }
  if (!Array.isArray(whole) || !Array.isArray(part)) return false;
  for (const wanted of part) {
    let isFound = false;
    for (let i = 0; i < whole.length && !isFound; i++) {
      isFound = isContainer(wanted) ? yield [whole[i], wanted] : containsScalar(whole[i], wanted);
    }
    spend(whole.length);
    if (!isFound) return false;
  }
  return true;
}

function contains(whole: Value, part: Value): boolean {
  if (typeOf(whole) !== typeOf(part) || (typeof whole === 'boolean' && whole !== part)) {
    refuseBoth(whole, part, 'cannot have their containment checked');
  }
  if (!isContainer(part)) return containsScalar(whole, part);
  const open = [containsMembers(whole, part)];
  let verdict = false;
  while (open.length > 0) {
    const next = open[open.length - 1].next(verdict);
    spend(1);
    if (next.done) {
      open.pop();
      verdict = next.value;
    } else if (open.length > MAX_VALUE_DEPTH) raise('Containment check too deep');
    else if (isContainer(next.value[1])) open.push(containsMembers(...next.value));
    else verdict = containsScalar(...next.value);
  }
  return verdict;
}

function has(input: Value, key: Value): boolean {
  if (isObject(input) && typeof key === 'string') return input.has(key);
  if (Array.isArray(input) && isNumeric(key)) return toDouble(key) > -1 && Math.trunc(toDouble(key)) < input.length;
  return input === null ? false : raise(`Cannot check whether ${typeOf(input)} has a ${typeOf(key)} key`);
}

function positionsInText(text: Value, part: Value): number[] {
  if (typeof text !== 'string') return refuse(text, 'cannot be searched, as it is not a string');
  if (typeof part !== 'string') return refuse(part, 'is not a string');
  const positions: number[] = [];
  const isPlain = !hasSurrogates(text);
  let [previous, position] = [0, 0];
  spendOnText(text.length);
  for (let at = part ? text.indexOf(part) : -1; at >= 0; at = text.indexOf(part, at + 1)) {
    position += isPlain ? at - previous : countCodePoints(text, previous, at);
    previous = at;
    positions.push(position);
  }
  return positions;
}

function indices(input: Value, part: Value): Value {
  if (Array.isArray(input)) return positionsOfRun(input, Array.isArray(part) ? part : [part]);
  return typeof input === 'string' && typeof part === 'string' ? positionsInText(input, part) : index(input, part);
}

const indexBy: Builtin = (values, source, key) => {
  const [rows, keys] = [values.compile(source).run, values.compile(key).run];
  return single((input, env) => {
    const table: JqObject = new Map();
    forEach(rows, input, env, (row) => forEach(keys, row, env, (name) => table.set(toText(name), row)));
    return table;
  });
};

const join: Builtin = (values, table, source, key, then = IDENTITY) => {
  const [rows, keys, finish] = [source, key, then].map((node) => values.compile(node).run);
  return chain(values.compile(table), true, (indexed, input, env, emit) =>
    each(rows, input, env, emit, (row) =>
      finish([row, ...collect(keys, row, env).map((name) => index(indexed, name))], env, emit),
    ),
  );
};

const isAmong: Builtin = (values, source, candidates) => {
  const { run } = values.compile({ type: 'binary', operator: '==', left: source, right: candidates });
  return single((input, env) => some(run, input, env, (isEqual) => isEqual as boolean));
};

/** Keys that are equal exactly if a `Set` says so. */
const isHashable = (value: Value): boolean =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isSafeInteger(value);

/** `IN($ids[])` runs once for each record, so the array is hashed, for as long as it stays the same one. */
const isInArray: Builtin = (values, list, search) => {
  const { run } = values.compile(list);
  const general = isAmong(values, search, IDENTITY).run;
  let known: Value | undefined;
  let table: Set<Value> | null | undefined;
  return single((input, env) => {
    const array = run(input, env, NO_EMIT);
    if (array !== known) [known, table] = [array, undefined];
    else if (table === undefined)
      table = Array.isArray(array) && membersOf(array).every(isHashable) ? new Set(array) : null;
    return table && isHashable(input) ? table.has(input) : general(input, env, NO_EMIT);
  });
};

const isConstantPath = (node: Node): boolean =>
  node.type === 'global' ||
  node.type === 'variable' ||
  (node.type === 'index' && node.key.type === 'literal' && isConstantPath(node.target));

export const CONTAINMENT: Builtins = {
  'contains/1': pure(contains),
  'inside/1': pure((input, whole) => contains(whole, input)),
  'has/1': pure(has),
  'in/1': pure((input, container) => has(container, input)),
  'indices/1': pure(indices),
  'index/1': pure((input, part) => index(indices(input, part), 0)),
  'rindex/1': pure((input, part) => index(slice(indices(input, part), -1, null), 0)),
  '_strindices/1': pure(positionsInText),
  'IN/1': (values, source) =>
    source.type === 'iterate' && isConstantPath(source.target)
      ? isInArray(values, source.target, source)
      : isAmong(values, source, IDENTITY),
  'IN/2': isAmong,
  'INDEX/1': (values, key) => indexBy(values, MEMBERS, key),
  'INDEX/2': indexBy,
  'JOIN/2'(values, table, key) {
    const { run } = values.compile(key);
    return chain(values.compile(table), false, (indexed, input, env) =>
      membersOf(input).map((row) => [row, ...collect(run, row, env).map((name) => index(indexed, name))]),
    );
  },
  'JOIN/3': join,
  'JOIN/4': join,
};
