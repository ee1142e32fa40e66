// Calls of the program's own functions, and of their parameters.
import type { NodeOf } from '../syntax/tree.js';
import type { Value } from '../values/value.js';
import { type Context, type Mode, operandsOf } from './context.js';
import { type Emit, Env, type Filter, frameAt, invoke, NO_EMIT, product, type Run, tailCall } from './filter.js';

/** Makes the callee's environment from the caller's, and the values of the `$` parameters. */
export function compileEntry(context: Context, node: NodeOf<'call'>): (values: Value[], env: Env) => Env {
  const { definition, args, hops } = node;
  const { parameters } = definition;
  const runs = args.map((arg, i) => {
    const { run, emits } = context.values.compile(arg);
    if (emits) context.noteEmits(parameters[i]);
    return run;
  });
  return (values, env) => {
    let inner = frameAt(env, hops);
    for (let i = 0, next = 0; i < args.length; i++) {
      const { isValue, isCalled } = parameters[i];
      const arg = args[i];
      // A parameter that is handed on keeps its closure, so that a recursive function builds no chain of them.
      const handedOn = arg.type === 'parameter' ? frameAt(env, arg.hops).closure : undefined;
      const closure = isCalled ? (handedOn ?? { node: arg, run: runs[i], env }) : undefined;
      inner = new Env(inner, isValue ? values[next++] : null, closure);
    }
    return inner;
  };
}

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
  const call = isTail ? tailCall : invoke;
  if (node.args.length === 0) {
    return { emits, run: (input, env, emit) => call(body, input, frameAt(env, hops), emit) };
  }
  if (operands.some((operand) => operand.emits)) {
    return product(operands, emits, (values, input, env, emit: Emit<Item>) =>
      call(body, input, enter(values, env), emit),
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
      return call(body, input, enter(values, env), emit);
    },
  };
}

export function compileParameter<Item>(mode: Mode<Item>, { parameter, hops }: NodeOf<'parameter'>): Filter<Item> {
  const isPlain = mode === (mode.context.values as unknown);
  return {
    emits: mode.context.emits(parameter),
    run(input, env, emit) {
      const closure = frameAt(env, hops).closure as NonNullable<Env['closure']>;
      const run = isPlain ? (closure.run as unknown as Run<Item>) : mode.compile(closure.node).run;
      return run(input, closure.env, emit);
    },
  };
}
