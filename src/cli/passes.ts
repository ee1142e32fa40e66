// The jobs that the command does on its input, each a piece at a time.
import { Char } from '../core/chars.js';
import type { DecodeSettings } from '../decode/options.js';
import { type Steps, wait } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import type { Pattern } from '../jsonpath/query.js';
import { IGNORE, type Listener } from '../stream/scan/listener.js';
import { type Framing, Scanner } from '../stream/scan/scanner.js';
import { isFault, NO_BYTES, type Piece, slices } from '../stream/utf8.js';
import { type FormatSettings, Formatter, SMALL_OBJECT_BYTES } from './format/formatter.js';
import { Arranger } from './format/reorder-pass.js';
import { onlySelected, type Watching } from './only-selected.js';

/** Takes the next piece, or undefined at the end. */
export type Check = (piece: Piece | undefined) => void;
/** The same, for a job that writes. */
export type Take = (piece: Piece | undefined) => Steps;

export interface Reading extends Watching {
  readonly settings: DecodeSettings;
  readonly framing: Framing;
  readonly select?: Pattern;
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

/** Smaller writes cost more in system calls than they save. */
const WRITE_BYTES = 1 << 17;
/** The scanner adds a few bytes that it has held back, and the sum must be less than a small object. */
export const SLICE_BYTES = SMALL_OBJECT_BYTES / 2;

/** When the output may be written. */
export interface Pace {
  /** An input up to this size is checked whole first. With `isLive`, that holds for each line. */
  readonly smallBytes: number;
  /** Past that, how much of an open object is held back, in case a later key repeats one in it. */
  readonly holdBytes: number;
  /** Each line, or document of a sequence, is written as soon as it has ended. */
  readonly isLive: boolean;
}

/** Once the arranged text has this size, it is given room for all that may come, since growing leaves garbage. */
const GROWING_BYTES = 1 << 20;
const MOST_RESERVED = 1 << 30;

/** Checks and arranges the input as it comes, and formats what may be written. */
export class Formatting {
  private readonly input: Scanner;
  private readonly arranger: Arranger;
  private readonly arranged: Scanner;
  private readonly formatter: Formatter;
  private readonly maxBytes: number;
  private readonly pace: Pace;
  private readonly sink: Sink;

  constructor(reading: Reading, format: FormatSettings, pace: Pace, sink: Sink) {
    const { settings, framing, select } = reading;
    this.input = scannerFor(reading);
    const isLines = framing === 'lines';
    this.arranger = new Arranger(this.input, format.keyOrder, isLines && !select, isLines && pace.isLive);
    listen(this.input, reading, this.arranger);
    this.arranged = new Scanner(settings, 'sequence');
    this.formatter = new Formatter(this.arranged, format);
    this.arranged.listener = this.formatter;
    this.maxBytes = settings.maxBytes;
    this.pace = pace;
    this.sink = sink;
  }

  /** Takes the next piece, or undefined at the end, of an input that has at least `size` bytes. */
  *take(piece: Piece | undefined, size: number): Steps {
    const { arranger } = this;
    const { output } = arranger;
    const { smallBytes, holdBytes, isLive } = this.pace;
    try {
      for (const slice of piece && !isFault(piece) ? slices(piece, SLICE_BYTES) : [piece]) scan(this.input, slice);
    } catch (error) {
      if (isLive) yield* this.write(arranger.linesBeforeFault());
      throw error;
    }
    if (!piece) {
      // The last line may lack its own.
      output.byte(Char.Newline);
      return yield* this.write(output.length);
    }
    if (Math.max(output.length, isLive ? 0 : size) > smallBytes) {
      arranger.limit(holdBytes, this.maxBytes);
      yield* this.write(arranger.held.start);
    } else if (isLive) {
      yield* this.write(arranger.wholeLines);
    }
    if (output.length > GROWING_BYTES && output.bytes.length < smallBytes) {
      output.reserve(Math.min(Math.max(size, smallBytes), MOST_RESERVED));
    }
  }

  /** Formats and writes the start of the arranged text. */
  private *write(length: number): Steps {
    if (length === 0) return;
    for (const slice of slices(this.arranger.output.bytes.subarray(0, length), SLICE_BYTES)) {
      scan(this.arranged, slice);
      yield* this.formatter.writeTo(this.sink, WRITE_BYTES);
    }
    this.arranger.drop(length);
    yield* this.formatter.writeTo(this.sink, 1);
  }
}
