// The operations of JSON Patch (RFC 6902), and the JSON Pointers (RFC 6901) in them.
import { printable } from '../core/errors.js';

/** One step of a JSON Patch. `path` and `from` are JSON Pointers, such as `/users/0/name`. */
export type Operation =
  | { op: 'add' | 'replace' | 'test'; path: string; value: unknown }
  | { op: 'remove'; path: string }
  | { op: 'move' | 'copy'; from: string; path: string };

/** A JSON Patch is malformed, or does not fit the value. */
export class PatchError extends Error {
  /** A stable name for the cause. */
  readonly code: 'invalid-patch' | 'not-found' | 'test-failed';
  /** The place of the operation in the patch, from 0. Undefined if the patch is not an array. */
  readonly index: number | undefined;
  /** The operation's `op`, if that is a string. */
  readonly op: string | undefined;
  /** The operation's `path`, if that is a string. */
  readonly path: string | undefined;

  constructor(message: string, details: Pick<PatchError, 'code'> & Partial<Pick<PatchError, 'index' | 'op' | 'path'>>) {
    super(printable(message));
    this.code = details.code;
    this.index = details.index;
    this.op = details.op;
    this.path = details.path;
  }
}
PatchError.prototype.name = 'PatchError';

/** The part of a pointer that selects a key or an index. */
export const pointerStep = (key: string | number): string =>
  typeof key === 'string' && /[~/]/.test(key) ? `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}` : `/${key}`;

/** The keys of a pointer, or undefined if it is not one. */
export function parsePointer(pointer: string): string[] | undefined {
  if (/^[^/]|~(?![01])/.test(pointer)) return undefined;
  const keys = pointer.split('/').slice(1);
  return pointer.includes('~') ? keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')) : keys;
}
