// Appends lines to a file that other processes may append to. Nothing is ever rolled back: between checking the file
// and truncating or removing it, another process could add a line, and Node has no file locks.
import { constants } from 'node:fs';
import { dirname } from 'node:path';
import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { DETECTION_BYTES, detectCharset } from '../../decode/charset/charsets.js';
import { concat, NO_BYTES } from '../../stream/utf8.js';
import { type Compression, compressionOf } from '../compression.js';
import type { Steps } from '../steps.js';
import { READ_BYTES, type Sink } from '../types.js';
import type { Compressor } from './compression/compress.js';
import { streamingReader } from './compression/decompress.js';
import { FileSystem } from './file-system.js';

/** If the last line still lacks its newline after this long, no other writer is in the middle of it. */
const SETTLE_MS = 50;

/** Refuses a file that the new lines would corrupt. Returns the length of its byte-order mark. */
function* checkHead(fs: FileSystem, fd: number, path: string, format: Compression | undefined): Steps<number> {
  const head = yield* fs.readAt(fd, 0, DETECTION_BYTES);
  const [charset, markLength] = detectCharset(head, undefined);
  const found = compressionOf(head);
  const kind = (found ?? charset).name;
  if (head.length === 0 || kind === (format?.name ?? 'utf-8')) return markLength;
  const advice = format || found ? '. The suffix of the name, such as .gz, says how it is written.' : '';
  throw new TypeError(`Cannot append ${format?.name ?? 'UTF-8 lines'} to ${path}, which is ${kind}${advice}`);
}

/** The last byte of the text in an archive, if that ends as our batches do. */
function* markedLastByte(fs: FileSystem, fd: number, size: number, compressor: Compressor): Steps<number | undefined> {
  const { lastByteMark, trailerBytes } = compressor;
  const start = size - trailerBytes - 1 - lastByteMark.length;
  const tail = start < 0 ? NO_BYTES : yield* fs.readAt(fd, start, lastByteMark.length + 1);
  return lastByteMark.every((byte, i) => tail[i] === byte) ? tail[lastByteMark.length] : undefined;
}

/**
 * Whether the text in an archive lacks its last newline. Unless we wrote its end, that takes decompressing all of it.
 * This also refuses a truncated archive, after which no line could be read.
 */
function* archiveLacksNewline(fs: FileSystem, fd: number, path: string, compressor: Compressor): Steps<boolean> {
  const { size } = yield* fs.call('fstat', fd);
  if (size === 0) return false;
  const known = yield* markedLastByte(fs, fd, size, compressor);
  if (known !== undefined) return known !== Char.Newline;
  // If the file is still growing, another writer is in the middle of a batch, and has added any missing newline.
  yield* fs.pause(SETTLE_MS);
  if ((yield* fs.call('fstat', fd)).size !== size) return false;
  let position = 0;
  function* read(): Steps<Uint8Array | undefined> {
    const bytes = yield* fs.readAt(fd, position, Math.min(READ_BYTES, size - position));
    position += bytes.length;
    return bytes.length > 0 ? bytes : undefined;
  }
  const reader = streamingReader({ read, *close() {} }, compressor.format);
  try {
    let last: number = Char.Newline;
    for (let chunk = yield* reader.read(); chunk; chunk = yield* reader.read())
      last = (chunk as Uint8Array).at(-1) ?? last;
    if (reader.input.isPadded)
      throw new TypeError(`Cannot append to ${path}: gzip would not read past its padding of zeros`);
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
  // The check and the write are synchronous, so two calls in this process cannot both add the newline.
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

/** Each write is one system call, which appends atomically. In an archive it is a member or a frame. */
export function* appendingSink(fs: FileSystem, path: string, exists: boolean, compressor?: Compressor): Steps<Sink> {
  let fd: number | undefined;
  let markLength = 0;
  let prefix: Uint8Array = NO_BYTES;
  let isFirst = true;
  function* open(): Steps<number> {
    const opened = yield* fs.call('open', path, 'a+');
    try {
      markLength = yield* checkHead(fs, opened, path, compressor?.format);
      if (compressor && (yield* archiveLacksNewline(fs, opened, path, compressor)))
        prefix = Uint8Array.of(Char.Newline);
      return opened;
    } catch (error) {
      yield* fs.attempt('close', opened);
      throw error;
    }
  }
  // The file is checked before any value is consumed. A new file is created with its first line, so a failure leaves
  // none.
  if (exists || !(yield* canCreate(fs, path))) fd = yield* open();
  return {
    *write(bytes) {
      fd ??= yield* open();
      if (isFirst && !compressor) yield* endLastLine(fs, fd, markLength);
      const batch = compressor ? yield* compressor.batch(isFirst ? concat(prefix, bytes) : bytes) : bytes;
      isFirst = false;
      yield* fs.writeAll(fd, batch);
    },
    *close(succeeded) {
      if (succeeded) fd ??= yield* open();
      if (fd === undefined) return;
      try {
        // An empty file is no archive.
        if (succeeded && compressor && (yield* fs.call('fstat', fd)).size === 0)
          yield* fs.writeAll(fd, yield* compressor.batch(NO_BYTES));
        if (succeeded) yield* fs.sync(fd);
      } finally {
        yield* fs.call('close', fd);
      }
    },
  };
}
