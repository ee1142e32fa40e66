// Skips the invalid lines of a backlog, and those that belong to them.
import { Char } from '../../core/chars.js';
import type { JSONDecodeError } from '../../core/errors.js';
import type { Place } from '../../core/place.js';
import { type Backlog, isLineEnd } from './backlog.js';
import type { InputRules, InvalidLines } from './rules.js';

/** Makes a line invalid, since JSON allows it nowhere. */
export const NUL = Uint8Array.of(0);
const NOT_BROKEN = -1;

export class LineSkipper {
  private readonly isLines: boolean;
  /** The indentation of a skipped line that opened a bracket, while the lines under it go by. */
  private brokenIndent = NOT_BROKEN;
  /** The offsets in the input at which no valid document starts, last first. */
  private brokenStarts: number[] = [];
  /** Whether the rest of a skipped line is yet to arrive. */
  isInLine = false;
  /** How long the line is that `cutLongLines` has reached. */
  private lineLength = 0;
  private readonly place = (): Place => this.backlog.placeAt(this.backlog.at);

  constructor(
    private readonly rules: InputRules,
    private readonly backlog: Backlog,
    private readonly invalid: InvalidLines,
  ) {
    this.isLines = rules.framing === 'lines';
  }

  get isIdle(): boolean {
    return this.brokenIndent === NOT_BROKEN && !this.isInLine;
  }

  /** Skips the line that the backlog is at. */
  skip(error?: JSONDecodeError): void {
    const { backlog } = this;
    this.invalid.add(this.place, error);
    if (this.isLines) {
      this.isInLine = true;
      this.finishLine();
      return;
    }
    const end = backlog.lineEnd(backlog.at);
    const last = backlog.bytes[end - backlog.blanksBefore(end) - 1];
    const opens = last === Char.OpenBrace || last === Char.OpenBracket;
    if (opens && this.brokenIndent === NOT_BROKEN) this.brokenIndent = backlog.blanksBefore(backlog.at);
    backlog.at = end;
  }

  /** Skips what has arrived of the rest of a skipped line. */
  finishLine(): void {
    const { backlog } = this;
    if (!this.isInLine) return;
    backlog.at = backlog.lineEnd(backlog.at);
    this.isInLine = backlog.at === backlog.bytes.length;
  }

  /** Takes offsets, counted from where the backlog is at, at which no valid document starts. */
  addBrokenStarts(offsets: number[]): void {
    const { offset } = this.backlog;
    this.brokenStarts = offsets.map((start) => offset + start).reverse();
  }

  /** Whether the line that the backlog is at must be skipped without being read. */
  isKnownInvalid(): boolean {
    const { backlog, brokenStarts } = this;
    if (this.isUnderBrokenLine()) return true;
    while (brokenStarts.length > 0 && brokenStarts[brokenStarts.length - 1] < backlog.offset) brokenStarts.pop();
    return brokenStarts.at(-1) === backlog.offset;
  }

  /** The inside of a broken, indented document must not be taken for documents. */
  private isUnderBrokenLine(): boolean {
    if (this.brokenIndent === NOT_BROKEN) return false;
    const { backlog } = this;
    const first = backlog.bytes[backlog.at];
    const isCloser = first === Char.CloseBrace || first === Char.CloseBracket;
    if (isCloser || backlog.blanksBefore(backlog.at) > this.brokenIndent) return true;
    this.brokenIndent = NOT_BROKEN;
    return false;
  }

  /** The parts of a piece, in which a NUL replaces what a line has beyond `maxBytes`. So no such line is held. */
  *cutLongLines(piece: Uint8Array): Generator<Uint8Array> {
    const { maxBytes } = this.rules.settings;
    if (this.lineLength + piece.length <= maxBytes) {
      const lastEnd = piece.findLastIndex(isLineEnd);
      this.lineLength = lastEnd < 0 ? this.lineLength + piece.length : piece.length - lastEnd - 1;
      yield piece;
      return;
    }
    let kept = 0;
    for (let at = 0; at < piece.length; at++) {
      if (isLineEnd(piece[at])) this.lineLength = 0;
      else if (++this.lineLength > maxBytes) {
        if (at > kept) yield piece.subarray(kept, at);
        if (this.lineLength === maxBytes + 1) yield NUL;
        kept = at + 1;
      }
    }
    yield piece.subarray(kept);
  }
}
