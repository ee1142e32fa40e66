// Expressions that compute a value: lookups, constructors and operators.
import type { Node, NodeOf } from '../syntax/tree.js';
import { cannotIterate, field, index, slice, sliceKey } from '../values/access.js';
import { spend, spendOnText } from '../values/budget.js';
import { checkArrayLength, OPERATORS, type Operate } from '../values/operators.js';
import { describe } from '../values/to-json.js';
import { isObject, isTruthy, type JqObject, Raised, raise, type Value } from '../values/value.js';
import { type Mode, operandsOf } from './context.js';
import { chain, each, type Filter, frameAt, generator, NO_EMIT, product, single } from './filter.js';

type Values = Mode<Value>;

export function compileVariable({ hops }: NodeOf<'variable'>): Filter {
  if (hops === 0) return single((_, env) => env.value);
  if (hops === 1) return single((_, env) => env.outer.value);
  return single((_, env) => frameAt(env, hops).value);
}

/** Applies `operate` to each pair of outputs. The right side varies slowest. */
function combine(values: Values, left: Node, right: Node, operate: (a: Value, b: Value) => Value | undefined): Filter {
  const first = values.compile(left);
  const second = values.compile(right);
  if (first.emits || second.emits) return product([second, first], false, ([b, a]) => operate(a, b));
  const { run } = first;
  if (right.type === 'literal') {
    const b = right.value;
    if (left.type === 'identity') return single((input) => operate(input, b));
    return single((input, env) => {
      const a = run(input, env, NO_EMIT);
      return a === undefined ? undefined : operate(a, b);
    });
  }
  const other = second.run;
  return single((input, env) => {
    const b = other(input, env, NO_EMIT);
    if (b === undefined) return undefined;
    const a = run(input, env, NO_EMIT);
    return a === undefined ? undefined : operate(a, b);
  });
}

export const compileBinary = (values: Values, { operator, left, right }: NodeOf<'binary'>): Filter =>
  combine(values, left, right, OPERATORS[operator] as Operate);

/** `index`, or undefined where that raises an error. */
export function optionalIndex(target: Value, key: Value): Value | undefined {
  if (typeof key === 'string') return isObject(target) || target === null ? field(target, key) : undefined;
  try {
    return index(target, key);
  } catch (thrown) {
    if (thrown instanceof Raised) return undefined;
    throw thrown;
  }
}

export function compileIndex(values: Values, { target, key, isOptional }: NodeOf<'index'>): Filter {
  if (isOptional) return combine(values, target, key, optionalIndex);
  if (key.type === 'slice') {
    return product(operandsOf(values, [key.from, key.to, target]), false, (parts) =>
      slice(parts[2], parts[0], parts[1]),
    );
  }
  if (key.type !== 'literal' || typeof key.value !== 'string') return combine(values, target, key, index);
  const name = key.value;
  if (target.type === 'identity') return single((input) => field(input, name));
  const { run, emits } = values.compile(target);
  if (emits) return generator((input, env, emit) => each(run, input, env, emit, (object) => field(object, name)));
  return single((input, env) => {
    const object = run(input, env, NO_EMIT);
    return object === undefined ? undefined : field(object, name);
  });
}

export const compileSlice = (values: Values, { from, to }: NodeOf<'slice'>): Filter =>
  product(operandsOf(values, [from, to]), false, (bounds) => sliceKey(bounds[0], bounds[1]));

export const compileIterate = (values: Values, { target, isOptional }: NodeOf<'iterate'>): Filter =>
  chain(values.compile(target), true, (container, _input, _env, emit) => {
    const members = Array.isArray(container) ? container : isObject(container) ? [...container.values()] : undefined;
    if (!members) return isOptional ? undefined : cannotIterate(container);
    const last = members.length - 1;
    for (let i = 0; i < last; i++) {
      spend(1);
      emit(members[i]);
    }
    return last < 0 ? undefined : members[last];
  });

export function compileArray(values: Values, { body }: NodeOf<'array'>): Filter {
  const items = operandsOf(values, body.type === 'comma' ? body.items : [body]);
  const emits = items.some((item) => item.emits);
  return single((input, env) => {
    const array: Value[] = [];
    const push = emits ? (element: Value): void => checkArrayLength(array.push(element)) : NO_EMIT;
    for (let i = 0; i < items.length; i++) {
      const last = items[i].run(input, env, push);
      if (last !== undefined) array.push(last);
    }
    // An array that has grown has room for 16 more elements, which would triple the size of a pair.
    return array.length < 8 ? array.slice() : array;
  });
}

export const asKey = (key: Value): string =>
  typeof key === 'string' ? key : raise(`Cannot use ${describe(key)} as object key`);

/** Takes keys and values in turn. */
export function objectOf(parts: Value[]): JqObject {
  const object: JqObject = new Map();
  for (let i = 0; i < parts.length; i += 2) object.set(asKey(parts[i]), parts[i + 1]);
  return object;
}

export function compileObject(values: Values, { entries }: NodeOf<'object'>): Filter {
  const parts = entries.flatMap(({ key, value }) => operandsOf(values, [key, value]));
  if (parts.some((part) => part.emits)) return product(parts, false, objectOf);
  const names = entries.map(({ key }) => (key.type === 'literal' ? key.value : undefined));
  return single((input, env) => {
    const object: JqObject = new Map();
    for (let i = 0; i < names.length; i++) {
      const key = names[i] ?? parts[2 * i].run(input, env, NO_EMIT);
      const value = key === undefined ? key : parts[2 * i + 1].run(input, env, NO_EMIT);
      if (value === undefined) return undefined;
      object.set(asKey(key as Value), value);
    }
    return object;
  });
}

export const compileString = (values: Values, { parts }: NodeOf<'string'>): Filter =>
  product(operandsOf(values, parts).reverse(), false, (texts) => {
    let text = '';
    for (let i = texts.length - 1; i >= 0; i--) text += texts[i];
    spendOnText(text.length);
    return text;
  });

export function compileLogic(values: Values, { type, left, right }: NodeOf<'and' | 'or'>): Filter {
  const decisive = type === 'or';
  const { run, emits } = values.compile(right);
  return chain(values.compile(left), emits, (first, input, env, emit) => {
    if (isTruthy(first) === decisive) return decisive;
    const last = run(input, env, emits ? (second) => emit(isTruthy(second)) : NO_EMIT);
    return last === undefined ? undefined : isTruthy(last);
  });
}
