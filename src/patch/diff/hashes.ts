import { hashContainer, hashScalar, withKey } from '../../core/tree/hash.js';
import { isObject, isScalar, keysOf, memberOf } from '../objects.js';
import { MAX_LEVELS } from './quick-compare.js';

/** The hash of what is too deep, and of all that holds it. Giving up at once keeps a cycle cheap. */
const TOO_DEEP = -1;

/** The hashes of the members, each with its key. It stops after one that is too deep. */
export function partsOf(value: unknown, levels = MAX_LEVELS): number[] {
  const parts: number[] = [];
  const keys = isObject(value) ? keysOf(value) : undefined;
  const length = keys?.length ?? (Array.isArray(value) ? value.length : 0);
  for (let i = 0; i < length; i++) {
    const member = keys ? memberOf(value as never, keys[i]) : (value as unknown[])[i];
    const hash = hashOf(member, levels - 1);
    if (hash === TOO_DEEP) return [TOO_DEEP];
    if (member !== undefined) parts.push(withKey(keys && `${keys[i]}`, hash));
  }
  return parts;
}

export function hashOf(value: unknown, levels = MAX_LEVELS): number {
  if (isScalar(value)) return hashScalar(typeof value !== 'string' && Object.is(Number(value), -0) ? 0 : value);
  if (levels === 0) return TOO_DEEP;
  const parts = partsOf(value, levels);
  return parts[0] === TOO_DEEP ? TOO_DEEP : hashContainer(Array.isArray(value), parts);
}
