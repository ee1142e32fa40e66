import type { DecodeSettings } from '../decode/options.js';
import { type Steps, wait } from '../io/steps.js';
import type { Query } from '../jsonpath/query.js';
import { IGNORE, type Listener } from '../stream/scan/listener.js';
import { type Framing, Scanner } from '../stream/scan/scanner.js';
import { isFault, NO_BYTES, type Piece } from '../stream/utf8.js';
import { onlySelected, type Watching } from './only-selected.js';

/** Takes the next piece, or undefined at the end. */
export type Check = (piece: Piece | undefined) => void;
/** The same, for a job that writes. */
export type Take = (piece: Piece | undefined) => Steps;

export interface Reading extends Watching {
  readonly settings: DecodeSettings;
  readonly framing: Framing;
  readonly select?: Query;
}

export function scannerFor({ settings, framing }: Reading): Scanner {
  return new Scanner(settings, framing);
}

/** Shows `listener` each document, or each selected value. */
export function listen(scanner: Scanner, reading: Reading, listener: Listener): void {
  scanner.listener = reading.select ? onlySelected(scanner, reading.select, listener, reading) : listener;
}

export function scan(scanner: Scanner, piece: Piece | undefined): void {
  if (piece && isFault(piece)) throw scanner.errorAtEnd(piece);
  scanner.push(piece ?? NO_BYTES, !piece);
}

export function syntaxCheck(reading: Reading): Check {
  const scanner = scannerFor(reading);
  return (piece) => scan(scanner, piece);
}

/** Follows `--select` and writes nothing, for `--check --required`. */
export function checking(reading: Reading): Take {
  const scanner = scannerFor(reading);
  listen(scanner, reading, IGNORE);
  return (piece) => wait(scan(scanner, piece));
}
