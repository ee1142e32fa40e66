// Calls of the program's own functions, and of their parameters.
import { fastPaths } from '../../core/fast-paths.js';
import { isRecursive } from '../syntax/recursion.js';
import type { NodeOf } from '../syntax/tree.js';
import { running, spend } from '../values/budget.js';
import type { Value } from '../values/value.js';
import { isPlain, type Mode, operandsOf } from './context.js';
import { runDeeply } from './deep.js';
import { compileEntry } from './entry.js';
import { type Emit, type Env, type Filter, frameAt, invoke, NO_EMIT, product, type Run, tailCall } from './filter.js';

/** Up to this many open calls, a function's closure is used. */
const SHALLOW_CALLS = 64;

export function compileCall<Item>(mode: Mode<Item>, node: NodeOf<'call'>): Filter<Item> {
  const { context } = mode;
  const { definition, hops, isTail } = node;
  const enter = compileEntry(context, node);
  const operands = operandsOf(
    mode,
    node.args.filter((_, i) => definition.parameters[i].isValue),
  );
  context.compileBody(definition);
  const emits = context.emits(definition);
  // A recursive function is not yet compiled where it calls itself.
  let body: Run<Item> = (input, env, emit) => {
    body = mode.compile(definition.body).run;
    return body(input, env, emit);
  };
  const deepBody: Run = (input, env, emit) => runDeeply(context, definition.body, input, env, emit);
  const mayGoDeep = isPlain(mode) && isRecursive(definition);
  const shallowCalls = fastPaths.enabled ? SHALLOW_CALLS : 0;
  const chosen = (): Run<Item> =>
    mayGoDeep && running.budget.depth >= shallowCalls ? (deepBody as unknown as Run<Item>) : body;
  const call = isTail ? tailCall : invoke;
  if (node.args.length === 0) {
    return { emits, run: (input, env, emit) => call(chosen(), input, frameAt(env, hops), emit) };
  }
  if (operands.some((operand) => operand.emits)) {
    return product(operands, emits, (values, input, env, emit: Emit<Item>) =>
      call(chosen(), input, enter(values, env), emit),
    );
  }
  // The same as `product`, with fewer frames on the stack.
  return {
    emits,
    run(input, env, emit) {
      const values: Value[] = [];
      for (let i = 0; i < operands.length; i++) {
        const value = operands[i].run(input, env, NO_EMIT);
        if (value === undefined) return undefined;
        values.push(value);
      }
      return call(chosen(), input, enter(values, env), emit);
    },
  };
}

export function compileParameter<Item>(mode: Mode<Item>, { parameter, hops }: NodeOf<'parameter'>): Filter<Item> {
  const hasRun = isPlain(mode);
  return {
    emits: mode.context.emits(parameter),
    run(input, env, emit) {
      const closure = frameAt(env, hops).closure as NonNullable<Env['closure']>;
      spend(1);
      const run = hasRun ? (closure.run as unknown as Run<Item>) : mode.compile(closure.node).run;
      return run(input, closure.env, emit);
    },
  };
}
