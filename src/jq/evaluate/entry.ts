import type { NodeOf } from '../syntax/tree.js';
import type { Value } from '../values/value.js';
import type { Context } from './context.js';
import { Env, frameAt } from './filter.js';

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
