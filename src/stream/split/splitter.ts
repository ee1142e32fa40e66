import type { JSONDecodeError } from '../../core/errors.js';
import type { Fault } from '../../decode/faults.js';
import type { Batch } from '../batch.js';
import type { Framing, Scanner } from '../scan/scanner.js';
import { isFault, NO_BYTES, type Piece } from '../utf8.js';

/** Splits a stream of UTF-8 into values. */
export interface Splitter {
  /** By default, the input is one document. */
  readonly framing?: Framing;
  /** The values that these bytes complete. If the input is invalid, the error follows the last valid batch. */
  push(bytes: Uint8Array, isLast: boolean): Iterable<Batch>;
  /** The input is ill-formed after the bytes pushed so far. Returns the error, if that ends the reading. */
  interrupt(fault: Fault): JSONDecodeError | undefined;
}

/** Gives a splitter one piece, or undefined for the end of the input. */
export function split(splitter: Splitter, piece: Piece | undefined): Iterable<Batch> {
  if (!piece || !isFault(piece)) return splitter.push(piece ?? NO_BYTES, !piece);
  const error = splitter.interrupt(piece);
  if (error) throw error;
  return splitter.push(NO_BYTES, false);
}

/** Returns what `scanner.push` throws, so that the values before an error can be yielded first. */
export function tryPush(scanner: Scanner, bytes: Uint8Array, isLast: boolean): { error: unknown } | undefined {
  try {
    scanner.push(bytes, isLast);
    return undefined;
  } catch (error) {
    return { error };
  }
}
