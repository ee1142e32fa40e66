// Between checking that a file is unchanged and replacing it, another writer could do both. An advisory lock file, held
// for just that long, excludes other writers in this process and in others.
import { basename, dirname, sep } from 'node:path';
import type { Steps } from '../steps.js';
import { followLinks } from './file-sink.js';
import { FileSystem, hasCode } from './file-system.js';

const RETRY_MS = 5;
/** A lock that is this old was left by a process that died. */
const STALE_MS = 10_000;
/** Leaves room for the suffix within the 255 bytes of a name. */
const NAME_LENGTH = 60;

/** Returns false where no lock can be made, as in a read-only folder. The write then succeeds or fails by itself. */
function* acquire(fs: FileSystem, lock: string, signal: AbortSignal | undefined): Steps<boolean> {
  for (const start = Date.now(); Date.now() - start < 2 * STALE_MS; yield* fs.pause(RETRY_MS)) {
    signal?.throwIfAborted();
    try {
      yield* fs.call('close', yield* fs.call('open', lock, 'wx'));
      return true;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) return false;
    }
    const stats = yield* fs.attempt('stat', lock);
    if (stats && Math.abs(Date.now() - stats.mtimeMs) > STALE_MS) yield* fs.attempt('unlink', lock);
  }
  throw Object.assign(new Error(`Nothing was written, since ${lock} stays in the way. Remove it`), { code: 'EBUSY' });
}

export function* whileLocked(path: string | URL, signal: AbortSignal | undefined, action: Steps): Steps {
  const fs = new FileSystem(false);
  const file = yield* followLinks(fs, path);
  const lock = `${dirname(file)}${sep}.${basename(file).slice(-NAME_LENGTH)}.pyjson-lock`;
  const isHeld = yield* acquire(fs, lock, signal);
  try {
    yield* action;
  } finally {
    if (isHeld) yield* fs.attempt('unlink', lock);
  }
}
