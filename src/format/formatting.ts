// The pass that formats: it decides when output may be written, and leads the input through both stages.
import { Char } from '../core/chars.js';
import { type PassInput, scan, scannerFor } from '../io/pass.js';
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { FormatterLimit } from '../kernel/formatter-contract.js';
import type { Scanner } from '../stream/scan/scanner.js';
import { isFault, type Piece, slices } from '../stream/utf8.js';
import { filteringSink } from './filters.js';
import { type FormatSettings, type Formatter, isFiltered } from './formatter.js';
import { kernelFormatter } from './kernel-formatter.js';
import { portableFormatter } from './portable-formatter.js';
import { ReorderPass } from './reorder-pass.js';

/** The scanner adds a few bytes that it has held back, and the sum must be less than a small object. */
export const SLICE_BYTES = FormatterLimit.SmallObject / 2;

/** When the output may be written. */
export interface Pace {
  /** An input up to this size is checked whole first. With `isLive`, that holds for each line. */
  readonly smallBytes: number;
  /** Past that, how much of an open object is held back, in case a later key repeats one in it. */
  readonly holdBytes: number;
  /** Each line, or document of a sequence, is written as soon as it has ended. */
  readonly isLive: boolean;
}

/** Once the reordered text has this size, it is given room for all that may come, since growing leaves garbage. */
const GROWING_BYTES = 1 << 20;
const MAX_RESERVED = 1 << 30;

/** Checks and reorders the input as it comes, and formats what may be written. */
export class Formatting {
  private readonly input: Scanner;
  private readonly reorder: ReorderPass;
  private readonly formatter: Formatter;
  private readonly maxBytes: number;

  constructor(
    reading: PassInput,
    format: FormatSettings,
    private readonly pace: Pace,
    sink: Sink,
  ) {
    const { settings, framing } = reading;
    this.input = scannerFor(reading);
    const isLines = framing === 'lines';
    const output = isFiltered(format) ? filteringSink(format, sink) : sink;
    this.formatter = kernelFormatter(format, output) ?? portableFormatter(format, output);
    const { ordersSmallObjects } = this.formatter;
    this.reorder = new ReorderPass(this.input, format.keyOrder, isLines, isLines && pace.isLive, ordersSmallObjects);
    this.input.listener = this.reorder;
    this.maxBytes = settings.maxBytes;
  }

  /** A `Pass`, for an input that has at least `size` bytes. */
  *take(piece: Piece | undefined, size: number, isChecked = false): Steps {
    const { reorder } = this;
    const { output } = reorder;
    const { smallBytes, holdBytes, isLive } = this.pace;
    try {
      if (isChecked && this.formatter.ordersSmallObjects) reorder.addChecked(piece as Uint8Array);
      else for (const slice of piece && !isFault(piece) ? slices(piece, SLICE_BYTES) : [piece]) scan(this.input, slice);
    } catch (error) {
      if (isLive) yield* this.write(reorder.linesBeforeFault());
      throw error;
    }
    if (!piece) {
      // The last line may have no newline.
      output.byte(Char.Newline);
      return yield* this.write(output.length);
    }
    if (Math.max(output.length, isLive ? 0 : size) > smallBytes) {
      reorder.limit(holdBytes, this.maxBytes);
      yield* this.write(reorder.readyLength);
    } else if (isLive) {
      yield* this.write(reorder.wholeLines);
    }
    if (output.length > GROWING_BYTES && output.bytes.length < smallBytes) {
      output.reserve(Math.min(Math.max(size, smallBytes), MAX_RESERVED));
    }
  }

  /** Formats and writes the start of the reordered text. */
  private *write(length: number): Steps {
    if (length > 0) this.reorder.drop(yield* this.formatter.write(this.reorder.output.bytes.subarray(0, length)));
  }
}
