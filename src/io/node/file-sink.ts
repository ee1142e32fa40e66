// Chooses how a path is written.
import type { Stats } from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Compression, compressionNamed, compressionOf, MAGIC_BYTES } from '../compression.js';
import type { Steps } from '../steps.js';
import type { Sink, WriteMode } from '../types.js';
import { appendingSink } from './append.js';
import { compressorFor } from './compression/compress.js';
import { openForWriting } from './descriptor.js';
import { FileSystem, hasCode } from './file-system.js';
import { replacingSink } from './replace.js';

const MAX_LINKS = 40;
/** Paths of files that are already open. Replacing such a file would disconnect the process that has it open. */
const DESCRIPTOR = /^\/(dev\/(fd\/|std(out|err)$)|proc\/\w+\/fd\/)/;

/** The file that a path leads to, which need not exist yet. Paths are not normalised: `..` after a link is the system's job. */
export function* followLinks(fs: FileSystem, start: string | URL): Steps<string> {
  let path = typeof start === 'string' ? start : fileURLToPath(start);
  for (let links = 0; links < MAX_LINKS && !DESCRIPTOR.test(path); links++) {
    const target = yield* fs.attempt('readlink', path);
    if (target === undefined) break;
    path = isAbsolute(target) ? target : dirname(path) + sep + target;
  }
  return path;
}

function* directSink(
  fs: FileSystem,
  path: string,
  stats: Stats | undefined,
  signal: AbortSignal | undefined,
): Steps<Sink> {
  const file = yield* openForWriting(fs, path, stats, signal);
  return { write: (bytes) => file.write(bytes), close: () => file.close() };
}

function* compressionOfFile(fs: FileSystem, path: string): Steps<Compression | undefined> {
  const fd = yield* fs.call('open', path, 'r');
  try {
    return compressionOf(yield* fs.readAt(fd, 0, MAGIC_BYTES));
  } finally {
    yield* fs.call('close', fd);
  }
}

export function* writeFile(target: string | URL, isSync: boolean, mode: WriteMode, signal?: AbortSignal): Steps<Sink> {
  const fs = new FileSystem(isSync);
  const path = yield* followLinks(fs, target);
  let old: Stats | undefined;
  try {
    old = yield* fs.call('stat', path);
  } catch (error) {
    if (!hasCode(error, 'ENOENT') || path === '') throw error;
  }
  const isDirect = DESCRIPTOR.test(path) || (old && !old.isFile());
  const format = mode === 'rewrite' && old && !isDirect ? yield* compressionOfFile(fs, path) : compressionNamed(target);
  const compressor = format && compressorFor(format, target);
  if (mode === 'append' && !isDirect) return yield* appendingSink(fs, path, old !== undefined, compressor);
  const sink = yield* isDirect ? directSink(fs, path, old, signal) : replacingSink(fs, path, old);
  return compressor?.sink(sink, isSync) ?? sink;
}
