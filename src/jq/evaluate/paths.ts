// Expressions within `path(f)`, or on the left of an assignment, where each value comes with the way to it.
import type { Node, NodeOf } from '../syntax/tree.js';
import { cannotIterate, index } from '../values/access.js';
import { spend } from '../values/budget.js';
import { excerpt } from '../values/to-json.js';
import { isContainer, raise, type Value } from '../values/value.js';
import type { Located, Mode } from './context.js';
import { optionalIndex } from './expressions.js';
import { chain, each, type Filter } from './filter.js';

type Paths = Mode<Located>;

export const startAt = (value: Value): Located => ({ value, parent: undefined, key: null, origin: undefined });

export function memberAt(parent: Located, key: Value, value: Value): Located {
  if (parent.origin) cannotAccess(parent, key);
  return { value, parent, key, origin: undefined };
}

const cannotAccess = ({ value }: Located, key: Value): never =>
  raise(`Invalid path expression near attempt to access element ${excerpt(key)} of ${excerpt(value)}`);

/**
 * A computed value keeps the path if it is the very value that lies there. JavaScript cannot tell a string or a number
 * from an equal one, so the caller says whether it may be the same.
 */
export function derive(item: Located, value: Value, mayBeSame = false): Located {
  const origin = item.origin ?? item;
  const isSame = value === origin.value && (mayBeSame || typeof value === 'object' || typeof value === 'boolean');
  return isSame ? origin : { value, parent: undefined, key: null, origin };
}

export function pathOf(item: Located): Value[] {
  if (item.origin) raise(`Invalid path expression with result ${excerpt(item.value)}`);
  const path: Value[] = [];
  for (let at = item; at.parent; at = at.parent) path.push(at.key);
  spend(path.length);
  return path.reverse();
}

const MAY_GIVE_INPUT = /^(tostring|tonumber|abs|[lr]?trim|[lr]?trimstr)\//;

/** For an expression that is no path. */
export function traceComputed(paths: Paths, node: Node): Filter<Located> {
  const mayBeSame = node.type === 'variable' || (node.type === 'builtin' && MAY_GIVE_INPUT.test(node.name));
  return chain(paths.operand(node), false, (value, input) => derive(input, value, mayBeSame));
}

export function traceIndex(paths: Paths, node: NodeOf<'index'>): Filter<Located> {
  const { run, emits } = paths.compile(node.target);
  const lookUp = node.isOptional ? optionalIndex : index;
  return chain(paths.operand(node.key), emits, (key, input, env, emit) =>
    each(run, input, env, emit, (target) => {
      const value = target.origin ? cannotAccess(target, key) : lookUp(target.value, key);
      return value === undefined ? undefined : memberAt(target, key, value);
    }),
  );
}

export const traceIterate = (paths: Paths, { target, isOptional }: NodeOf<'iterate'>): Filter<Located> =>
  chain(paths.compile(target), true, (parent, _input, _env, emit) => {
    const { value } = parent;
    if (parent.origin) raise(`Invalid path expression near attempt to iterate through ${excerpt(value)}`);
    if (!isContainer(value)) return isOptional ? undefined : cannotIterate(value);
    let last: Located | undefined;
    value.forEach((member: Value, key: string | number) => {
      spend(1);
      if (last) emit(last);
      last = memberAt(parent, key, member);
    });
    return last;
  });
