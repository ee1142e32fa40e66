import { openSync, unlinkSync } from 'node:fs';
import { sep } from 'node:path';
import type { Steps } from '../steps.js';
import type { FileSystem } from './file-system.js';

const existing = new Set<string>();

export const temporaryPath = (folder: string): string =>
  `${folder}${sep}.pyjson-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;

function removeAll(): void {
  for (const path of existing) {
    try {
      unlinkSync(path);
    } catch {}
  }
}

/** A new file, open for writing, that does not outlive `process.exit` or an uncaught error. */
export class TemporaryFile {
  readonly path: string;
  readonly fd: number;
  private isOpen = true;

  constructor(
    private readonly fs: FileSystem,
    folder: string,
    mode: number,
  ) {
    this.path = temporaryPath(folder);
    // Created in the thread pool, it could appear just after the exit handler had tried to remove it.
    this.fd = openSync(this.path, 'wx', mode);
    if (existing.size === 0) process.on('exit', removeAll);
    existing.add(this.path);
  }

  *close(): Steps {
    if (!this.isOpen) return;
    this.isOpen = false;
    yield* this.fs.call('close', this.fd);
  }

  *rename(to: string): Steps {
    yield* this.close();
    yield* this.fs.call('rename', this.path, to);
    this.forget();
  }

  /** Removes it, unless it has been renamed. */
  *discard(): Steps {
    if (this.isOpen) yield* this.fs.attempt('close', this.fd);
    if (existing.has(this.path)) yield* this.fs.attempt('unlink', this.path);
    this.forget();
  }

  private forget(): void {
    existing.delete(this.path);
    if (existing.size === 0) process.off('exit', removeAll);
  }
}
