// A pass reads the input once, a piece at a time: to check it, format it or outline it.
import type { DecodeSettings } from '../decode/options.js';
import { type Framing, Scanner } from '../stream/scan/scanner.js';
import { isFault, NO_BYTES, type Piece } from '../stream/utf8.js';
import { type Steps, wait } from './steps.js';

/** An input up to this size is checked whole before any of it is formatted. */
export const SMALL_BYTES = 64 * 2 ** 20;
/** How much of an object or a document is held back, in case a later key repeats one in it. */
export const HOLD_BYTES = 16 * 2 ** 20;

/**
 * Takes the next piece, or undefined at the end. `isChecked` says that the piece is whole, valid documents, each with
 * a newline after it and no larger than a chunk.
 */
export type Pass = (piece: Piece | undefined, isChecked?: boolean) => Steps;

/** How a pass reads its input. */
export interface PassInput {
  readonly settings: DecodeSettings;
  readonly framing: Framing;
}

export function scannerFor({ settings, framing }: PassInput): Scanner {
  return new Scanner(settings, framing);
}

export function scan(scanner: Scanner, piece: Piece | undefined): void {
  if (piece && isFault(piece)) throw scanner.errorAtEnd(piece);
  scanner.push(piece ?? NO_BYTES, !piece);
}

export function syntaxCheck(reading: PassInput): Pass {
  const scanner = scannerFor(reading);
  return (piece) => wait(scan(scanner, piece));
}
