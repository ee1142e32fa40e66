// There is one walker, which is created once a program has written enough to outweigh the cost of compiling its kernel.

import { fastPaths } from '../../core/fast-paths.js';
import type { Layout } from '../layout.js';
import { createWalker, type Walker } from './walker.js';

const WORTHWHILE_BYTES = 1 << 15;

let bytesWritten = 0;
/** Undefined too while it is in use, so that a hook which writes JSON itself leaves its buffer alone. */
let idle: Walker | undefined;

/** Counts what was written without the kernel. */
export function noteWritten(bytes: number): void {
  if (bytesWritten >= WORTHWHILE_BYTES) return;
  bytesWritten += bytes;
  if (bytesWritten >= WORTHWHILE_BYTES) idle = createWalker();
}

/** With `maySkip`, there is none where `Walker.skipsNextValue` says so. */
export function borrowWalker(layout: Layout, maySkip: boolean): Walker | undefined {
  if (maySkip && idle?.skipsNextValue()) return undefined;
  if (!fastPaths.enabled || !fastPaths.kernel || !idle?.tape.useLayout(layout)) return undefined;
  const walker = idle;
  idle = undefined;
  return walker;
}

/** Call this after `borrowWalker`, even if that gave none, with the number of bytes written since. */
export function returnWalker(walker: Walker | undefined, bytes: number): void {
  if (walker) idle = walker;
  else noteWritten(bytes);
}
