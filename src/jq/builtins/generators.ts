// The builtins that select, limit and repeat. All but `range` work in path expressions too.
import { isPlain, type Mode } from '../evaluate/context.js';
import {
  chain,
  type Emit,
  type Env,
  each,
  type Filter,
  firstOf,
  forEach,
  generator,
  NO_EMIT,
  single,
  some,
} from '../evaluate/filter.js';
import { compileUntil } from '../evaluate/updates.js';
import { builtin, IDENTITY, indexed, literal, MEMBERS, type Node, pipe } from '../syntax/tree.js';
import { asPath, index, membersOf } from '../values/access.js';
import { spend } from '../values/budget.js';
import { compare } from '../values/compare.js';
import { addNumbers, asBound, isPastEnd, toDouble } from '../values/numbers.js';
import { add, OPERATORS } from '../values/operators.js';
import { isContainer, isNumeric, isObject, isTruthy, type Numeric, raise, type Value } from '../values/value.js';
import { type Builtin, type Builtins, emitting, type PathBuiltin, pure } from './define.js';

const where =
  (test: (value: Value) => boolean): PathBuiltin =>
  (mode) =>
    single((input) => (test(mode.valueOf(input)) ? input : undefined));

export const isFiniteNumber = (value: Value): boolean => isNumeric(value) && Math.abs(toDouble(value)) !== Infinity;

export const isNormalNumber = (value: Value): boolean =>
  isFiniteNumber(value) && Math.abs(toDouble(value as Numeric)) >= 2 ** -1022;

/** Visits a value and all within it, parents first. */
export function descend<Item>(mode: Mode<Item>, root: Item, visit: Emit<Item>): void {
  const pending = [root];
  while (pending.length > 0) {
    const item = pending.pop() as Item;
    const value = mode.valueOf(item);
    spend(1);
    visit(item);
    if (Array.isArray(value)) {
      for (let i = value.length - 1; i >= 0; i--) pending.push(mode.member(item, i, value[i]));
    } else if (isObject(value)) {
      for (const key of [...value.keys()].reverse()) pending.push(mode.member(item, key, value.get(key) as Value));
    }
  }
}

/**
 * Applies `step` to the input, and again to each item that it gives, depth first. A last output takes no stack.
 * `step` gets the callback for its other outputs.
 */
function unfold<Item>(
  step: (item: Item, env: Env, emit: Emit<Item>, again: Emit<Item>) => Item | undefined,
): Filter<Item> {
  return generator((input, env, emit) => {
    const again: Emit<Item> = (start) => {
      for (let item: Item | undefined = start; item !== undefined; item = step(item, env, emit, again)) spend(1);
    };
    again(input);
    return undefined;
  });
}

const recurse: PathBuiltin = (mode, next) => {
  const { run } = mode.compile(next);
  return unfold((item, env, emit, again) => {
    emit(item);
    return run(item, env, again);
  });
};

/** `while` gives each item that passes, and `until` the first that does. */
const loop =
  (isWhile: boolean): PathBuiltin =>
  <Item>(mode: Mode<Item>, condition: Node, update: Node): Filter<Item> => {
    const test = mode.operand(condition);
    const next = mode.compile(update);
    if (!isWhile && !test.emits && !next.emits && isPlain(mode)) {
      return compileUntil(mode.context, condition, update) as unknown as Filter<Item>;
    }
    return unfold((item, env, emit, again) =>
      each(test.run, item, env, again, (verdict) => {
        if (isTruthy(verdict)) emit(item);
        return isTruthy(verdict) === isWhile ? next.run(item, env, again) : undefined;
      }),
    );
  };

const subtract = OPERATORS['-'];

function checkCount(count: Value, message: string): Value {
  return compare(count, 0) < 0 ? raise(message) : count;
}

export const PATH_BUILTINS: Record<string, PathBuiltin> = {
  'empty/0': <Item>() => single<Item>(() => undefined),
  'error/0': (mode) => single((input) => raise(mode.valueOf(input))),
  'error/1': (mode, message) => chain(mode.operand(message), false, raise),
  'select/1': (mode, condition) =>
    chain(mode.operand(condition), false, (test, input) => (isTruthy(test) ? input : undefined)),
  'arrays/0': where(Array.isArray),
  'objects/0': where(isObject),
  'iterables/0': where(isContainer),
  'booleans/0': where((value) => typeof value === 'boolean'),
  'numbers/0': where(isNumeric),
  'strings/0': where((value) => typeof value === 'string'),
  'nulls/0': where((value) => value === null),
  'values/0': where((value) => value !== null),
  'scalars/0': where((value) => !isContainer(value)),
  'finites/0': where(isFiniteNumber),
  'normals/0': where(isNormalNumber),
  'first/0': (mode) => mode.compile(indexed(IDENTITY, literal(0))),
  'last/0': (mode) => mode.compile(indexed(IDENTITY, literal(-1))),
  'nth/1': (mode, position) => mode.compile(indexed(IDENTITY, position)),
  'getpath/1': (mode, path) =>
    chain(mode.operand(path), false, (keys, input) =>
      asPath(keys).reduce((item, key) => mode.member(item, key, index(mode.valueOf(item), key)), input),
    ),
  'recurse/0': (mode) => generator((input, _, emit) => void descend(mode, input, emit)),
  'recurse/1': recurse,
  'recurse/2': (mode, next, condition) => recurse(mode, pipe(next, builtin('select', condition))),
  'while/2': loop(true),
  'until/2': loop(false),
  'repeat/1'(mode, body) {
    const { run } = mode.compile(body);
    return generator((input, env, emit) => {
      for (; ; spend(1)) forEach(run, input, env, emit);
    });
  },
  'first/1'(mode, body) {
    const filter = mode.compile(body);
    return single((input, env) => firstOf(filter, input, env));
  },
  'limit/2'<Item>(mode: Mode<Item>, count: Node, body: Node): Filter<Item> {
    const limits = mode.operand(count);
    const { run } = mode.compile(body);
    return chain(limits, true, (limit, input, env, emit) => {
      let left = checkCount(limit, "limit doesn't support negative count");
      if (compare(left, 0) === 0) return undefined;
      let last: Item | undefined;
      some(run, input, env, (output) => {
        left = subtract(left, 1);
        if (compare(left, 0) > 0) emit(output);
        else last = output;
        return last !== undefined;
      });
      return last;
    });
  },
  'skip/2'(mode, count, body) {
    const counts = mode.operand(count);
    const { run } = mode.compile(body);
    return chain(counts, true, (skipped, input, env, emit) => {
      let left = checkCount(skipped, "skip doesn't support negative count");
      return each(run, input, env, emit, (output) => {
        left = subtract(left, 1);
        return compare(left, 0) < 0 ? output : undefined;
      });
    });
  },
  'nth/2'<Item>(mode: Mode<Item>, position: Node, body: Node): Filter<Item> {
    const positions = mode.operand(position);
    const { run } = mode.compile(body);
    return chain(positions, false, (skipped, input, env) => {
      let left = checkCount(skipped, "nth doesn't support negative indices");
      let found: Item | undefined;
      some(run, input, env, (output) => {
        left = subtract(left, 1);
        if (compare(left, 0) < 0) found = output;
        return found !== undefined;
      });
      return found;
    });
  },
};

function range(emit: Emit, from: Value, upto: Value): undefined {
  const end = asBound(upto);
  for (let number = asBound(from); !isPastEnd(number, end); number = addNumbers(number, 1)) {
    spend(1);
    emit(number);
  }
}

/** `any` looks for a true output, and `all` for a false one. */
const quantifier =
  (wanted: boolean): Builtin =>
  (values, source, condition = IDENTITY) => {
    const isWanted = (output: Value | undefined): boolean => output !== undefined && isTruthy(output) === wanted;
    const { run } = values.compile(pipe(source, condition));
    const test = values.compile(condition);
    const target = source.type === 'iterate' && !source.isOptional ? values.compile(source.target) : undefined;
    if (!target || target.emits || test.emits)
      return single((input, env) => some(run, input, env, isWanted) === wanted);
    // To stop a generator takes an exception, which costs more than testing a short list.
    return single((input, env) => {
      const container = target.run(input, env, NO_EMIT);
      const members = container === undefined ? [] : Array.isArray(container) ? container : membersOf(container);
      for (let i = 0; i < members.length; i++, spend(1))
        if (isWanted(test.run(members[i], env, NO_EMIT))) return wanted;
      return !wanted;
    });
  };

const [any, all] = [quantifier(true), quantifier(false)];

export const GENERATORS: Builtins = {
  'range/1': emitting((_, emit, upto) => range(emit, 0, upto)),
  'range/2': emitting((_, emit, from, upto) => range(emit, from, upto)),
  'range/3': emitting((_, emit, from, upto, by) => {
    const direction = Math.sign(compare(by, 0));
    for (let value = from; compare(value, upto) * direction < 0; value = add(value, by)) {
      spend(1);
      emit(value);
    }
  }),
  'last/1'(values, body) {
    const { run } = values.compile(body);
    return single((input, env) => {
      let last: Value | undefined;
      forEach(run, input, env, (output) => {
        last = output;
      });
      return last;
    });
  },
  'isempty/1'(values, body) {
    const filter = values.compile(body);
    return single((input, env) => firstOf(filter, input, env) === undefined);
  },
  'not/0': pure((input) => !isTruthy(input)),
  'any/0': (values) => any(values, MEMBERS),
  'any/1': (values, condition) => any(values, MEMBERS, condition),
  'any/2': any,
  'all/0': (values) => all(values, MEMBERS),
  'all/1': (values, condition) => all(values, MEMBERS, condition),
  'all/2': all,
};
