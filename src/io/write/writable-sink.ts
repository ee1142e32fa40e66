// Writes to a Node stream, or to one of the many things that only look like one.
import type { Writable } from 'node:stream';
import { utf8Decoder } from '../../core/strings.js';
import { waitUnlessAborted } from '../steps.js';
import { has } from '../type-guards.js';
import type { Sink } from '../types.js';

/** A `Writable` of streamx has no `pipe`. */
export const isNodeStream = (target: unknown): target is Writable =>
  has(target, 'on') && (has(target, 'pipe') || '_writableState' in (target as object));

/** Whether `write` can be relied on to call back. That of streamx, and of streams older than Node's, takes no callback. */
function callsBack(stream: Writable): boolean {
  // Middleware, such as Express's compression, replaces a response's `write` with one that never does.
  if (has(stream, 'writeHead')) return false;
  const { length } = stream.write;
  // A wrapper that passes on `...arguments` has a length of 0.
  return length > 2 || (length !== 1 && stream.writableLength !== undefined);
}

/** Whether the target is closed, so that a write would never call back. An HTTP/2 response has no such state of its own, but its `stream` has. */
function isGone(stream: Writable): boolean {
  const inner = has(stream, 'writeHead') ? (stream as { stream?: Writable }).stream : undefined;
  return Boolean(stream.destroyed || stream.errored || inner?.destroyed || inner?.writableEnded);
}

/**
 * Waits for each write's callback. That honours back-pressure, and no error arrives after the call is over.
 * Without a callback it waits as `pipe` does, for 'drain'.
 */
export function nodeSink(stream: Writable, signal: AbortSignal | undefined): Sink {
  /** Stored, since a stream may fail between two writes, and emits the error only once. */
  let failure: unknown;
  let pending: { resolve(): void; reject(error: unknown): void } | undefined;
  const onError = (error: unknown): void => {
    failure ??= error;
    pending?.reject(failure);
  };
  const onClose = (): void => onError(stream.errored ?? new Error('The target closed before everything was written'));
  const onDrain = (): void => pending?.resolve();
  const hasCallback = callsBack(stream);
  const takesText = stream.writableObjectMode || !has(stream, 'pipe');
  stream.on('error', onError);
  stream.on('close', onClose);
  if (!hasCallback) stream.on('drain', onDrain);

  const send = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      pending = { resolve, reject };
      if (failure || isGone(stream)) return onClose();
      const chunk = takesText ? utf8Decoder.decode(bytes) : bytes.slice();
      if (hasCallback) stream.write(chunk, (error) => (error ? onError(error) : resolve()));
      else if (stream.write(chunk) !== false) resolve();
    });
  return {
    write: (bytes) => waitUnlessAborted(send(bytes), signal),
    // biome-ignore lint/correctness/useYield: it has nothing to wait for
    *close() {
      stream.off('close', onClose);
      stream.off('drain', onDrain);
      // A broken stream may still emit the error that the caller is given, and without a listener that would end the
      // process.
      if (!failure) stream.off('error', onError);
    },
  };
}
