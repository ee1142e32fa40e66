// Writes to a path so that a failure to encode leaves the old file whole: to a temporary file, which is then renamed.
// Where that is refused, or would change who has access, the finished text is copied into the old file.
import type { Stats } from 'node:fs';
import { dirname } from 'node:path';
import type { Steps } from '../steps.js';
import type { Sink } from '../types.js';
import { bufferedSink } from '../write/sinks.js';
import { type FileSystem, hasCode } from './file-system.js';
import { openExisting, overwriteWithBytes, overwriteWithFile } from './overwrite.js';
import { copyAccess, rememberAccess } from './permissions.js';
import { TemporaryFile } from './temporary-file.js';

/** On Windows a virus scanner or an indexer often holds a file for a moment. These add up to about half a second. */
const RENAME_PAUSES_MS = [5, 10, 20, 40, 80, 160, 240];

/** The folder may not be changed, or the file is mounted or held there. The file itself may still be writable. */
const isDenied = (error: unknown): boolean =>
  hasCode(error, 'EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV', 'ERR_ACCESS_DENIED');

function* rename(fs: FileSystem, file: TemporaryFile, path: string): Steps {
  for (const pause of process.platform === 'win32' ? RENAME_PAUSES_MS : []) {
    try {
      return yield* file.rename(path);
    } catch (error) {
      if (!isDenied(error)) throw error;
    }
    yield* fs.pause(pause);
  }
  yield* file.rename(path);
}

/** Makes a new name survive a power cut, where the system can sync a folder. */
function* syncFolder(fs: FileSystem, folder: string): Steps {
  const fd = yield* fs.attempt('open', folder, 'r');
  if (fd === undefined) return;
  yield* fs.attempt('fsync', fd);
  yield* fs.call('close', fd);
}

function* copyInto(fs: FileSystem, file: TemporaryFile, path: string): Steps {
  yield* file.close();
  yield* overwriteWithFile(fs, path, file.path);
}

function* moveInto(fs: FileSystem, file: TemporaryFile, path: string, old: Stats | undefined): Steps {
  if (old && !(yield* copyAccess(fs, path, old, file))) return yield* copyInto(fs, file, path);
  yield* fs.sync(file.fd);
  try {
    yield* rename(fs, file, path);
  } catch (error) {
    if (!old || !isDenied(error)) throw error;
    return yield* copyInto(fs, file, path);
  }
  if (old) yield* rememberAccess(fs, path, old);
  yield* syncFolder(fs, dirname(path));
}

function temporarySink(fs: FileSystem, file: TemporaryFile, finish: Steps): Sink {
  return {
    write: (bytes) => fs.writeAll(file.fd, bytes),
    *close(succeeded) {
      try {
        if (succeeded) yield* finish;
      } finally {
        yield* file.discard();
      }
    },
  };
}

/**
 * For a folder in which no file can be created. The text is staged in the system's temporary folder, or else in memory.
 */
function stagedElsewhereSink(fs: FileSystem, path: string): Sink {
  try {
    const file = new TemporaryFile(fs, process.getBuiltinModule('node:os').tmpdir(), 0o600);
    return temporarySink(fs, file, copyInto(fs, file, path));
  } catch {
    return bufferedSink((bytes) => overwriteWithBytes(fs, path, bytes));
  }
}

/** For a new file that may be created, though no other beside it. The text is buffered in memory. */
const createdLastSink = (fs: FileSystem, path: string): Sink =>
  bufferedSink(function* (bytes) {
    yield* fs.call('close', yield* fs.call('open', path, 'a'));
    yield* overwriteWithBytes(fs, path, bytes);
  });

export function* replacingSink(fs: FileSystem, path: string, old: Stats | undefined): Steps<Sink> {
  // Renaming would bypass a read-only mode.
  if (old) yield* fs.call('close', yield* openExisting(fs, path));
  try {
    const file = new TemporaryFile(fs, dirname(path), old ? 0o600 : 0o666);
    return temporarySink(fs, file, moveInto(fs, file, path, old));
  } catch (error) {
    if (old && isDenied(error)) return stagedElsewhereSink(fs, path);
    // Node's `--allow-fs-write` may name just this file.
    if (hasCode(error, 'ERR_ACCESS_DENIED')) return createdLastSink(fs, path);
    // The error should name the caller's path, and not the temporary file.
    const failure = error as Error & { path: string };
    throw Object.assign(failure, { path, message: failure.message.replace(failure.path, () => path) });
  }
}
