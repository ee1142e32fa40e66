import { hasCode } from './file-system.js';

const MAX_PAUSE_MS = 20;

/** Repeats a blocking read or write while it finds a pipe busy, which another process may have made non-blocking. */
export function untilReady(transfer: () => number): number {
  for (let tries = 1; ; tries++) {
    try {
      return transfer();
    } catch (error) {
      if (!hasCode(error, 'EAGAIN')) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.min(tries / 10, MAX_PAUSE_MS));
  }
}
