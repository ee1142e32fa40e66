// A sink for each kind of target.
import { platform } from '#platform';
import { utf8Decoder } from '../../core/strings.js';
import { typeName } from '../../core/values.js';
import { needsAsync, type Steps, waitUnlessAborted } from '../steps.js';
import { has, isBunFile, isFileHandle, isNamedBlob, isPath } from '../type-guards.js';
import type { FileHandle, Sink, WebWritable, WriteMode } from '../types.js';
import { bufferedSink } from './sinks.js';
import { isNodeStream, nodeSink } from './writable-sink.js';

type TextTarget = { write(chunk: string): unknown };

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

function textSink(target: TextTarget, signal: AbortSignal | undefined): Sink {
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
  mode: WriteMode = 'replace',
): Steps<Sink> {
  signal?.throwIfAborted();
  const path = isBunFile(target) ? target.name : target;
  if (isPath(path)) return yield* platform.writeFile(path, isSync, mode, signal);
  if (mode === 'append') throw new TypeError('Option append needs a path. Open other targets for appending yourself.');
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
  if (!isSync && isNodeStream(target)) return nodeSink(target, signal);
  const sink = textSink(target as TextTarget, signal);
  return isNamedBlob(target) ? bufferedSink(sink.write) : sink;
}
