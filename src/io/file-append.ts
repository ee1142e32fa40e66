// Adds lines to a file that others may be adding to. Nothing is ever taken back: between a look at the file and
// cutting or removing it, another process could add a line, and Node has no file locks.
import { constants } from 'node:fs';
import { dirname } from 'node:path';
import { Char } from '../core/chars.js';
import { DETECTION_BYTES, detectCharset } from '../decode/charsets.js';
import { isGzip } from '../decode/input.js';
import { FileSystem } from './file-system.js';
import type { Steps } from './steps.js';
import type { Sink } from './types.js';

/** How long a last line without its newline must stay so, to count as left that way. */
const SETTLE_MS = 50;

/** Refuses a file that UTF-8 lines would spoil. Returns the length of its byte-order mark. */
function* checkHead(fs: FileSystem, fd: number, path: string): Steps<number> {
  const buffer = new Uint8Array(DETECTION_BYTES);
  const head = buffer.subarray(0, yield* fs.call('read', fd, buffer, 0, buffer.length, 0));
  const [charset, markLength] = detectCharset(head, undefined);
  const kind = isGzip(head) ? 'gzip' : charset.name;
  if (kind !== 'utf-8') throw new TypeError(`Cannot append UTF-8 lines to ${path}, which is ${kind}`);
  return markLength;
}

/** Adds the newline that the last line lacks, if it does. */
function* endLastLine(fs: FileSystem, fd: number, markLength: number): Steps {
  const { size } = yield* fs.call('fstat', fd);
  if (size <= markLength) return;
  const last = Uint8Array.of(Char.Newline);
  yield* fs.call('read', fd, last, 0, 1, size - 1);
  if (last[0] === Char.Newline) return;
  // A file grows page by page during a write, so this may be the middle of another writer's batch.
  yield* fs.pause(SETTLE_MS);
  // With no wait between the look and the write, two calls in this process cannot both add the newline.
  const blocking = new FileSystem(true);
  if ((yield* blocking.call('fstat', fd)).size === size) yield* blocking.writeAll(fd, Uint8Array.of(Char.Newline));
}

function* canCreate(fs: FileSystem, path: string): Steps<boolean> {
  try {
    yield* fs.call('access', dirname(path), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Each write is one system call, which the system puts at the end in one piece. */
export function* appending(fs: FileSystem, path: string, exists: boolean): Steps<Sink> {
  let fd: number | undefined;
  let markLength = 0;
  let isFirst = true;
  function* open(): Steps<number> {
    const opened = yield* fs.call('open', path, 'a+');
    try {
      markLength = yield* checkHead(fs, opened, path);
      return opened;
    } catch (error) {
      yield* fs.attempt('close', opened);
      throw error;
    }
  }
  // A refusal comes before any value is taken. But a new file waits for its first line, so a failure leaves none.
  if (exists || !(yield* canCreate(fs, path))) fd = yield* open();
  return {
    *write(bytes) {
      fd ??= yield* open();
      if (isFirst) yield* endLastLine(fs, fd, markLength);
      isFirst = false;
      yield* fs.writeAll(fd, bytes);
    },
    *close(succeeded) {
      if (succeeded) fd ??= yield* open();
      if (fd === undefined) return;
      try {
        if (succeeded) yield* fs.call('fsync', fd);
      } finally {
        yield* fs.call('close', fd);
      }
    },
  };
}
