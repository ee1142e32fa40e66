// Control flow, which is the same for values and for paths.
import type { NodeOf } from '../syntax/tree.js';
import { running, spend } from '../values/budget.js';
import { isTruthy, Raised, type Value } from '../values/value.js';
import type { Mode } from './context.js';
import { chain, type Emit, Env, type Filter, flush, frameAt, generator, NO_EMIT, single } from './filter.js';
import { compilePatterns } from './patterns.js';

export function compilePipe<Item>(mode: Mode<Item>, node: NodeOf<'pipe'>): Filter<Item> {
  const { run: left, emits: leftEmits } = mode.compile(node.left);
  const { run: right, emits } = mode.compile(node.right);
  if (leftEmits) {
    return generator((input, env, emit) => {
      const last = left(input, env, (output) => flush(right(output, env, emit), emit));
      return last === undefined ? undefined : right(last, env, emit);
    });
  }
  return {
    emits,
    run(input, env, emit) {
      const output = left(input, env, NO_EMIT);
      return output === undefined ? undefined : right(output, env, emit);
    },
  };
}

export function compileComma<Item>(mode: Mode<Item>, node: NodeOf<'comma'>): Filter<Item> {
  const runs = node.items.map((item) => mode.compile(item).run);
  const last = runs.length - 1;
  return generator((input, env, emit) => {
    spend(last);
    for (let i = 0; i < last; i++) flush(runs[i](input, env, emit), emit);
    return runs[last](input, env, emit);
  });
}

export function compileIf<Item>(mode: Mode<Item>, node: NodeOf<'if'>): Filter<Item> {
  const condition = mode.operand(node.condition);
  const { run: consequent, emits: consequentEmits } = mode.compile(node.consequent);
  const { run: alternate, emits } = mode.compile(node.alternate);
  if (condition.emits) {
    return chain(condition, true, (test, input, env, emit) =>
      (isTruthy(test) ? consequent : alternate)(input, env, emit),
    );
  }
  const { run } = condition;
  return {
    emits: emits || consequentEmits,
    run(input, env, emit) {
      const test = run(input, env, NO_EMIT);
      if (test === undefined) return undefined;
      return isTruthy(test) ? consequent(input, env, emit) : alternate(input, env, emit);
    },
  };
}

export function compileAlternative<Item>(mode: Mode<Item>, node: NodeOf<'alternative'>): Filter<Item> {
  const left = mode.compile(node.left);
  const right = mode.compile(node.right);
  const counts = (item: Item | undefined): boolean => item !== undefined && isTruthy(mode.valueOf(item));
  if (!left.emits) {
    return {
      emits: right.emits,
      run(input, env, emit) {
        const output = left.run(input, env, NO_EMIT);
        return counts(output) ? output : right.run(input, env, emit);
      },
    };
  }
  return generator((input, env, emit) => {
    let isFound = false;
    const last = left.run(input, env, (output) => {
      if (!counts(output)) return;
      isFound = true;
      emit(output);
    });
    return counts(last) ? last : isFound ? undefined : right.run(input, env, emit);
  });
}

export function compileTry<Item>(mode: Mode<Item>, node: NodeOf<'try'>): Filter<Item> {
  const body = mode.compile(node.body);
  const handler = node.handler && mode.compile(node.handler);
  return {
    emits: body.emits || Boolean(handler?.emits),
    run(input, env, emit) {
      const { budget } = running;
      const { depth } = budget;
      // What follows the `try` runs inside `emit`, but its errors are not the body's.
      let isOutside = false;
      const emitOutside: Emit<Item> = (output) => {
        isOutside = true;
        emit(output);
        isOutside = false;
      };
      let error: Value;
      try {
        return body.run(input, env, emitOutside);
      } catch (thrown) {
        if (isOutside || !(thrown instanceof Raised)) throw thrown;
        error = thrown.value;
      }
      budget.depth = depth;
      return handler?.run(mode.derive(input, error), env, emit);
    },
  };
}

/** As in jq, a `break` is an error, which a `try` between it and its label catches. */
export class Break extends Raised {
  constructor(readonly label: Env) {
    super(new Map([['__jq', 0]]));
  }
}

export function compileLabel<Item>(mode: Mode<Item>, node: NodeOf<'label'>): Filter<Item> {
  const { run, emits } = mode.compile(node.body);
  return {
    emits,
    run(input, env, emit) {
      const { budget } = running;
      const { depth } = budget;
      const label = new Env(env, null);
      try {
        return run(input, label, emit);
      } catch (thrown) {
        if (!(thrown instanceof Break && thrown.label === label)) throw thrown;
        budget.depth = depth;
        return undefined;
      }
    },
  };
}

export const compileBreak = <Item>({ hops }: NodeOf<'break'>): Filter<Item> =>
  single((_, env) => {
    throw new Break(frameAt(env, hops));
  });

export function compileBind<Item>(mode: Mode<Item>, node: NodeOf<'bind'>): Filter<Item> {
  const source = mode.operand(node.source);
  const patterns = compilePatterns(mode.context, node.patterns);
  const { run: body, emits } = mode.compile(node.body);
  const { only } = patterns;
  if (only) {
    return chain(source, emits, (value, input, env, emit) => {
      const inner = only(value, env);
      return inner && body(input, inner, emit);
    });
  }
  return chain(source, true, (value, input, env, emit) =>
    patterns.each(value, env, emit, (inner) => body(input, inner, emit)),
  );
}
