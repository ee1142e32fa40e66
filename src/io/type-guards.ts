// Identifies sources and targets by duck typing, which also works for polyfills and other realms.
import { tagOf } from '../core/values.js';
import type { FileHandle } from './types.js';

export const has = <Name extends PropertyKey>(value: unknown, method: Name): boolean =>
  typeof (value as Record<Name, unknown> | null | undefined)?.[method] === 'function';

export const isFileHandle = (value: unknown): value is FileHandle => has(value, 'datasync') && has(value, 'read');

/** Whether this is a path or a file URL. Other URLs are refused here, as nothing is ever fetched. */
export function isPath(value: unknown): value is string | URL {
  if (typeof value !== 'string' && tagOf(value) !== 'URL') return false;
  const isRemote = typeof value === 'string' ? /^https?:\/\//i.test(value) : (value as URL).protocol !== 'file:';
  if (isRemote) throw new TypeError('Only paths and file: URLs are opened. For other URLs, use fetch.');
  return true;
}

/** A Blob with a name and `write`, such as `Bun.file(path)`. Each write replaces all that it holds. */
export const isNamedBlob = (value: unknown): value is { name: string } =>
  has(value, 'write') && has(value, 'arrayBuffer') && typeof (value as File).name === 'string';

/** Bun's files have `writer`. Those in S3 also have `presign`, and a name that is no path. */
export const isBunFile = (value: unknown): value is { name: string } =>
  isNamedBlob(value) && has(value, 'writer') && !has(value, 'presign');
