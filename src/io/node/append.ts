// Adds lines to a file that others may be adding to. Nothing is ever taken back: between a look at the file and
// cutting or removing it, another process could add a line, and Node has no file locks.
import { constants } from 'node:fs';
import { dirname } from 'node:path';
import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { DETECTION_BYTES, detectCharset } from '../../decode/charset/charsets.js';
import { isGzip } from '../../decode/input.js';
import { concat, NO_BYTES } from '../../stream/utf8.js';
import type { Steps } from '../steps.js';
import { READ_BYTES, type Sink } from '../types.js';
import { gunzipReader } from './compression/gunzip.js';
import { gzipped, lastGzippedByte, TAIL_BYTES } from './compression/gzip.js';
import { FileSystem } from './file-system.js';

/** A last line that still lacks its newline after this long is not one that another writer is busy with. */
const SETTLE_MS = 50;

/** Refuses a file that the new lines would corrupt. Returns the length of its byte-order mark. */
function* checkHead(fs: FileSystem, fd: number, path: string, gzips: boolean): Steps<number> {
  const head = yield* fs.readAt(fd, 0, DETECTION_BYTES);
  const [charset, markLength] = detectCharset(head, undefined);
  const kind = isGzip(head) ? 'gzip' : charset.name;
  if (head.length === 0 || kind === (gzips ? 'gzip' : 'utf-8')) return markLength;
  const advice = gzips || kind === 'gzip' ? '. Only a name that ends in .gz is written as gzip.' : '';
  throw new TypeError(`Cannot append ${gzips ? 'gzip' : 'UTF-8 lines'} to ${path}, which is ${kind}${advice}`);
}

/**
 * Whether the text in a gzip file lacks its last newline. Unless we wrote its end, only decompressing all of it tells.
 * That also refuses an archive that is cut off, after which no line could be read.
 */
function* gzippedLacksNewline(fs: FileSystem, fd: number, path: string): Steps<boolean> {
  const { size } = yield* fs.call('fstat', fd);
  if (size === 0) return false;
  const known = lastGzippedByte(yield* fs.readAt(fd, Math.max(0, size - TAIL_BYTES), Math.min(size, TAIL_BYTES)));
  if (known !== undefined) return known !== Char.Newline;
  // If the file is still growing, another writer is in the middle of a batch, and has added any missing newline.
  yield* fs.pause(SETTLE_MS);
  if ((yield* fs.call('fstat', fd)).size !== size) return false;
  let position = 0;
  const reader = gunzipReader({
    *read() {
      const bytes = yield* fs.readAt(fd, position, Math.min(READ_BYTES, size - position));
      position += bytes.length;
      return bytes.length > 0 ? bytes : undefined;
    },
    *close() {},
  });
  try {
    let last: number = Char.Newline;
    for (let chunk = yield* reader.read(); chunk; chunk = yield* reader.read()) last = chunk[chunk.length - 1];
    if (reader.isPadded) throw new TypeError(`Cannot append to ${path}: gzip would not read past its padding of zeros`);
    return last !== Char.Newline;
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    throw new TypeError(`Cannot append to ${path}: ${error.msg}`, { cause: error });
  } finally {
    yield* reader.close();
  }
}

/** Adds the newline that the last line lacks, if it does. */
function* endLastLine(fs: FileSystem, fd: number, markLength: number): Steps {
  const { size } = yield* fs.call('fstat', fd);
  if (size <= markLength) return;
  const [last = Char.Newline] = yield* fs.readAt(fd, size - 1, 1);
  if (last === Char.Newline) return;
  // A file grows page by page during a write, so this may be the middle of another writer's batch.
  yield* fs.pause(SETTLE_MS);
  // With no wait between the look and the write, two calls in this process cannot both add the newline.
  const blocking = new FileSystem(true);
  if ((yield* blocking.call('fstat', fd)).size === size) yield* blocking.writeAll(fd, Uint8Array.of(Char.Newline));
}

function* canCreate(fs: FileSystem, path: string): Steps<boolean> {
  // Deno would stop to ask for a further permission.
  if ('Deno' in globalThis) return false;
  try {
    yield* fs.call('access', dirname(path), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Each write is one system call, which the system puts at the end in one piece. With `gzips` it is a gzip member. */
export function* appendingSink(fs: FileSystem, path: string, exists: boolean, gzips: boolean): Steps<Sink> {
  let fd: number | undefined;
  let markLength = 0;
  let prefix: Uint8Array = NO_BYTES;
  let isFirst = true;
  function* open(): Steps<number> {
    const opened = yield* fs.call('open', path, 'a+');
    try {
      markLength = yield* checkHead(fs, opened, path, gzips);
      if (gzips && (yield* gzippedLacksNewline(fs, opened, path))) prefix = Uint8Array.of(Char.Newline);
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
      if (isFirst && !gzips) yield* endLastLine(fs, fd, markLength);
      const batch = gzips ? yield* gzipped(isFirst ? concat(prefix, bytes) : bytes) : bytes;
      isFirst = false;
      yield* fs.writeAll(fd, batch);
    },
    *close(succeeded) {
      if (succeeded) fd ??= yield* open();
      if (fd === undefined) return;
      try {
        // An empty file is no archive.
        if (succeeded && gzips && (yield* fs.call('fstat', fd)).size === 0)
          yield* fs.writeAll(fd, yield* gzipped(NO_BYTES));
        if (succeeded) yield* fs.call('fsync', fd);
      } finally {
        yield* fs.call('close', fd);
      }
    },
  };
}
