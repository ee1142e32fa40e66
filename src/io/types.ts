// Sources and targets are typed structurally, so that these types need neither Node's nor the DOM's.
import { FUNCTION, type Rules } from '../core/options.js';
import type { Bytes } from '../core/types.js';
import type { Compression } from './compression.js';
import type { Steps } from './steps.js';

export type Data = string | Bytes;

export interface WebReadable {
  getReader(): {
    read(): Promise<{ done: boolean; value?: unknown }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export interface WebWritable {
  getWriter(): { write(chunk: never): Promise<void>; releaseLock(): void };
}

export interface FileHandle {
  readonly fd: number;
  read(buffer: Uint8Array, offset: number, length: number, position: null): Promise<{ bytesRead: number }>;
  write(buffer: Uint8Array): Promise<{ bytesWritten: number }>;
}

/** What `loadSync` reads: a path, a file URL, bytes, chunks, or an object whose `read()` returns everything. */
export type SyncSource = string | URL | Bytes | Iterable<Data> | { read(): Data };

type PresentSource =
  | SyncSource
  | AsyncIterable<Data>
  | FileHandle
  | WebReadable
  | { readonly size: number; stream(): WebReadable }
  | { readonly body: WebReadable | null; readonly bodyUsed: boolean }
  | { read(): Promise<Data> };

/** What `load`, `items` and `loadLines` read. A Node `Readable` is an async iterable. A string is always a path. */
export type Source = PresentSource | PromiseLike<PresentSource>;

/** What `dumpSync` writes to: a path, a file URL, or an object whose `write` takes strings. */
export type SyncTarget = string | URL | { write(chunk: string): unknown };

/** What `dump` and `dumpLines` write to. A Node `Writable` has `write`. What the caller opened stays open. */
export type Target = SyncTarget | FileHandle | WebWritable;

/** The options of everything that reads a source or writes a target. */
export interface TransferOptions {
  /** Stops the work, which then fails with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each chunk with the bytes so far and, where it is known, their total. */
  onProgress?(bytes: number, total: number | undefined): void;
}

export const TRANSFER_RULES: Rules = {
  signal: ['an AbortSignal', (value) => typeof (value as AbortSignal).throwIfAborted === 'function'],
  onProgress: FUNCTION,
};

/** An open source. */
export interface Reader {
  readonly size?: number;
  /**
   * The next chunk, which is valid until the next call, or undefined at the end. A reader may save the caller a copy,
   * and put it at the start of `target`.
   */
  read(target?: Uint8Array): Steps<unknown>;
  /** For a reader that decompresses: how far it is in the compressed bytes, whose total can be known. */
  progress?(): [bytes: number, total: number | undefined];
  close(): Steps;
}

/** An open source that can be read from any offset. */
export interface Seekable {
  readonly size: number;
  /** Returns how many bytes it has put in `buffer`. */
  read(buffer: Uint8Array, position: number): Steps<number>;
  close(): Steps;
}

/** An open target. */
export interface Sink {
  /** The bytes are whole characters, and are valid until this ends. */
  write(bytes: Uint8Array): Steps;
  /** `succeeded` says whether to commit what was written or, where that is possible, discard it. */
  close(succeeded: boolean): Steps;
}

/** How a path is written. To rewrite is to replace a file with a new form of itself, which is compressed as it was. */
export type WriteMode = 'replace' | 'rewrite' | 'append';

/** What differs between Node and the web. */
export interface Platform {
  isUtf8(bytes: Uint8Array): boolean;
  readFile(path: string | URL, isSync: boolean, signal?: AbortSignal): Steps<Reader>;
  /** Undefined for what is not a regular file. */
  openSeekable(path: string | URL): Steps<Seekable | undefined>;
  /** A reader of the text in an archive. With `maxBytes` it is synchronous. */
  decompress(reader: Reader, format: Compression, maxBytes?: number): Reader;
  /** Whether anyone has read from a web stream, where that can be told. */
  wasRead(stream: WebReadable): boolean;
  writeFile(path: string | URL, isSync: boolean, mode: WriteMode, signal?: AbortSignal): Steps<Sink>;
  /** Resolves in a later iteration of the event loop. */
  nextTurn(): Promise<unknown>;
}

export const READ_BYTES = 1 << 18;
