// The fast path of `stringify`: the engine's own, for a value in which a walk has found no bigint and no code of
// the caller's. The walk must run none either, so it reads descriptors, and needs Node's test for a proxy.
// Only elements are read directly, as their descriptors would cost more than writing them.
import { fastPaths } from '../core/fast-paths.js';
import { Ancestors } from '../encode/ancestors.js';
import { elementAt } from '../encode/members.js';
import { mayBeProxy, nodeTypes } from './conversions.js';

/** Whether an object is no boxed bigint, and inherits from no proxy. */
function isOrdinary(object: object): boolean {
  let prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return true;
  while (prototype !== null && !mayBeProxy(prototype)) prototype = Object.getPrototypeOf(prototype);
  return prototype === null && !nodeTypes?.isBoxedPrimitive(object);
}

function isData(value: unknown, ancestors: Ancestors): boolean {
  if (typeof value !== 'object') return typeof value !== 'bigint' && typeof value !== 'function';
  if (value === null) return true;
  if (mayBeProxy(value)) return false;
  const isArray = Array.isArray(value);
  if (!(isArray || isOrdinary(value)) || 'toJSON' in value || !ancestors.enter(value)) return false;
  if (isArray) {
    for (let i = 0; i < value.length; i++) {
      const element = elementAt(value, i);
      if (typeof element !== 'number' && typeof element !== 'string' && !isData(element, ancestors)) return false;
    }
  } else {
    for (const key in value) {
      const own = Object.getOwnPropertyDescriptor(value, key);
      if (own !== undefined && (own.get !== undefined || !isData(own.value, ancestors))) return false;
    }
  }
  ancestors.leave();
  return true;
}

export const fastNativeApplies = (value: unknown): boolean => fastPaths.enabled && isData(value, new Ancestors(true));
