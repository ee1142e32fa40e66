// Overwrites a file that cannot be replaced, once the new content is complete.
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type { Steps } from '../steps.js';
import { FileSystem } from './file-system.js';

const COPY_BYTES = 1 << 20;

interface Content {
  readonly size: number;
  /** Some of the bytes from `start`, and none from `end` on. */
  read(start: number, end: number): Uint8Array;
}

function* copy(content: Content, fd: number): Steps {
  const fs = new FileSystem(true);
  function* copyRange(start: number, end: number): Steps {
    for (let at = start; at < end; ) {
      const bytes = content.read(at, end);
      at += yield* fs.call('write', fd, bytes, 0, bytes.length, at);
    }
  }
  const { size } = yield* fs.call('fstat', fd);
  // The part past the old end is written first, so that a full disk fails while the old content is intact.
  try {
    yield* copyRange(size, content.size);
  } catch (error) {
    yield* fs.attempt('ftruncate', fd, size);
    throw error;
  }
  yield* copyRange(0, Math.min(size, content.size));
  yield* fs.call('ftruncate', fd, content.size);
}

/**
 * Without O_CREAT, which Linux refuses on another user's file in a sticky folder, or O_APPEND, with which Windows
 * cannot truncate.
 */
export const openExisting = (fs: FileSystem, path: string): Steps<number> => fs.call('open', path, constants.O_WRONLY);

function* overwrite(fs: FileSystem, path: string, content: Content): Steps {
  const fd = yield* openExisting(fs, path);
  try {
    // It is synchronous, so that neither `process.exit` nor another `dump` of this process can interrupt it.
    yield* copy(content, fd);
    yield* fs.sync(fd);
  } finally {
    yield* fs.call('close', fd);
  }
}

export const overwriteWithBytes = (fs: FileSystem, path: string, bytes: Uint8Array): Steps =>
  overwrite(fs, path, {
    size: bytes.length,
    read: (start, end) => bytes.subarray(start, Math.min(end, start + COPY_BYTES)),
  });

export function* overwriteWithFile(fs: FileSystem, path: string, source: string): Steps {
  const fd = openSync(source, 'r');
  try {
    const { size } = fstatSync(fd);
    const buffer = new Uint8Array(Math.min(size, COPY_BYTES));
    const read = (start: number, end: number): Uint8Array => {
      const count = readSync(fd, buffer, 0, Math.min(end - start, buffer.length), start);
      if (count === 0) throw new Error(`The temporary file for ${path} was cut short by another program`);
      return buffer.subarray(0, count);
    };
    yield* overwrite(fs, path, { size, read });
  } finally {
    closeSync(fd);
  }
}
