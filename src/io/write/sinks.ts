// Buffering and closing, for any sink.
import { ByteBuffer } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { type Steps, wait } from '../steps.js';
import type { Sink } from '../types.js';

/**
 * Ends each write to a sink at the end of a line, so that another writer's lines cannot interleave with one, and a
 * failure leaves none half written. A line is buffered up to `maxBytes`.
 */
export function lineBufferedSink(sink: Sink, maxBytes: number): Sink {
  const held = new ByteBuffer();
  return {
    *write(bytes) {
      const end = held.length + bytes.length > maxBytes ? bytes.length : bytes.lastIndexOf(Char.Newline) + 1;
      held.append(bytes.subarray(0, end));
      if (end > 0) yield* sink.write(held.takeBytes());
      held.append(bytes.subarray(end));
    },
    close: (succeeded) => sink.close(succeeded),
  };
}

/** Keeps everything in memory, and hands it to `write` at the end, unless the writing has failed. */
export function bufferedSink(write: (bytes: Uint8Array) => Steps): Sink {
  const held = new ByteBuffer();
  return {
    write: (bytes) => wait(held.append(bytes)),
    *close(succeeded) {
      if (succeeded) yield* write(held.takeBytes());
    },
  };
}

/** Runs `write` and closes the sink. After a failure, that error is the one reported. */
export function* withSink(sink: Sink, write: Steps): Steps {
  try {
    yield* write;
  } catch (error) {
    try {
      yield* sink.close(false);
    } catch {}
    throw error;
  }
  yield* sink.close(true);
}
