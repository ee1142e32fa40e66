import type { KernelReader } from './kernel-reader.js';
import type { Token } from './tokens.js';

/** What the scanner reports. Offsets are in its present chunk. No listener may run the caller's code. */
export interface Listener {
  /** A value starts with `byte`. Returning false skips it: nothing more is reported until its `end`. */
  begin(at: number, byte: number): boolean;
  /**
   * Has the kernel read the whole array or object at `at`, and returns its end. The scanner then reports nothing on it.
   * Returns -1 if it is invalid, or does not end by `limit`.
   */
  readonly fastValue?: (reader: KernelReader, at: number, limit: number) => number;
  /**
   * Has the kernel read members of the innermost container, from the one at `at`, and returns whether it read any.
   * The scanner then reports nothing on those.
   */
  readonly fastMembers?: (reader: KernelReader, at: number) => boolean;
  /** The same for the documents of a sequence. Returns the end of the last that was read, or `at`. */
  readonly fastDocuments?: (reader: KernelReader, at: number) => number;
  beginKey(): void;
  /** A token, or a part of one where a chunk cuts it. A part never splits an escape or a character. */
  text(token: Token, start: number, end: number, isComplete: boolean): void;
  /** The innermost value that has begun ends before `at`. */
  end(at: number): void;
  /** The chunk is used up to `at`. What follows that starts the next one. */
  endChunk(at: number): void;
}

/** Leaves the scanner only checking. */
export const IGNORE: Listener = {
  begin: () => false,
  beginKey() {},
  text() {},
  end() {},
  endChunk() {},
};
