import type { Writable } from 'node:stream';
import { platform } from '#platform';
import { utf8Decoder } from '../core/strings.js';
import { typeName } from '../core/values.js';
import { has, isFileHandle, isPath } from './shapes.js';
import { needsAsync, type Steps, waitUnlessAborted } from './steps.js';
import type { FileHandle, Sink, WebWritable } from './types.js';

function handleSink(handle: FileHandle, signal: AbortSignal | undefined): Sink {
  return {
    *write(bytes) {
      for (let done = 0; done < bytes.length; ) {
        done += (yield* waitUnlessAborted(handle.write(bytes.subarray(done)), signal)).bytesWritten;
      }
    },
    *close() {},
  };
}

function webSink(stream: WebWritable, signal: AbortSignal | undefined): Sink {
  const lock = stream.getWriter();
  return {
    write: (bytes) => waitUnlessAborted(lock.write(bytes.slice() as never), signal),
    // biome-ignore lint/correctness/useYield: it has nothing to wait for
    *close() {
      lock.releaseLock();
    },
  };
}

/** Waits for each write's callback. That honours back-pressure, and no error arrives after the call is over. */
function nodeSink(stream: Writable, signal: AbortSignal | undefined): Sink {
  let reject: (error: unknown) => void = () => {};
  const onError = (error: unknown): void => reject(error);
  const onClose = (): void => reject(stream.errored ?? new Error('The target closed before everything was written'));
  stream.on('error', onError).on('close', onClose);
  let drained = (): void => {};
  const onDrain = (): void => drained();
  stream.on('drain', onDrain);
  let isBroken = false;
  const send = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, fail) => {
      reject = (error) => {
        isBroken = true;
        fail(error);
      };
      if (stream.destroyed) return onClose();
      const chunk = stream.writableObjectMode ? utf8Decoder.decode(bytes) : bytes.slice();
      // Middleware, such as Express's compression, replaces a response's `write` with one that never calls back.
      if (!has(stream, 'writeHead')) stream.write(chunk, (error) => (error ? reject(error) : resolve()));
      else if (stream.write(chunk)) resolve();
      else drained = resolve;
    });
  return {
    write: (bytes) => waitUnlessAborted(send(bytes), signal),
    // biome-ignore lint/correctness/useYield: it has nothing to wait for
    *close() {
      stream.off('close', onClose).off('drain', onDrain);
      // A broken stream has yet to emit the error that the caller is given here, and unheard it would end the process.
      if (!isBroken) stream.off('error', onError);
    },
  };
}

function textSink(target: { write(chunk: string): unknown }, signal: AbortSignal | undefined): Sink {
  return {
    *write(bytes) {
      yield* waitUnlessAborted(target.write(utf8Decoder.decode(bytes)), signal);
    },
    *close() {},
  };
}

export function* openSink(
  target: unknown,
  isSync: boolean,
  signal: AbortSignal | undefined,
  append = false,
): Steps<Sink> {
  signal?.throwIfAborted();
  if (isPath(target)) return yield* platform.writeFile(target, isSync, append);
  if (append) throw new TypeError('Option append needs a path. Open other targets for appending yourself.');
  if (isFileHandle(target) || has(target, 'getWriter')) {
    if (isSync) throw needsAsync('dump');
    return isFileHandle(target) ? handleSink(target, signal) : webSink(target as WebWritable, signal);
  }
  if (!has(target, 'write')) {
    const expected = 'a path, a stream or an object with write()';
    throw new TypeError(
      `The value comes first and the target second. A target must be ${expected}, not ${typeName(target)}`,
    );
  }
  const isStream = !isSync && has(target, 'pipe') && has(target, 'on');
  return isStream
    ? nodeSink(target as Writable, signal)
    : textSink(target as { write(chunk: string): unknown }, signal);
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
