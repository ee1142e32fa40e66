// What a change function returns is never used. This file recognises a return value that was meant to be.
import { isMap, isPlainObject, type Members } from '../core/values.js';
import { NewContainer, type NewNode } from './diff/new-tree.js';
import { type Nodes, ROOT } from './parse/nodes.js';

const ADVICE =
  'change the value in place, as in (v) => { v.n = 1 }, or pass the whole new value in place of the function';

const isObject = (value: unknown): value is Members => typeof value === 'object' && value !== null;

/** Collects what `splice` returns for the root, since by its contents that cannot be told from a filtered copy. */
export function watchSplices(root: unknown[], results: Set<unknown>): void {
  const splice = (...args: Parameters<unknown[]['splice']>): unknown[] => {
    const removed = Array.prototype.splice.apply(root, args);
    results.add(removed);
    return removed;
  };
  Object.defineProperty(root, 'splice', { value: splice, writable: true, configurable: true });
}

/** For a function that has changed nothing. @throws TypeError if it returned a new array or object. */
export function checkUnchanged(nodes: Nodes, returned: unknown): void {
  if (!isObject(returned) || nodes.values.includes(nodes.resolve(returned))) return;
  // A `splice` that found nothing to remove.
  if (Array.isArray(returned) && returned.length === 0 && !Array.isArray(nodes.values[ROOT])) return;
  throw new TypeError(`The function changed nothing and returned a new object, which is never used. Either ${ADVICE}`);
}

/** For a function that has changed the value into `root`. @throws TypeError if it returned a differing copy too. */
export function checkChanged(nodes: Nodes, root: NewContainer, returned: unknown): void {
  const value = root.source;
  const copy = isMap(returned) ? Object.fromEntries(returned) : returned;
  if (returned === value || !resembles(copy, value) || areEqual(copy, value)) return;
  // What `pop` or an assignment gives is, or was, a part of the value.
  if (nodes.values.includes(returned) || contains(root, returned)) return;
  throw new TypeError(
    `The function changed the value and also returned a differing copy, which is never used. Do one or the other: ${ADVICE}`,
  );
}

/** Whether an object has half the keys of `value`, or an array has one of its elements or one like each of them. */
function resembles(copy: unknown, value: unknown): boolean {
  if (!Array.isArray(value)) return hasMostKeys(copy, value as Members);
  if (!Array.isArray(copy) || copy.length === 0) return false;
  const elements = new Set(value);
  const isLike = (element: unknown, i: number): boolean =>
    isObject(element) && !Array.isArray(element) ? hasMostKeys(copy[i], element) : typeof copy[i] === typeof element;
  return copy.some((element) => elements.has(element)) || value.every(isLike);
}

function hasMostKeys(copy: unknown, object: Members): boolean {
  if (!isObject(copy) || !isPlainObject(copy)) return false;
  const keys = Object.keys(object);
  return 2 * keys.filter((key) => Object.hasOwn(copy, key)).length >= keys.length;
}

/** Compares plain data by its contents, and all else by identity. `value` has no cycle, so this ends. */
function areEqual(copy: unknown, value: unknown): boolean {
  const pairs = [[copy, value]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [a, b] = pair;
    if (Object.is(a, b)) continue;
    if (!isObject(a) || !isObject(b)) return false;
    if (Array.isArray(a) ? !Array.isArray(b) : !isPlainObject(a) || !isPlainObject(b)) return false;
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return false;
    for (const key of keys) pairs.push([a[key], b[key]]);
  }
  return true;
}

function contains(root: NewContainer, value: unknown): boolean {
  for (const waiting: NewNode[] = [root]; waiting.length > 0; ) {
    const node = waiting.pop();
    if (!(node instanceof NewContainer)) continue;
    if (node.source === value) return true;
    for (const child of node.contents?.children ?? []) waiting.push(child);
  }
  return false;
}
