// The sources that can be read from any offset.
import type { FileHandle as NodeFileHandle } from 'node:fs/promises';
import { platform } from '#platform';
import { asBytes } from '../../core/values.js';
import { type Steps, wait, waitUnlessAborted } from '../steps.js';
import { has, isFileHandle, isPath } from '../type-guards.js';
import type { FileHandle, Seekable } from '../types.js';

function* seekableHandle(handle: FileHandle, signal: AbortSignal | undefined): Steps<Seekable | undefined> {
  const file = handle as unknown as NodeFileHandle;
  const stats = yield* wait(file.stat());
  if (!stats.isFile()) return undefined;
  return {
    size: stats.size,
    *read(buffer, position) {
      return (yield* waitUnlessAborted(file.read(buffer, 0, buffer.length, position), signal)).bytesRead;
    },
    *close() {},
  };
}

function seekableSlices(size: number, slice: (start: number, end: number) => Steps<unknown>): Seekable {
  return {
    size,
    *read(buffer, position) {
      const bytes = asBytes(yield* slice(position, position + buffer.length)) as Uint8Array;
      buffer.set(bytes);
      return bytes.length;
    },
    *close() {},
  };
}

/** Undefined for a source that can be read only in order. That is left untouched. */
export function* openSeekable(source: unknown, signal: AbortSignal | undefined): Steps<Seekable | undefined> {
  if (isPath(source)) return yield* platform.openSeekable(source);
  if (isFileHandle(source)) return yield* seekableHandle(source, signal);
  const bytes = asBytes(source);
  if (bytes) return seekableSlices(bytes.length, (start, end) => wait(bytes.subarray(start, end)));
  const blob = source as Blob;
  if (!has(blob, 'arrayBuffer') || !has(blob, 'slice') || !Number.isFinite(blob.size)) return undefined;
  return seekableSlices(blob.size, (start, end) => waitUnlessAborted(blob.slice(start, end).arrayBuffer(), signal));
}
