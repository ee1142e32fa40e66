import { shorten } from '../../core/paths.js';
import { didYouMean } from '../../core/suggest.js';
import type { ExactJSONValue, JSONValue } from '../../core/types.js';
import { equal } from '../diff/equal.js';
import { isObject, isScalar, type JSONObject, kindOf, memberOf } from '../objects.js';
import { type Operation, PatchError, parsePointer } from '../operations.js';
import { Draft, NotFound } from './draft.js';

const OPS = ['add', 'remove', 'replace', 'move', 'copy', 'test'];

class Malformed extends Error {}
class TestFailure extends Error {}

const describe = (value: unknown): string =>
  typeof value === 'string' ? JSON.stringify(shorten(value)) : isScalar(value) ? shorten(`${value}`) : kindOf(value);

function required(operation: JSONObject, name: string): unknown {
  const value = memberOf(operation, name);
  if (value === undefined) throw new Malformed(`it has no "${name}"`);
  return value;
}

function pointerIn(operation: JSONObject, name: string): string[] {
  const pointer = required(operation, name);
  if (typeof pointer !== 'string') throw new Malformed(`"${name}" is ${kindOf(pointer)}, not a string`);
  const keys = parsePointer(pointer);
  if (keys) return keys;
  const rule = pointer.startsWith('/') ? 'write "~" in a key as "~0"' : 'one starts with a slash, as in /users/0/name';
  throw new Malformed(`"${name}" is not a JSON Pointer: ${rule}`);
}

function move(draft: Draft, from: string[], path: string[]): void {
  if (!from.every((key, i) => key === path[i])) draft.add(path, draft.remove(from));
  else if (from.length === path.length) draft.get(from);
  else throw new Malformed('a value cannot be moved into itself');
}

function test(actual: unknown, expected: unknown): void {
  if (equal(actual, expected)) return;
  const [is, isNot] = [describe(actual), describe(expected)];
  throw new TestFailure(is === isNot ? `the value is ${is} that differs` : `the value is ${is}, not ${isNot}`);
}

/** RFC 6902, section 4. Members that an operation does not use are ignored. */
function apply(draft: Draft, operation: unknown): void {
  if (!isObject(operation)) throw new Malformed(`it is ${kindOf(operation)}, not an object`);
  const op = required(operation, 'op');
  if (typeof op !== 'string' || !OPS.includes(op)) {
    throw new Malformed(
      `"op" is ${describe(op)}, not one of ${OPS.join(', ')}${typeof op === 'string' ? didYouMean(op, OPS) : ''}`,
    );
  }
  const path = pointerIn(operation, 'path');
  if (op === 'add' || op === 'replace') draft[op](path, required(operation, 'value'));
  else if (op === 'copy') draft.add(path, draft.get(pointerIn(operation, 'from')));
  else if (op === 'move') move(draft, pointerIn(operation, 'from'), path);
  else if (op === 'test') test(draft.get(path), required(operation, 'value'));
  else if (path.length > 0) draft.remove(path);
  else throw new Malformed('the root cannot be removed');
}

function explain(error: unknown, operation: unknown, index: number): unknown {
  if (!(error instanceof NotFound || error instanceof Malformed || error instanceof TestFailure)) return error;
  const code = error instanceof NotFound ? 'not-found' : error instanceof Malformed ? 'invalid-patch' : 'test-failed';
  const [op, from, path] = ['op', 'from', 'path'].map((name) => {
    const text = isObject(operation) && memberOf(operation, name);
    return typeof text === 'string' ? text : undefined;
  });
  const source = (op === 'move' || op === 'copy') && from !== undefined ? `${describe(from)} to ` : '';
  const summary = op && path !== undefined ? ` (${shorten(op)} ${source}${describe(path)})` : '';
  return new PatchError(`Operation ${index}${summary} failed: ${error.message}`, { code, index, op, path });
}

/** @internal `origins` is given each array or object that was copied to be changed, and its original. */
export function applyOperations(value: unknown, patch: readonly unknown[], origins?: Map<unknown, unknown>): unknown {
  const draft = new Draft(value, origins);
  for (let index = 0; index < patch.length; index++) {
    try {
      apply(draft, patch[index]);
    } catch (error) {
      throw explain(error, patch[index], index);
    }
  }
  return draft.get([]);
}

/**
 * Applies a JSON Patch (RFC 6902), all or nothing. The result shares what is unchanged with the arguments.
 * @throws PatchError if an operation is malformed, or fails.
 * @example applyPatch({ a: 1 }, [{ op: 'add', path: '/b', value: 2 }]) // { a: 1, b: 2 }
 */
export function applyPatch<Value>(value: Value, patch: readonly Operation[] | JSONValue | ExactJSONValue): Value {
  if (!Array.isArray(patch)) {
    const advice = isObject(patch) ? '. Put a single operation in an array; for a merge patch, use mergePatch' : '';
    const message = `A JSON Patch is an array of operations, not ${kindOf(patch)}${advice}`;
    throw new PatchError(message, { code: 'invalid-patch' });
  }
  return applyOperations(value, patch) as Value;
}
