import type { Path } from '../../core/paths.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import { Ancestors } from '../../encode/ancestors.js';
import { circular } from '../../encode/refusals.js';
import {
  copyObject,
  deleteMember,
  emptyLike,
  isObject,
  type JSONObject,
  keysOf,
  memberOf,
  putMember,
} from '../objects.js';

const startFrom = (target: unknown, patch: JSONObject): JSONObject =>
  isObject(target) ? copyObject(target) : emptyLike(patch);

function* merge(result: JSONObject, patch: JSONObject, path: Path, ancestors: Ancestors): Recursion {
  if (!ancestors.enter(patch)) throw circular().at(path);
  for (const key of keysOf(patch)) {
    const change = memberOf(patch, key);
    if (change === null) {
      deleteMember(result, key);
    } else if (isObject(change)) {
      const member = startFrom(memberOf(result, key), change);
      putMember(result, key, member);
      path.push(key);
      yield merge(member, change, path, ancestors);
      path.pop();
    } else if (change !== undefined) {
      putMember(result, key, change);
    }
  }
  ancestors.leave();
}

/**
 * Applies a JSON Merge Patch (RFC 7396): objects are merged, `null` removes a member, and all else replaces.
 * The result shares what is unchanged with the arguments.
 * @example mergePatch({ a: 1, b: 2 }, { a: null, c: 3 }) // { b: 2, c: 3 }
 */
export function mergePatch<Value>(value: Value, patch: unknown): Value {
  if (patch === undefined) throw new TypeError('mergePatch takes a patch second, not undefined');
  if (!isObject(patch)) return patch as Value;
  const result = startFrom(value, patch);
  trampoline(merge(result, patch, [], new Ancestors(true)));
  return result as Value;
}
