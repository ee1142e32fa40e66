// Setting and deleting at paths.
import { index, sliceBounds } from './access.js';
import { spend } from './budget.js';
import { toDouble } from './numbers.js';
import { Owner } from './owner.js';
import { type Container, isNumeric, isObject, MAX_VALUE_DEPTH, raise, typeOf, type Value } from './value.js';

/** V8 ends the process if an array grows to about twice this length. */
export const MAX_ARRAY_LENGTH = 2 ** 26;

function positionToSet(length: number, key: number): number {
  if (Number.isNaN(key)) raise('Cannot set array element at NaN index');
  const position = Math.trunc(key) + (key <= -1 ? length : 0);
  if (position < 0) raise('Out of bounds negative array index');
  return position < MAX_ARRAY_LENGTH ? position : raise('Array index too large');
}

function withElement(array: Value[], key: number, element: Value, owner: Owner, isRoot: boolean): Value[] {
  const position = positionToSet(array.length, key);
  const result = owner.writable(array, isRoot);
  if (position > result.length) spend(position - result.length);
  while (result.length < position) result.push(null);
  result[position] = element;
  return result;
}

/** Takes a key with which `index` can read the target. */
function withMember(target: Value, key: Value, member: Value, owner: Owner, isRoot: boolean): Value {
  if (typeof key === 'string') return (isObject(target) ? owner.writable(target, isRoot) : new Map()).set(key, member);
  if (typeof target === 'string') return raise('Cannot update string slices');
  const array = (target ?? []) as Value[];
  if (isNumeric(key)) return withElement(array, toDouble(key), member, owner, isRoot);
  if (!isObject(key)) return raise('Cannot update field at array index of array');
  const [start, end] = sliceBounds(array.length, key.get('start'), key.get('end'));
  if (!Array.isArray(member)) return raise('A slice of an array can only be assigned another array');
  spend(array.length + member.length);
  return array.slice(0, start).concat(member, array.slice(end));
}

/** Gives the new value for an old one, or undefined for none. */
export type Change<Context> = (old: Value, context: Context, owner: Owner) => Value | undefined;

/** Returns undefined, with nothing set, if `change` does. */
export function updatePath<Context>(
  root: Value,
  path: Value[],
  change: Change<Context>,
  context: Context,
  owner: Owner,
): Value | undefined {
  if (path.length === 1) {
    const member = change(index(root, path[0]), context, owner);
    return member === undefined ? undefined : withMember(root, path[0], member, owner, true);
  }
  const trail = [root];
  for (let i = 0; i < path.length; i++) trail.push(index(trail[i], path[i]));
  let value = change(trail[path.length], context, owner);
  if (value === undefined) return undefined;
  // Of two faults, jq reports the outer one.
  path.forEach((key, i) => {
    if (isNumeric(key)) positionToSet((trail[i] as Value[] | null)?.length ?? 0, toDouble(key));
  });
  for (let i = path.length - 1; i >= 0; i--) value = withMember(trail[i], path[i], value, owner, i === 0);
  return value;
}

const replace: Change<Value> = (_, value) => value;

export const setPath = (root: Value, path: Value[], value: Value, owner = new Owner()): Value =>
  updatePath(root, path, replace, value, owner) as Value;

function withoutKeys(target: Value, keys: Value[], owner: Owner, isRoot: boolean): Value {
  if (isObject(target)) {
    const object = owner.writable(target, isRoot);
    for (const key of keys)
      object.delete(typeof key === 'string' ? key : raise(`Cannot delete ${typeOf(key)} field of object`));
    return object;
  }
  if (!Array.isArray(target)) return target === null ? null : raise(`Cannot delete fields from ${typeOf(target)}`);
  spend(target.length);
  const isDeleted = new Uint8Array(target.length);
  for (const key of keys) {
    if (isObject(key)) isDeleted.fill(1, ...sliceBounds(target.length, key.get('start'), key.get('end')));
    else if (!isNumeric(key)) raise(`Cannot delete ${typeOf(key)} element of array`);
    else isDeleted[Math.trunc(toDouble(key)) + (toDouble(key) < 0 ? target.length : 0)] = 1;
  }
  return target.filter((_, i) => !isDeleted[i]);
}

/** The paths that lead through one container. */
interface Branch {
  readonly outer: Branch | undefined;
  readonly key: Value;
  value: Value;
  /** The keys at which paths end here. */
  readonly deleted: Value[];
  /** The paths that go on, by their next key. */
  readonly below: Iterator<Value[][]>;
  readonly depth: number;
}

/** Equal for keys that name the same member, so that `.[-1]` and `.[2]` do not shift each other's elements. */
function identityOf(target: Value, key: Value): unknown {
  if (!Array.isArray(target)) return key;
  if (isNumeric(key)) return Math.trunc(toDouble(key)) + (toDouble(key) <= -1 ? target.length : 0);
  return isObject(key) ? `:${sliceBounds(target.length, key.get('start'), key.get('end'))}` : key;
}

function branchOf(outer: Branch | undefined, key: Value, value: Value, paths: Value[][]): Branch {
  const depth = outer ? outer.depth + 1 : 0;
  const deleted = paths.filter((path) => path.length === depth + 1).map((path) => path[depth]);
  const groups = new Map<unknown, Value[][]>();
  const gone = new Set(deleted);
  spend(paths.length);
  for (const path of paths) {
    if (path.length === depth + 1 || gone.has(path[depth])) continue;
    const identity = identityOf(value, path[depth]);
    if (!groups.get(identity)?.push(path)) groups.set(identity, [path]);
  }
  return { outer, key, value, deleted, below: groups.values(), depth };
}

/** Every path means what it did before any was deleted. */
export function deletePaths(root: Value, paths: Value[][], owner = new Owner()): Value {
  if (paths.length === 1 && paths[0].length === 1) return withoutKeys(root, paths[0], owner, true);
  if (paths.some((path) => path.length > MAX_VALUE_DEPTH)) raise('Path too deep');
  if (paths.some((path) => path.length === 0)) return null;
  for (let branch = branchOf(undefined, null, root, paths); ; ) {
    const { outer, depth, deleted } = branch;
    const group: Value[][] | undefined = branch.below.next().value;
    if (group) {
      const member = index(branch.value, group[0][depth]);
      if (member !== null) branch = branchOf(branch, group[0][depth], member, group);
      continue;
    }
    const value = deleted.length > 0 ? withoutKeys(branch.value, deleted, owner, !outer) : branch.value;
    if (!outer) return value;
    outer.value = withMember(outer.value as Container, branch.key, value, owner, !outer.outer);
    branch = outer;
  }
}
