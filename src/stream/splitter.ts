import type { JSONDecodeError } from '../core/errors.js';
import type { Fault } from '../decode/faults.js';
import type { Span } from './span.js';
import { isFault, NO_BYTES, type Piece } from './utf8.js';

/** The values that one chunk has completed. They must be used before the next chunk is read. */
export interface Batch {
  readonly spans: readonly Span[];
  /** Builds the value of one span, so that its hooks run when it is asked for. */
  valueAt(index: number): unknown;
  /** Runs after the last of them, and throws if the input went wrong there. */
  finish(): void;
}

/** Cuts a stream of UTF-8 into values. */
export interface Splitter {
  push(bytes: Uint8Array, isLast: boolean): Batch;
  /** The input is ill-formed after the bytes pushed so far. Returns the error, if that ends the reading. */
  interrupt(fault: Fault): JSONDecodeError | undefined;
}

/** Gives a splitter one piece, or undefined for the end of the input. */
export function split(splitter: Splitter, piece: Piece | undefined): Batch {
  if (!piece || !isFault(piece)) return splitter.push(piece ?? NO_BYTES, !piece);
  const error = splitter.interrupt(piece);
  if (error) throw error;
  return splitter.push(NO_BYTES, false);
}
