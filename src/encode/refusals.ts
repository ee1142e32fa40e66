// Every error message of the encoder.
import { type EncodeErrorCode, JSONEncodeError } from '../core/errors.js';
import { depthMessage } from '../core/options.js';
import type { Path } from '../core/paths.js';
import { hasToJSON, isPlainObject, isThenable, typeName } from '../core/values.js';

/** Why a value cannot be written. It becomes an error once its path is known. */
export class Refusal {
  constructor(
    readonly msg: string,
    readonly code: EncodeErrorCode,
  ) {}

  at(path: Path): JSONEncodeError {
    return new JSONEncodeError(this.msg, this.code, path);
  }
}

/** A hint for a value that is easy to turn into plain data. */
function hintFor(value: unknown, type: string): string {
  if (typeof value !== 'object' || value === null) return '';
  if (isPlainObject(value)) {
    if (Symbol.asyncIterator in value) return ' (it is iterable; collect it in an array with for await)';
    return Symbol.iterator in value ? ' (it is iterable; spread it into an array: [...value])' : '';
  }
  if (isThenable(value)) return ' (await it first)';
  if (Symbol.asyncIterator in value) return ' (collect it in an array with for await)';
  if (Symbol.iterator in value && 'next' in value) return ' (spread it into an array: [...value])';
  return type === 'Object' || type === 'process.env' ? ' (it is not a plain object; copy it: { ...value })' : '';
}

export function notSerializable(value: unknown, verdict = 'is not JSON serializable'): Refusal {
  const type = typeName(value);
  return new Refusal(`Object of type ${type} ${verdict}${hintFor(value, type)}`, 'not-serializable');
}

export const circular = (): Refusal => new Refusal('Circular reference detected', 'circular');

export const depthRefusal = (maxDepth: number): Refusal => new Refusal(depthMessage(maxDepth), 'max-depth');

export function nonFinite(value: number): Refusal {
  const name = value > 0 ? 'inf' : value < 0 ? '-inf' : 'nan';
  return new Refusal(`Out of range float values are not JSON compliant: ${name}`, 'non-finite');
}

export const invalidKey = (key: unknown): Refusal =>
  new Refusal(`keys must be str, int, float, bool or None, not ${typeName(key)}`, 'invalid-key');

export const unsortable = (a: string, b: string): Refusal =>
  new Refusal(`'<' not supported between instances of '${a}' and '${b}'`, 'invalid-key');

/** The refusals behind the errors of `unplacedError`. The writer throws each again, with its path. */
export const unplaced = /* @__PURE__ */ new WeakMap<object, Refusal>();

/** The error to throw from a `default` or a `toJSON`, which cannot know the path. */
export function unplacedError(refusal: Refusal): JSONEncodeError {
  const error = refusal.at([]);
  unplaced.set(error, refusal);
  return error;
}

export function builtInDefault(value: unknown): unknown {
  if (hasToJSON(value)) return value.toJSON();
  throw unplacedError(notSerializable(value));
}
