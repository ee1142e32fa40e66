// The kinds of builtin. A table's keys end with the number of arguments, as in `map/1`.
import { type Mode, operandsOf } from '../evaluate/context.js';
import { type Emit, type Filter, NO_EMIT, product, single } from '../evaluate/filter.js';
import type { Node } from '../syntax/tree.js';
import type { Value } from '../values/value.js';

export type Builtin = (values: Mode<Value>, ...args: Node[]) => Filter;
export type Builtins = Record<string, Builtin>;

/** Passes on its input or parts of it, and so also works in a path expression. */
export type PathBuiltin = <Item>(mode: Mode<Item>, ...args: Node[]) => Filter<Item>;

/** A function of the input and of one output of each argument. The last argument varies slowest. */
export const pure =
  (compute: (input: Value, ...args: Value[]) => Value | undefined): Builtin =>
  (values, ...args) => {
    const [first] = args;
    if (!first) return single((input) => compute(input));
    if (args.length === 1 && first.type === 'literal') return single((input) => compute(input, first.value));
    const operands = operandsOf(values, args).reverse();
    const [{ run, emits }] = operands;
    if (args.length > 1 || emits)
      return product(operands, false, (outputs, input) => compute(input, ...[...outputs].reverse()));
    return single((input, env) => {
      const arg = run(input, env, NO_EMIT);
      return arg === undefined ? undefined : compute(input, arg);
    });
  };

/** The same with any number of outputs. Here the first argument varies slowest. */
export const emitting =
  (generate: (input: Value, emit: Emit, ...args: Value[]) => Value | undefined): Builtin =>
  (values, ...args) =>
    product(operandsOf(values, args), true, (outputs, input, _, emit: Emit) => generate(input, emit, ...outputs));
