// What `#platform` resolves to on Node, Bun and Deno.
import { isUtf8 } from 'node:buffer';
import { readAhead } from '../read/read-ahead.js';
import type { Steps } from '../steps.js';
import { type Platform, READ_BYTES, type Reader, type Seekable } from '../types.js';
import { decompress } from './compression/decompress.js';
import { openForReading } from './descriptor.js';
import { writeFile } from './file-sink.js';
import { FileSystem } from './file-system.js';

function* readFile(path: string | URL, isSync: boolean, signal?: AbortSignal): Steps<Reader> {
  const fs = new FileSystem(isSync);
  const stats = yield* fs.call('stat', path);
  const file = yield* openForReading(fs, path, stats, signal);
  // Files under /proc claim to be empty.
  const size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
  if (size && size > READ_BYTES && !isSync) return readAhead(file, size);
  const buffer = new Uint8Array(Math.min(size ?? READ_BYTES, READ_BYTES));
  return {
    size,
    *read(target) {
      const into = target?.length ? target.subarray(0, READ_BYTES) : buffer;
      const count = yield* file.read(into);
      return count > 0 ? into.subarray(0, count) : undefined;
    },
    close: () => file.close(),
  };
}

function* openSeekable(path: string | URL): Steps<Seekable | undefined> {
  const fs = new FileSystem(false);
  // Opening a FIFO would wait for a writer.
  const stats = yield* fs.call('stat', path);
  if (!stats.isFile()) return undefined;
  const fd = yield* fs.call('open', path, 'r');
  return {
    size: stats.size,
    read: (buffer, position) => fs.call('read', fd, buffer, 0, buffer.length, position),
    close: () => fs.call('close', fd),
  };
}

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

function wasRead(stream: object): boolean {
  const { Readable } = process.getBuiltinModule('node:stream');
  return Readable.isDisturbed?.(stream as never) === true;
}

export const platform: Platform = { isUtf8, readFile, openSeekable, decompress, wasRead, writeFile, nextTurn };

// Not a member of `platform`, so that it is only in the bundles that use it.
export { whileLocked } from './lock.js';
