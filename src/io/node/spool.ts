// Keeps output until it is complete. Nothing of it outlives the process, however that ends, so a signal needs no
// handler meanwhile. A handler could not run anyway while the writer never waits.
import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { ByteBuffer } from '../../core/byte-buffer.js';
import { wholeCharacters } from '../../stream/utf8.js';
import type { Steps } from '../steps.js';
import type { Sink } from '../types.js';
import { FileSystem } from './file-system.js';
import { temporaryPath } from './temporary-file.js';

const MEMORY_BYTES = 1 << 22;

/** A file that has no name. */
function openAnonymous(folder: string): number {
  const path = temporaryPath(folder);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

/** Its writes block. */
export class Spool implements Sink {
  private readonly held = new ByteBuffer();
  private fd: number | undefined;

  /** Large output is kept in `folder`, if that can be written: the system's temporary folder may be small, or memory. */
  constructor(private readonly folder: string) {}

  *write(bytes: Uint8Array): Steps {
    this.held.append(bytes);
    if (this.held.length < MEMORY_BYTES) return;
    try {
      this.fd ??= openAnonymous(this.folder);
    } catch {
      this.fd = openAnonymous(tmpdir());
    }
    yield* new FileSystem(true).writeAll(this.fd, this.held.takeBytes());
  }

  /** Writes all that it has been given to `sink`. */
  *copyTo(sink: Sink): Steps {
    const { fd, held } = this;
    const buffer = new Uint8Array(fd === undefined ? 0 : MEMORY_BYTES);
    for (let at = 0, count = 1; fd !== undefined && count > 0; at += count) {
      const read = readSync(fd, buffer, 0, buffer.length, at);
      // What is not UTF-8 may end in what looks like a part of a character.
      count = wholeCharacters(buffer, read) || read;
      if (count > 0) yield* sink.write(buffer.subarray(0, count));
    }
    if (held.length > 0) yield* sink.write(held.takeBytes());
  }

  // biome-ignore lint/correctness/useYield: it has nothing to wait for
  *close(): Steps {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}
