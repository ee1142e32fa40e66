import { ignore, runAsync, type Steps, wait } from '../steps.js';
import type { Reader } from '../types.js';

interface OpenFile {
  read(buffer: Uint8Array): Steps<number>;
  close(): Steps;
}

/** Each read is a round trip to the thread pool, and smaller ones measure slower. */
const AHEAD_BYTES = 1 << 20;

/** Reads a large regular file one chunk ahead, so that the disk and the thread pool work while a chunk is parsed. */
export function readAhead(file: OpenFile, size: number): Reader {
  const buffers = [0, 1].map(() => new Uint8Array(Math.min(size, AHEAD_BYTES)));
  let pending: Promise<number> | undefined;

  function start(): Promise<number> {
    const reading = runAsync(file.read(buffers[0]));
    // A failure is reported when its chunk is asked for, if it ever is.
    reading.catch(ignore);
    return reading;
  }

  return {
    size,
    *read() {
      const count = yield* wait(pending ?? start());
      if (count === 0) return undefined;
      const chunk = buffers[0].subarray(0, count);
      buffers.reverse();
      pending = start();
      return chunk;
    },
    *close() {
      yield* wait(pending?.catch(ignore));
      yield* file.close();
    },
  };
}
