// The jobs that the command does on its input, each a piece at a time.
import type { DecodeSettings } from '../decode/options.js';
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import type { Pattern } from '../stream/jsonpath.js';
import { Scanner } from '../stream/scanner.js';
import { isFault, NO_BYTES, type Piece } from '../stream/utf8.js';
import { type FormatSettings, Formatter } from './formatter.js';
import { OnlySelected } from './only-selected.js';

/** Takes the next piece, or undefined at the end. */
export type Check = (piece: Piece | undefined) => void;

export interface Reading {
  readonly settings: DecodeSettings;
  readonly isLines: boolean;
  readonly select?: Pattern;
}

function scan(scanner: Scanner, piece: Piece | undefined): void {
  if (piece && isFault(piece)) throw scanner.errorAtEnd(piece);
  scanner.push(piece ?? NO_BYTES, !piece);
}

export function syntaxCheck({ settings, isLines }: Reading): Check {
  const scanner = new Scanner(settings, isLines);
  return (piece) => scan(scanner, piece);
}

/** Smaller writes cost more in system calls than they save. */
const WRITE_BYTES = 1 << 17;

export function formatting(reading: Reading, format: FormatSettings, sink: Sink): (piece: Piece | undefined) => Steps {
  const scanner = new Scanner(reading.settings, reading.isLines);
  const formatter = new Formatter(scanner, format);
  scanner.listener = reading.select ? new OnlySelected(scanner, reading.select, formatter) : formatter;
  return function* (piece) {
    scan(scanner, piece);
    const bytes = formatter.finished();
    if (bytes.length < (piece ? WRITE_BYTES : 1)) return;
    yield* sink.write(bytes);
    formatter.drop(bytes.length);
  };
}
