import type { KernelReader } from './kernel-reader.js';
import type { Token } from './tokens.js';

/** The scanner's callbacks. Offsets are in its current chunk. No listener may run user code. */
export interface Listener {
  /** A value starts with `byte`. Returning false skips it: nothing more is reported until its `end`. */
  begin(at: number, byte: number): boolean;
  /**
   * Reads the whole array or object at `at` with the kernel, and returns its end. The scanner then skips it.
   * Returns -1 if it is invalid, or does not end by `limit`.
   */
  readonly fastValue?: (reader: KernelReader, at: number, limit: number) => number;
  /**
   * Reads members of the innermost container with the kernel, from the one at `at`, and returns whether it read any.
   * The scanner then skips those.
   */
  readonly fastMembers?: (reader: KernelReader, at: number) => boolean;
  /** The same for the documents of a sequence. Returns the end of the last that was read, or `at`. */
  readonly fastDocuments?: (reader: KernelReader, at: number) => number;
  beginKey(): void;
  /** A token, or a part of one that spans chunks. A part never splits an escape or a character. */
  text(token: Token, start: number, end: number, isComplete: boolean): void;
  /** The innermost open value ends before `at`. */
  end(at: number): void;
  /** The chunk is consumed up to `at`. The remaining bytes start the next one. */
  endChunk(at: number): void;
}

/** With this listener, the scanner only validates. */
export const IGNORE: Listener = {
  begin: () => false,
  beginKey() {},
  text() {},
  end() {},
  endChunk() {},
};
