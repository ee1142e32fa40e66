// A reader for each kind of source.
import type { Duplex } from 'node:stream';
import { platform } from '#platform';
import { asBytes, isThenable, typeName } from '../../core/values.js';
import { ignore, needsAsync, runAsync, type Steps, waitUnlessAborted } from '../steps.js';
import { has, isFileHandle, isPath } from '../type-guards.js';
import { type FileHandle, READ_BYTES, type Reader, type WebReadable } from '../types.js';
import { drain, drainNodeRequest, drainSocket, isHalfOpenSocket, isNodeRequest } from './request-body.js';

const alreadyRead = (): TypeError =>
  new TypeError(
    'This body or stream has already been read. In a server, a parser such as express.json() may have run first.',
  );

const JSON_TEXT = /^\s*(?:[{["](?!.*\.[a-z]\w*$)|(?:-?\d[\d.eE+-]*|true|false|null)\s*$)/;

function* pathReader(path: string | URL, isSync: boolean, signal: AbortSignal | undefined): Steps<Reader> {
  try {
    return yield* platform.readFile(path, isSync, signal);
  } catch (error) {
    const { code, errno, syscall } = Object(error) as NodeJS.ErrnoException;
    const exists = code === 'EACCES' || code === 'EPERM';
    if (signal?.aborted || exists || typeof path !== 'string' || !JSON_TEXT.test(path)) throw error;
    // It may be a path all the same, such as 2024-01-31, and the caller may be testing for ENOENT.
    throw Object.assign(
      new TypeError('This string is taken as a file path, but looks like JSON text. To read text, use loads.'),
      code && { code, errno, syscall, path },
    );
  }
}

/** For a source that gives everything at once. */
function wholeReader(get: () => unknown, signal: AbortSignal | undefined): Reader {
  let isRead = false;
  return {
    *read() {
      if (isRead) return undefined;
      isRead = true;
      return (yield* waitUnlessAborted(get(), signal)) ?? null;
    },
    *close() {},
  };
}

function handleReader(handle: FileHandle, signal: AbortSignal | undefined): Reader {
  const buffer = new Uint8Array(READ_BYTES);
  return {
    *read() {
      const { bytesRead } = yield* waitUnlessAborted(handle.read(buffer, 0, buffer.length, null), signal);
      return bytesRead > 0 ? buffer.subarray(0, bytesRead) : undefined;
    },
    *close() {},
  };
}

type Result = { done?: boolean; value?: unknown };

/** `release` runs only if the reading stops before the end. `wasRead` says that someone has read from it before. */
function pullReader(
  pull: () => Result | Promise<Result>,
  release: () => unknown,
  wasRead: boolean,
  signal: AbortSignal | undefined,
): Reader {
  let isOver = false;
  let isFirst = true;
  return {
    *read() {
      const { done, value } = yield* waitUnlessAborted(pull(), signal);
      isOver = done === true;
      // To take the start of a stream and pass on the rest is fine. With nothing left, it is a mistake.
      if (done && isFirst && wasRead) throw alreadyRead();
      isFirst = false;
      return done ? undefined : (value ?? null);
    },
    *close() {
      if (isOver) return;
      // After an abort a read may still be pending, and a generator's clean-up would queue behind it.
      yield* waitUnlessAborted(release(), signal);
    },
  };
}

/** `request` is given if the stream is its body. */
function webReader(stream: WebReadable, signal: AbortSignal | undefined, request?: Request): Reader {
  if ((stream as ReadableStream).locked) throw alreadyRead();
  const wasRead = platform.wasRead(stream);
  const lock = stream.getReader();
  let isDraining = false;
  // Not waited for: cancelling one branch of a tee, such as a cloned Response, ends only with the other.
  const cancel = (): void => void lock.cancel().catch(ignore);
  const drainBody = (): void => {
    isDraining = true;
    drain(() => lock.read(), request?.headers?.get?.('content-length'), cancel);
  };
  const { read, close } = pullReader(() => lock.read(), request ? drainBody : cancel, wasRead, signal);
  return {
    read,
    *close() {
      yield* close();
      if (!isDraining) lock.releaseLock();
    },
  };
}

/** Bun gives Infinity as the size of a pipe, such as `Bun.stdin`. */
const blobReader = (blob: Blob, signal: AbortSignal | undefined): Reader => ({
  ...webReader(blob.stream(), signal),
  size: Number.isFinite(blob.size) ? blob.size : undefined,
});

/** A Node stream that can still be written to, such as a socket. */
const isDuplex = (source: object): source is Duplex => has(source, 'iterator') && (source as Duplex).writable === true;

function iteratorOf(source: Iterable<unknown> | AsyncIterable<unknown>): Iterator<unknown> | AsyncIterator<unknown> {
  // The usual iterator destroys a stream when its input ends, and with that the way to answer.
  if (isDuplex(source)) return source.iterator({ destroyOnReturn: false });
  return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
}

function iterableReader(source: Iterable<unknown> | AsyncIterable<unknown>, signal: AbortSignal | undefined): Reader {
  const staysOpen = isDuplex(source);
  const iterator = iteratorOf(source);
  const release = (): unknown => {
    if (isNodeRequest(source)) return drainNodeRequest(source, async () => iterator.next());
    if (isHalfOpenSocket(source)) return drainSocket(source, async () => iterator.next());
    // A Node stream that is waiting for data does not notice `return`, and nor does one that was to stay open.
    if (staysOpen || (signal?.aborted && has(source, 'destroy'))) (source as Duplex).destroy();
    return iterator.return?.();
  };
  return pullReader(
    () => iterator.next(),
    release,
    'readableDidRead' in source && source.readableDidRead === true,
    signal,
  );
}

/** For a `Response` or a `Request`. Some that only look like one, such as React Native's, have no stream. */
function bodyReader(source: Response | Request, signal: AbortSignal | undefined): Reader {
  if (source.bodyUsed) throw alreadyRead();
  const body: unknown = source.body;
  if (has(body, 'getReader')) return webReader(body as WebReadable, signal, 'method' in source ? source : undefined);
  return asyncOpener(body, signal)?.() ?? wholeReader(() => source.arrayBuffer(), signal);
}

function asyncOpener(source: unknown, signal: AbortSignal | undefined): (() => Reader) | undefined {
  if (isFileHandle(source)) return () => handleReader(source, signal);
  if (has(source, 'getReader')) return () => webReader(source as WebReadable, signal);
  if (has(source, Symbol.asyncIterator)) return () => iterableReader(source as AsyncIterable<unknown>, signal);
  if (has(source, 'stream')) return () => blobReader(source as Blob, signal);
  return has(source, 'arrayBuffer') ? () => bodyReader(source as Response, signal) : undefined;
}

export function* openReader(source: unknown, isSync: boolean, signal: AbortSignal | undefined): Steps<Reader> {
  if (isPath(source)) return yield* pathReader(source, isSync, signal);
  const bytes = asBytes(source);
  if (bytes) return { ...wholeReader(() => bytes, signal), size: bytes.length };

  const open = asyncOpener(source, signal);
  if (open && isSync) throw needsAsync('load');
  if (open) return open();
  if (has(source, 'read')) return wholeReader(() => (source as { read(): unknown }).read(), signal);
  if (has(source, Symbol.iterator)) return iterableReader(source as Iterable<unknown>, signal);
  throw new TypeError(`A source must be a path, a stream, an iterable of chunks or the like, not ${typeName(source)}`);
}

/** Some streams can be awaited as well, such as a subprocess of execa. They are read as streams. */
const isPromised = (source: unknown): source is PromiseLike<unknown> =>
  isThenable(source) && ![Symbol.asyncIterator, Symbol.iterator, 'getReader', 'read'].some((name) => has(source, name));

function* release(source: unknown, signal: AbortSignal | undefined): Steps {
  if (!isPath(source)) yield* (yield* openReader(source, false, signal)).close();
}

/** The source that a promise gives, or any other source as it is. One that comes only after an abort is released. */
export function* awaitSource(source: unknown, signal: AbortSignal | undefined): Steps<unknown> {
  if (!isPromised(source)) return source;
  const promise = Promise.resolve(source);
  try {
    return yield* waitUnlessAborted(promise, signal);
  } catch (error) {
    promise.then((late) => runAsync(release(late, signal))).catch(ignore);
    throw error;
  }
}
