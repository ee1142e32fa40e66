// Arrays and objects as wholes.
import { asKey } from '../evaluate/expressions.js';
import { collect, type Emit, type Env, type Filter, firstOf, forEach, single } from '../evaluate/filter.js';
import { mapped, withEntries } from '../syntax/expansions.js';
import { builtin, MEMBERS } from '../syntax/tree.js';
import { field, index, keysOf, membersOf } from '../values/access.js';
import { spend } from '../values/budget.js';
import { compare } from '../values/compare.js';
import { absoluteValue, toDouble } from '../values/numbers.js';
import { append, checkArrayLength, OPERATORS } from '../values/operators.js';
import { Owner } from '../values/owner.js';
import { lengthOfText } from '../values/strings.js';
import { refuse } from '../values/to-json.js';
import {
  type Container,
  isContainer,
  isObject,
  isTruthy,
  type JqObject,
  type Numeric,
  raise,
  sizeOf,
  sortedKeys,
  typeOf,
  type Value,
} from '../values/value.js';
import { type Builtins, emitting, pure } from './define.js';

export function lengthOf(input: Value): Numeric {
  if (isContainer(input)) return sizeOf(input);
  if (typeof input === 'string') return lengthOfText(input);
  if (typeof input === 'boolean') return refuse(input, 'has no length');
  return input === null ? 0 : absoluteValue(input);
}

const isEmpty = (input: Value): boolean => toDouble(lengthOf(input)) === 0;

const entryOf = (key: Value, value: Value): JqObject => new Map<string, Value>().set('key', key).set('value', value);

const toEntries = (input: Value): Value => keysOf(input).map((key) => entryOf(key, index(input, key)));

const KEY_NAMES = ['key', 'Key', 'name'];

function fromEntries(input: Value): Value {
  const object: JqObject = new Map();
  for (const entry of membersOf(input)) {
    const key = field(entry, KEY_NAMES.find((name) => isTruthy(field(entry, name))) ?? 'Name');
    object.set(asKey(key), field(entry, (entry as JqObject).has('value') ? 'value' : 'Value'));
  }
  return object;
}

function flatten(input: Value, levels: Value): Value {
  if (compare(levels, 0) < 0) raise('flatten depth must not be negative');
  const flat: Value[] = [];
  const open = [{ members: membersOf(input), next: 0, levels }];
  while (open.length > 0) {
    const top = open[open.length - 1];
    const member = top.members[top.next++];
    if (member === undefined) open.pop();
    else if (!Array.isArray(member) || compare(top.levels, 0) === 0) checkArrayLength(flat.push(member));
    else open.push({ members: membersOf(member), next: 0, levels: OPERATORS['-'](top.levels, 1) });
  }
  return flat;
}

function combinations(input: Value, emit: Emit): Value | undefined {
  if (isEmpty(input)) return [];
  const rows = Array.isArray(input) ? input : [index(input, 0)];
  const choices: Value[][] = [];
  for (const row of rows) if (choices[choices.push(membersOf(row)) - 1].length === 0) return undefined;
  const picks = choices.map(() => 0);
  for (let wheel = 0; wheel >= 0; ) {
    spend(picks.length);
    emit(picks.map((pick, i) => choices[i][pick]));
    for (wheel = picks.length - 1; wheel >= 0 && ++picks[wheel] === choices[wheel].length; wheel--) picks[wheel] = 0;
  }
  return undefined;
}

function transpose(input: Value): Value {
  const rows = membersOf(input);
  const width = rows.reduce((most: number, row) => Math.max(most, toDouble(lengthOf(row))), 0);
  const columns: Value[] = [];
  for (let i = 0; i < width; i++) columns.push(membersOf(rows).map((row) => index(row, i)));
  return columns;
}

function reverse(input: Value): Value {
  if (Array.isArray(input)) return membersOf(input).slice().reverse();
  return isEmpty(input) ? [] : index(input, OPERATORS['-'](lengthOf(input), 1));
}

/** A container whose members are being replaced. */
interface Level {
  readonly outer: Level | undefined;
  readonly members: Iterator<[string | number, Value]>;
  readonly result: Container;
  key: string | number;
}

/** An element is replaced by all the outputs for it, and a member by the first. */
function walk(filter: Filter, root: Value, env: Env, emit: Emit): Value | undefined {
  const open = (container: Container, outer?: Level): Level => ({
    outer,
    members: container.entries(),
    result: Array.isArray(container) ? [] : new Map(),
    key: 0,
  });
  if (!isContainer(root)) return filter.run(root, env, emit);
  for (let level = open(root); ; spend(1)) {
    const next = level.members.next();
    let value: Value = level.result;
    if (!next.done) {
      [level.key, value] = next.value;
      if (isContainer(value)) {
        level = open(value, level);
        continue;
      }
    } else if (level.outer) level = level.outer;
    else return filter.run(value, env, emit);
    const { result, key } = level;
    if (Array.isArray(result)) {
      forEach(filter.run, value, env, (output) => result.push(output));
    } else {
      const output = firstOf(filter, value, env);
      if (output !== undefined) result.set(key as string, output);
    }
  }
}

export const COLLECTIONS: Builtins = {
  'type/0': pure(typeOf),
  'length/0': pure(lengthOf),
  'keys/0': pure((input) => (isObject(input) ? sortedKeys(input) : keysOf(input))),
  'keys_unsorted/0': pure(keysOf),
  'to_entries/0': pure(toEntries),
  'from_entries/0': pure(fromEntries),
  'with_entries/1': (values, change) => values.compile(withEntries(change)),
  'map/1': (values, change) => values.compile(mapped(change)),
  'map_values/1'(values, change) {
    const filter = values.compile(change);
    return single((input, env) => {
      const outputs = membersOf(input).map((member) => firstOf(filter, member, env));
      if (!isObject(input)) return outputs.filter((output) => output !== undefined);
      const object: JqObject = new Map();
      let i = 0;
      for (const key of input.keys()) if (outputs[i++] !== undefined) object.set(key, outputs[i - 1] as Value);
      return object;
    });
  },
  'add/0': (values) => values.compile(builtin('add', MEMBERS)),
  'add/1'(values, terms) {
    const { run } = values.compile(terms);
    return single((input, env) => {
      const owner = new Owner();
      let sum: Value = null;
      forEach(run, input, env, (term) => {
        sum = append(sum, term, owner, true);
      });
      return sum;
    });
  },
  'flatten/0': pure((input) => flatten(input, Infinity)),
  'flatten/1': pure(flatten),
  'reverse/0': pure(reverse),
  'transpose/0': pure(transpose),
  'combinations/0': emitting(combinations),
  'combinations/1'(values, count) {
    const { run } = values.compile(builtin('range', count));
    return { emits: true, run: (input, env, emit) => combinations(collect(run, input, env).fill(input), emit) };
  },
  'walk/1'(values, change) {
    const filter = values.compile(change);
    return { emits: filter.emits, run: (input, env, emit) => walk(filter, input, env, emit) };
  },
};
