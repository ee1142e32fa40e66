// A compiled expression is a closure. It passes each output to `emit`, except that it may return the last one instead.
// So the many expressions with at most one output are plain functions, which need no callback and leave the stack at once.
import { JqError } from '../errors.js';
import type { Node } from '../syntax/tree.js';
import { running, spend } from '../values/budget.js';
import type { Value } from '../values/value.js';

export type Emit<Out = Value> = (output: Out) => void;

/** Returns the last output, or undefined if there is none or it was emitted. */
export type Run<In = Value, Out = In> = (input: In, env: Env, emit: Emit<Out>) => Out | undefined;

export interface Filter<In = Value, Out = In> {
  readonly run: Run<In, Out>;
  /** False if `run` never calls `emit`. */
  readonly emits: boolean;
}

/** The innermost frame of the environment: a variable, a label, or a parameter with its argument. */
export class Env {
  constructor(
    readonly outer: Env,
    readonly value: Value,
    readonly closure?: { readonly node: Node; readonly run: Run; readonly env: Env },
  ) {}
}

export const EMPTY_ENV = /* @__PURE__ */ new Env(undefined as never, null);

export function frameAt(env: Env, hops: number): Env {
  let frame = env;
  for (let i = 0; i < hops; i++) frame = frame.outer;
  return frame;
}

/** The callback for a filter that does not emit. */
export const NO_EMIT = undefined as never;

/** Returned in place of an output by a call in tail position. Whoever called the enclosing function makes that call. */
const TAIL_CALL = /* @__PURE__ */ Symbol('tail call') as never;

const pending = { run: undefined as unknown, input: undefined as unknown, env: EMPTY_ENV };

export function tailCall<Item>(run: Run<Item>, input: Item, env: Env): Item {
  pending.run = run;
  pending.input = input;
  pending.env = env;
  return TAIL_CALL;
}

export const tooDeep = (maxDepth: number): JqError =>
  new JqError(`Functions call each other deeper than maxDepth (${maxDepth})`, 'max-depth');

/** Runs the body of a function, and each call that it leaves to its caller. */
export function invoke<Item>(run: Run<Item>, input: Item, env: Env, emit: Emit<Item>): Item | undefined {
  const { budget } = running;
  if (++budget.depth > budget.limits.maxDepth) throw tooDeep(budget.limits.maxDepth);
  spend(1);
  let result = run(input, env, emit);
  while (result === TAIL_CALL) {
    spend(1);
    result = (pending.run as Run<Item>)(pending.input as Item, pending.env, emit);
  }
  budget.depth--;
  return result;
}

/** The last output, given what an expression returned that may stand in tail position. */
export const settle = <Out>(result: Out | undefined, emit: Emit<Out>): Out | undefined =>
  result === TAIL_CALL ? invoke(pending.run as Run<Out>, pending.input as Out, pending.env, emit) : result;

/** Emits what a filter returned, for when more outputs may follow. */
export function flush<Out>(result: Out | undefined, emit: Emit<Out>): void {
  const last = result === TAIL_CALL ? settle(result, emit) : result;
  if (last !== undefined) emit(last);
}

export function forEach<In, Out>(run: Run<In, Out>, input: In, env: Env, visit: Emit<Out>): void {
  const last = run(input, env, visit);
  if (last !== undefined) visit(last);
}

export function collect<In, Out>(run: Run<In, Out>, input: In, env: Env): Out[] {
  const outputs: Out[] = [];
  forEach(run, input, env, (output) => {
    outputs.push(output);
  });
  return outputs;
}

/** Visits outputs until `visit` returns true, and says whether it did. */
export function some<In, Out>(run: Run<In, Out>, input: In, env: Env, visit: (output: Out) => boolean): boolean {
  const { budget } = running;
  const { depth } = budget;
  const stop: Emit<Out> = (output) => {
    if (visit(output)) throw stop;
  };
  let last: Out | undefined;
  try {
    last = run(input, env, stop);
  } catch (thrown) {
    if (thrown !== stop) throw thrown;
    budget.depth = depth;
    return true;
  }
  return last !== undefined && visit(last);
}

export function firstOf<In, Out>({ run, emits }: Filter<In, Out>, input: In, env: Env): Out | undefined {
  if (!emits) return run(input, env, NO_EMIT);
  let first: Out | undefined;
  some(run, input, env, (output) => {
    first = output;
    return true;
  });
  return first;
}

/** Calls `next` for each output of `run`, and gives the outputs of those calls. */
export function each<In, Mid, Out>(
  run: Run<In, Mid>,
  input: In,
  env: Env,
  emit: Emit<Out>,
  next: (output: Mid) => Out | undefined,
): Out | undefined {
  const last = run(input, env, (output) => flush(next(output), emit));
  return last === undefined ? undefined : next(last);
}

/** `each` as a filter. `emits` says whether `next` does. */
export function chain<In, Mid, Out>(
  source: Filter<In, Mid>,
  emits: boolean,
  next: (output: Mid, input: In, env: Env, emit: Emit<Out>) => Out | undefined,
): Filter<In, Out> {
  const { run } = source;
  if (source.emits)
    return generator((input, env, emit) => each(run, input, env, emit, (output) => next(output, input, env, emit)));
  return {
    emits,
    run(input, env, emit) {
      const output = run(input, env, NO_EMIT);
      return output === undefined ? undefined : next(output, input, env, emit);
    },
  };
}

/** Calls `next` for each combination of outputs. The first filter varies slowest. `next` may not keep the array. */
export function product<In, Out>(
  filters: Filter<In, Value>[],
  emits: boolean,
  next: (values: Value[], input: In, env: Env, emit: Emit<Out>) => Out | undefined,
): Filter<In, Out> {
  function from(start: number, values: Value[], input: In, env: Env, emit: Emit<Out>): Out | undefined {
    for (let i = start; i < filters.length; i++) {
      const filter = filters[i];
      const last = filter.run(input, env, filter.emits ? resume(i, values, input, env, emit) : NO_EMIT);
      if (last === undefined) return undefined;
      values[i] = last;
    }
    return next(values, input, env, emit);
  }
  const resume =
    (i: number, values: Value[], input: In, env: Env, emit: Emit<Out>): Emit =>
    (value) => {
      values[i] = value;
      flush(from(i + 1, values, input, env, emit), emit);
    };
  return {
    emits: emits || filters.some((filter) => filter.emits),
    run: (input, env, emit) => from(0, [], input, env, emit),
  };
}

export const single = <In = Value, Out = In>(run: Run<In, Out>): Filter<In, Out> => ({ run, emits: false });

export const generator = <In = Value, Out = In>(run: Run<In, Out>): Filter<In, Out> => ({ run, emits: true });
