// Writes to a path so that a failure leaves the old file whole.
import type { Stats } from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Char } from '../core/chars.js';
import { DETECTION_BYTES, detectCharset } from '../decode/charsets.js';
import { isGzip } from '../decode/input.js';
import { FileSystem } from './file-system.js';
import type { Steps } from './steps.js';
import type { Sink } from './types.js';

const MAX_LINKS = 40;
/** Names for files that are already open. Replacing the file behind one would cut off whoever has it. */
const DESCRIPTOR = /^\/(dev\/(fd\/|std(out|err)$)|proc\/\w+\/fd\/)/;

function* writeAll(fs: FileSystem, fd: number, bytes: Uint8Array): Steps {
  for (let done = 0; done < bytes.length; ) done += yield* fs.call('write', fd, bytes.subarray(done));
}

/** The file that a path leads to, which need not exist yet. Paths are not tidied: `..` after a link is the system's job. */
function* followLinks(fs: FileSystem, start: string): Steps<string> {
  let path = start;
  for (let links = 0; links < MAX_LINKS && !DESCRIPTOR.test(path); links++) {
    const target = yield* fs.attempt('readlink', path);
    if (target === undefined) break;
    path = isAbsolute(target) ? target : dirname(path) + sep + target;
  }
  return path;
}

function* direct(fs: FileSystem, path: string): Steps<Sink> {
  const fd = yield* fs.call('open', path, 'a');
  return { write: (bytes) => writeAll(fs, fd, bytes), close: () => fs.call('close', fd) };
}

/** A temporary file beside the real one, then fsync, then rename. */
function* replacing(fs: FileSystem, path: string, old: Stats | undefined): Steps<Sink> {
  // Renaming would get around a read-only mode.
  if (old) yield* fs.call('close', yield* fs.call('open', path, 'a'));
  const folder = dirname(path);
  const temporary = `${folder}${sep}.pyjson-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  let fd: number;
  try {
    fd = yield* fs.call('open', temporary, 'wx', old ? 0o600 : 0o666);
  } catch (error) {
    // The caller has never heard of the temporary file.
    throw Object.assign(error as Error, { path, message: (error as Error).message.replace(temporary, () => path) });
  }
  function* finish(): Steps {
    if (old) {
      // Only the owner's groups, or root, may be set. Elsewhere the file becomes the writer's.
      yield* fs.attempt('fchown', fd, old.uid, old.gid);
      const { mode } = yield* fs.call('fstat', fd);
      if (mode !== old.mode) yield* fs.call('fchmod', fd, old.mode & 0o7777);
    }
    yield* fs.call('fsync', fd);
  }
  function* close(succeeded: boolean): Steps {
    let isRenamed = false;
    try {
      try {
        if (succeeded) yield* finish();
      } finally {
        yield* fs.call('close', fd);
      }
      if (!succeeded) return;
      yield* fs.call('rename', temporary, path);
      isRenamed = true;
    } finally {
      if (!isRenamed) yield* fs.attempt('unlink', temporary);
    }
    // Makes the new name survive a power cut, where the system can sync a folder.
    const folderFd = yield* fs.attempt('open', folder, 'r');
    if (folderFd === undefined) return;
    yield* fs.attempt('fsync', folderFd);
    yield* fs.call('close', folderFd);
  }
  return { write: (bytes) => writeAll(fs, fd, bytes), close };
}

/** Whether the last line of a file lacks its newline. Refuses a file that UTF-8 lines would spoil. */
function* lacksNewline(fs: FileSystem, fd: number, size: number, path: string): Steps<boolean> {
  const buffer = new Uint8Array(DETECTION_BYTES);
  const head = buffer.subarray(0, yield* fs.call('read', fd, buffer, 0, buffer.length, 0));
  const [charset, markLength] = detectCharset(head, undefined);
  const kind = isGzip(head) ? 'gzip' : charset.name;
  if (kind !== 'utf-8') throw new TypeError(`Cannot append UTF-8 lines to ${path}, which is ${kind}`);
  if (size <= markLength) return false;
  yield* fs.call('read', fd, buffer, 0, 1, size - 1);
  return buffer[0] !== Char.Newline;
}

/** Adds to the end in place, since copying a long log for each line would not do. A failure cuts the additions off. */
function* appending(fs: FileSystem, path: string, existed: boolean): Steps<Sink> {
  const fd = yield* fs.call('open', path, 'a+');
  let oldSize: number;
  let needsNewline: boolean;
  try {
    oldSize = (yield* fs.call('fstat', fd)).size;
    needsNewline = yield* lacksNewline(fs, fd, oldSize, path);
  } catch (error) {
    yield* fs.attempt('close', fd);
    throw error;
  }
  let written = 0;
  function* add(bytes: Uint8Array): Steps {
    for (const end = written + bytes.length; written < end; ) {
      written += yield* fs.call('write', fd, bytes.subarray(bytes.length - (end - written)));
    }
  }
  return {
    *write(bytes) {
      if (needsNewline) yield* add(Uint8Array.of(Char.Newline));
      needsNewline = false;
      yield* add(bytes);
    },
    *close(succeeded) {
      try {
        if (succeeded) return yield* fs.call('fsync', fd);
        // If the size is not ours, another writer has added lines, and those must stay.
        if ((yield* fs.call('fstat', fd)).size !== oldSize + written) return;
        yield* existed ? fs.call('ftruncate', fd, oldSize) : fs.call('unlink', path);
      } finally {
        yield* fs.call('close', fd);
      }
    },
  };
}

export function* writeFile(target: string | URL, isSync: boolean, append: boolean): Steps<Sink> {
  const fs = new FileSystem(isSync);
  const path = yield* followLinks(fs, typeof target === 'string' ? target : fileURLToPath(target));
  let old: Stats | undefined;
  try {
    old = yield* fs.call('stat', path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || path === '') throw error;
  }
  if (DESCRIPTOR.test(path) || (old && !old.isFile())) return yield* direct(fs, path);
  return yield* append ? appending(fs, path, old !== undefined) : replacing(fs, path, old);
}
