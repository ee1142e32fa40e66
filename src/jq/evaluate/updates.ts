// Assignments and `reduce`, and the expressions within them that can change their input in place (see values/owner.ts).
import { isRecursive } from '../syntax/recursion.js';
import { childrenOf, mayReadInput, type Node, type NodeOf } from '../syntax/tree.js';
import { asPath } from '../values/access.js';
import { running, spend } from '../values/budget.js';
import { append, OPERATORS } from '../values/operators.js';
import { Owner } from '../values/owner.js';
import { type Change, deletePaths, setPath, updatePath } from '../values/update.js';
import { isTruthy, Raised, type Value } from '../values/value.js';
import { type Context, type Mode, operandsOf } from './context.js';
import { compileEntry } from './entry.js';
import {
  chain,
  collect,
  type Emit,
  type Env,
  type Filter,
  firstOf,
  forEach,
  NO_EMIT,
  product,
  settle,
  single,
} from './filter.js';
import { pathOf, startAt } from './paths.js';
import { compilePatterns } from './patterns.js';

/** An expression with at most one output, whose input nothing will need again. */
export type Update = Change<Env>;

/** For an operand that has at most one output. That may be a part of the input, and is kept. */
function compileKept(context: Context, node: Node): Update {
  const { run } = context.values.compile(node);
  if (!mayReadInput(node)) return (input, env) => run(input, env, NO_EMIT);
  return (input, env, owner) => {
    const value = run(input, env, NO_EMIT);
    owner.release(value);
    return value;
  };
}

/** The keys of a path such as `.a[$k].b`, which can be had without following it. */
function plainKeys(context: Context, node: Node): Filter[] | undefined {
  if (node.type === 'identity') return [];
  if (node.type !== 'index' || node.isOptional) return undefined;
  const key = context.values.compile(node.key);
  const before = key.emits ? undefined : plainKeys(context, node.target);
  return before && [...before, key];
}

function plainPath(context: Context, node: Node): ((input: Value, env: Env) => Value[] | undefined) | undefined {
  const keys = plainKeys(context, node);
  return (
    keys &&
    ((input, env) => {
      const path: Value[] = new Array(keys.length);
      for (let i = keys.length - 1; i >= 0; i--) {
        const key = keys[i].run(input, env, NO_EMIT);
        if (key === undefined) return undefined;
        path[i] = key;
      }
      return path;
    })
  );
}

type Apply<Operand> = (input: Value, env: Env, operand: Operand, owner: Owner) => Value;

/** Changes the value at each path of `target`. Where `change` gives nothing, the path is deleted at the end. */
function compileChange<Operand>(
  context: Context,
  target: Node,
  change: Change<Operand>,
  isShared: boolean,
): Apply<Operand> {
  context.values.compile(target);
  const onlyPath = plainPath(context, target);
  if (onlyPath) {
    return (input, env, operand, owner) => {
      const path = onlyPath(input, env);
      if (!path) return input;
      const result = updatePath(input, path, change, operand, owner);
      return result === undefined ? deletePaths(input, [path], owner) : result;
    };
  }
  const { run } = context.paths.compile(target);
  return (input, env, operand, owner) => {
    let result = input;
    const deleted: Value[][] = [];
    const visit = (path: Value[]): void => {
      const changed = updatePath(result, asPath(path), change, operand, owner);
      if (changed === undefined) deleted.push(path);
      else result = changed;
    };
    // The paths are those of the input, so if that is changed in place, they must all be found first.
    const found: Value[][] = [];
    try {
      forEach(run, startAt(input), env, (item) => (isShared ? found.push(pathOf(item)) : visit(pathOf(item))));
    } finally {
      // An error in changing an earlier path comes before one in finding a later path.
      found.forEach(visit);
    }
    return deleted.length > 0 ? deletePaths(result, deleted, owner) : result;
  };
}

function changeOf(operator: NodeOf<'assign'>['operator']): Change<Value> {
  if (operator === '=') return (_, operand) => operand;
  if (operator === '//=') return (old, operand) => (isTruthy(old) ? old : operand);
  if (operator === '+=') return (old, operand, owner) => append(old, operand, owner, false);
  return OPERATORS[operator[0] as '-'];
}

/** False only if no path of the expression leads through another. */
function mayOverlap(node: Node): boolean {
  if (node.type === 'pipe') return childrenOf(node).some(mayOverlap);
  if (node.type === 'iterate') return mayOverlap(node.target);
  if (node.type === 'index') return node.key.type === 'slice' || mayOverlap(node.target);
  return node.type !== 'identity' && !(node.type === 'builtin' && node.name === 'select/1');
}

/** Whether it could change its input in place, and then give no output. */
const mayStopMidway = (node: Node): boolean =>
  node.type === 'pipe' || node.type === 'try' || node.type === 'call' || childrenOf(node).some(mayStopMidway);

function compileModify(context: Context, { left, right }: NodeOf<'assign'>, isShared: boolean): Update {
  const filter = context.values.compile(right);
  // A path that gets no output is deleted only at the end. Until then, another path must not find it half changed.
  const mustCopy = filter.emits || (mayOverlap(left) && mayStopMidway(right));
  const change: Update = mustCopy
    ? (old, env, owner) => {
        owner.release(old);
        return firstOf(filter, old, env);
      }
    : compileUpdate(context, right);
  const apply = compileChange(context, left, change, isShared);
  return (input, env, owner) => apply(input, env, env, owner);
}

export function compileAssign(context: Context, node: NodeOf<'assign'>): Filter {
  if (node.operator === '|=') {
    const update = compileModify(context, node, false);
    return single((input, env) => update(input, env, new Owner()));
  }
  const apply = compileChange(context, node.left, changeOf(node.operator), false);
  return chain(context.values.compile(node.right), false, (operand, input, env) =>
    apply(input, env, operand, new Owner()),
  );
}

export function compileDelete(context: Context, target: Node): Update {
  context.values.compile(target);
  const { run } = context.paths.compile(target);
  return (input, env, owner) => deletePaths(input, collect(run, startAt(input), env).map(pathOf), owner);
}

/** Gives the new state of a `reduce` or a `foreach` for one output of its source. */
type Step = (state: Value, item: Value, env: Env, owner: Owner, visit?: (state: Value, env: Env) => void) => Value;

/** An update with no output leaves null. `visit` is called with each new state. */
function compileStep(context: Context, node: NodeOf<'reduce' | 'foreach'>): Step {
  const patterns = compilePatterns(context, node.patterns);
  const { run, emits } = context.values.compile(node.update);
  const { only } = patterns;
  if (only && !emits) {
    const update = compileUpdate(context, node.update);
    return (state, item, env, owner, visit) => {
      const inner = only(item, env);
      if (!inner) return state;
      const next = update(state, inner, owner);
      if (next === undefined) return null;
      visit?.(next, inner);
      return next;
    };
  }
  return (state, item, env, owner, visit) => {
    let result = state;
    owner.release(state);
    patterns.each(item, env, NO_EMIT, (inner) => {
      const before = result;
      result = null;
      forEach(run, before, inner, (next) => {
        result = next;
        visit?.(next, inner);
      });
      return undefined;
    });
    return result;
  };
}

function compileFold(context: Context, node: NodeOf<'reduce'>): Apply<Value> {
  const { run } = context.values.compile(node.source);
  const step = compileStep(context, node);
  return (input, env, initial, owner) => {
    let state = initial;
    forEach(run, input, env, (item) => {
      state = step(state, item, env, owner);
    });
    return state;
  };
}

export function compileReduce(context: Context, node: NodeOf<'reduce'>): Filter {
  const fold = compileFold(context, node);
  return chain(context.values.compile(node.initial), false, (initial, input, env) =>
    fold(input, env, initial, new Owner()),
  );
}

/** `until`, for a condition and an update that do not emit. */
export function compileUntil(context: Context, condition: Node, next: Node): Filter {
  const { run } = context.values.compile(condition);
  const update = compileUpdate(context, next);
  return single((input, env) => {
    const owner = new Owner();
    for (let state: Value | undefined = input; state !== undefined; state = update(state, env, owner)) {
      const verdict = run(state, env, NO_EMIT);
      if (verdict === undefined) break;
      if (isTruthy(verdict)) return state;
      spend(1);
    }
    return undefined;
  });
}

/** `wrap` makes an output from an item of the source and an extracted value. */
export function compileForeach<Item>(
  mode: Mode<Item>,
  node: NodeOf<'foreach'>,
  wrap: (item: Item, output: Value) => Item,
): Filter<Item> {
  const { context } = mode;
  const { run: source } = mode.compile(node.source);
  const step = compileStep(context, node);
  const { run: extract } = context.values.compile(node.extract);
  const mayKeepState = mayReadInput(node.extract);
  return chain(mode.operand(node.initial), true, (initial, input, env, emit: Emit<Item>) => {
    const owner = new Owner();
    let state = initial;
    forEach(source, input, env, (item) => {
      const give: Emit = (output) => {
        if (mayKeepState) owner.release(output);
        emit(wrap(item, output));
      };
      state = step(state, mode.valueOf(item), env, owner, (next, inner) => forEach(extract, next, inner, give));
    });
    return undefined;
  });
}

/** Runs `operand`, and then `next` with its output. */
function after(
  operand: Update,
  next: (input: Value, env: Env, operand: Value, owner: Owner) => Value | undefined,
): Update {
  return (input, env, owner) => {
    const value = operand(input, env, owner);
    return value === undefined ? undefined : next(input, env, value, owner);
  };
}

function inPlaceBuiltin(context: Context, { name, args }: NodeOf<'builtin'>): Update | undefined {
  if (name === 'del/1') return compileDelete(context, args[0]);
  if (name !== 'setpath/2') return undefined;
  const { run } = context.values.compile(args[0]);
  return after(compileKept(context, args[1]), (input, env, value, owner) => {
    const path = run(input, env, NO_EMIT);
    return path === undefined ? undefined : setPath(input, [...asPath(path)], value, owner);
  });
}

function inPlaceCall(context: Context, node: NodeOf<'call'>): Update {
  const { definition, args } = node;
  const enter = compileEntry(context, node);
  const kept = args.filter((_, i) => definition.parameters[i].isValue);
  const mayKeepInput = kept.some(mayReadInput);
  const { run } = product(operandsOf(context.values, kept), false, (values) => values);
  let body: Update | undefined;
  return (input, env, owner) => {
    const values = run(input, env, NO_EMIT) as Value[] | undefined;
    if (mayKeepInput) owner.release(values);
    spend(1);
    body ??= compileUpdate(context, definition.body);
    return values && body(input, enter(values, env), owner);
  };
}

/** A handler gets only the error, so nothing needs the input again if the body fails halfway. */
function inPlaceTry(body: Update, handler: Update | undefined): Update {
  return (input, env, owner) => {
    const { depth } = running.budget;
    try {
      return body(input, env, owner);
    } catch (thrown) {
      if (!(thrown instanceof Raised)) throw thrown;
      running.budget.depth = depth;
      owner.release(thrown.value);
      return handler?.(thrown.value, env, owner);
    }
  };
}

function inPlace(context: Context, node: Node): Update | undefined {
  const within = (part: Node): Update => compileUpdate(context, part);
  switch (node.type) {
    case 'identity':
      return (input) => input;
    case 'pipe': {
      const right = within(node.right);
      return after(within(node.left), (_, env, value, owner) => right(value, env, owner));
    }
    case 'if': {
      const { run } = context.values.compile(node.condition);
      const [consequent, alternate] = [within(node.consequent), within(node.alternate)];
      return (input, env, owner) => {
        const test = run(input, env, NO_EMIT);
        return test === undefined ? undefined : (isTruthy(test) ? consequent : alternate)(input, env, owner);
      };
    }
    case 'alternative': {
      // The right side must not see what the left has changed.
      if (node.left.type !== 'identity' && mayReadInput(node.right)) return undefined;
      const [left, right] = [within(node.left), within(node.right)];
      return (input, env, owner) => {
        const value = left(input, env, owner);
        return value !== undefined && isTruthy(value) ? value : right(input, env, owner);
      };
    }
    case 'try':
      return inPlaceTry(within(node.body), node.handler && within(node.handler));
    case 'bind': {
      const { only } = compilePatterns(context, node.patterns);
      const body = within(node.body);
      return after(compileKept(context, node.source), (input, env, value, owner) => {
        const inner = only?.(value, env);
        return inner && body(input, inner, owner);
      });
    }
    case 'binary': {
      if (node.operator !== '+') return undefined;
      const left = within(node.left);
      return after(compileKept(context, node.right), (input, env, operand, owner) => {
        const value = left(input, env, owner);
        return value === undefined ? undefined : append(value, operand, owner, true);
      });
    }
    case 'assign':
      if (node.operator === '|=') return compileModify(context, node, true);
      return after(compileKept(context, node.right), compileChange(context, node.left, changeOf(node.operator), true));
    case 'reduce':
      return mayReadInput(node.source) ? undefined : after(within(node.initial), compileFold(context, node));
    case 'builtin':
      return inPlaceBuiltin(context, node);
    case 'call':
      return isRecursive(node.definition) ? undefined : inPlaceCall(context, node);
    default:
      return undefined;
  }
}

/** Takes a node that does not emit. */
function compileUpdate(context: Context, node: Node): Update {
  const update = inPlace(context, node);
  if (update) return update;
  const { run } = context.values.compile(node);
  const mayKeepInput = mayReadInput(node);
  return (input, env, owner) => {
    if (mayKeepInput) owner.release(input);
    return settle(run(input, env, NO_EMIT), NO_EMIT);
  };
}
