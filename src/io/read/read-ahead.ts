import { ignore, runAsync, type Steps, wait } from '../steps.js';
import type { Reader } from '../types.js';

interface OpenFile {
  read(buffer: Uint8Array): Steps<number>;
  close(): Steps;
}

/** Each read is a round trip to the thread pool, and smaller ones measure slower. */
const AHEAD_BYTES = 1 << 20;
/** Between two reads into a target, the caller reports progress and looks at its signal. */
const DIRECT_BYTES = 1 << 22;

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
    *read(target) {
      // A caller with a target collects the file before it parses any, so there is nothing to overlap with.
      if (target?.length && !pending) {
        const count = yield* file.read(target.subarray(0, DIRECT_BYTES));
        return count > 0 ? target.subarray(0, count) : undefined;
      }
      const count = yield* wait(pending ?? start());
      if (count === 0) return undefined;
      const chunk = buffers[0].subarray(0, count);
      buffers.reverse();
      pending = target ? undefined : start();
      return chunk;
    },
    *close() {
      yield* wait(pending?.catch(ignore));
      yield* file.close();
    },
  };
}
