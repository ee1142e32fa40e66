import { platform } from '#platform';
import { utf8Length } from '../core/strings.js';
import { asBytes, typeName } from '../core/values.js';
import { has, isFileHandle, isPath } from './shapes.js';
import { needsAsync, type Steps, signalCheck, waitUnlessAborted } from './steps.js';
import { type FileHandle, READ_BYTES, type Reader, type TransferOptions, type WebReadable } from './types.js';

const JSON_TEXT = /^\s*(?:[{["](?!.*\.[a-z]\w*$)|(?:-?\d[\d.eE+-]*|true|false|null)\s*$)/;

function* pathReader(path: string | URL, isSync: boolean, signal: AbortSignal | undefined): Steps<Reader> {
  try {
    return yield* platform.readFile(path, isSync, signal);
  } catch (error) {
    if (signal?.aborted || typeof path !== 'string' || !JSON_TEXT.test(path)) throw error;
    throw new TypeError('This string is taken as a file path, but looks like JSON text. To read text, use loads.');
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

/** `release` runs only if the reading stops before the end. */
function pullReader(
  pull: () => Result | Promise<Result>,
  release: () => unknown,
  signal: AbortSignal | undefined,
): Reader {
  let isOver = false;
  return {
    *read() {
      const { done, value } = yield* waitUnlessAborted(pull(), signal);
      isOver = done === true;
      return done ? undefined : (value ?? null);
    },
    *close() {
      if (isOver) return;
      // After an abort a read may still be pending, and a generator's clean-up would queue behind it.
      yield* waitUnlessAborted(release(), signal);
    },
  };
}

function webReader(stream: WebReadable, signal: AbortSignal | undefined, size?: number): Reader {
  const lock = stream.getReader();
  // Not waited for: cancelling one branch of a tee, such as a cloned Response, ends only with the other.
  const { read, close } = pullReader(
    () => lock.read(),
    () => void lock.cancel().catch(() => {}),
    signal,
  );
  return {
    size,
    read,
    *close() {
      yield* close();
      lock.releaseLock();
    },
  };
}

/** Bun gives Infinity as the size of a pipe, such as `Bun.stdin`. */
const blobReader = (blob: Blob, signal: AbortSignal | undefined): Reader =>
  webReader(blob.stream(), signal, Number.isFinite(blob.size) ? blob.size : undefined);

function iterableReader(source: Iterable<unknown> | AsyncIterable<unknown>, signal: AbortSignal | undefined): Reader {
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const release = (): unknown => {
    // A Node stream that is waiting for data does not notice `return`.
    if (signal?.aborted && has(source, 'destroy')) (source as unknown as { destroy(): void }).destroy();
    return iterator.return?.();
  };
  return pullReader(() => iterator.next(), release, signal);
}

function* openReader(source: unknown, isSync: boolean, signal: AbortSignal | undefined): Steps<Reader> {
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

function asyncOpener(source: unknown, signal: AbortSignal | undefined): (() => Reader) | undefined {
  if (isFileHandle(source)) return () => handleReader(source, signal);
  if (has(source, 'getReader')) return () => webReader(source as WebReadable, signal);
  if (has(source, Symbol.asyncIterator)) return () => iterableReader(source as AsyncIterable<unknown>, signal);
  if (has(source, 'stream')) return () => blobReader(source as Blob, signal);
  if (!has(source, 'arrayBuffer')) return undefined;
  const { body, bodyUsed } = source as Response;
  if (bodyUsed) throw new TypeError('The body of this Response has already been read');
  return body ? asyncOpener(body, signal) : () => wholeReader(() => '', signal);
}

/** An open source that gives only strings or only bytes, and sees to `signal` and `onProgress`. */
export class Input {
  /** The size of the whole source in bytes, where it is known. */
  readonly size: number | undefined;
  /** The bytes read so far. */
  bytes = 0;
  private readonly reader: Reader;
  private readonly options: TransferOptions;
  private readonly checkSignal: () => Steps;
  private isText: boolean | undefined;

  static *open(source: unknown, isSync: boolean, options: TransferOptions): Steps<Input> {
    // A source that is already aborted is still opened, so that closing releases it.
    return new Input(yield* openReader(source, isSync, options.signal), isSync, options);
  }

  private constructor(reader: Reader, isSync: boolean, options: TransferOptions) {
    this.checkSignal = signalCheck(options.signal, isSync);
    this.size = reader.size;
    this.reader = reader;
    this.options = options;
  }

  /** The next chunk, which is valid until the next call, or undefined at the end. */
  *read(): Steps<string | Uint8Array | undefined> {
    yield* this.checkSignal();
    let chunk: string | Uint8Array | undefined = '';
    while (chunk.length === 0) {
      const value = yield* this.reader.read();
      yield* this.checkSignal();
      if (value === undefined) return undefined;
      chunk = typeof value === 'string' ? value : asBytes(value);
      if (chunk === undefined) throw new TypeError(`A source must give strings or bytes, not ${typeName(value)}`);
    }
    this.isText ??= typeof chunk === 'string';
    if (this.isText !== (typeof chunk === 'string')) throw new TypeError('A source must not mix strings and bytes');
    this.bytes += typeof chunk === 'string' ? utf8Length(chunk) : chunk.length;
    this.options.onProgress?.(this.bytes, this.size);
    return chunk;
  }

  /** The result, or the error that stopped the reading, matters more than a failure to clean up. */
  *close(): Steps {
    try {
      yield* this.reader.close();
    } catch {}
  }
}
