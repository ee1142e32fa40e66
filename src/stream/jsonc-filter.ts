import { ByteBuffer, CHUNK_BYTES } from '../core/byte-buffer.js';
import { Char, isLineBreak, isSpace } from '../core/chars.js';
import { type Fault, inputError, tooManyBytes, UNTERMINATED_COMMENT } from '../decode/faults.js';
import { type Extra, findExtras, newSearch, State } from '../decode/jsonc.js';
import { loads } from '../decode/loads.js';
import type { Framing } from './scan/scanner.js';
import { concat, isContinuation, isFault, NO_BYTES, type Piece, slices, textOf } from './utf8.js';

/** Marks a byte to leave out. UTF-8 never has it. */
const DROPPED = 0xff;
/** A low `maxBytes` is meant for values, and should not refuse a licence in a comment. */
const LEAST_LIMIT = 1 << 20;

function withoutDropped(bytes: Uint8Array): Uint8Array {
  let kept = bytes.indexOf(DROPPED);
  if (kept < 0) return bytes;
  for (let at = kept; at < bytes.length; at++) if (bytes[at] !== DROPPED) bytes[kept++] = bytes[at];
  return bytes.subarray(0, kept);
}

function isBlankOrValid(line: Uint8Array): boolean {
  if (line.every(isSpace)) return true;
  try {
    loads(textOf(line), { strict: false, maxDepth: Infinity, parseInt: String });
    return true;
  } catch {
    return false;
  }
}

/**
 * `readJsonc` for a stream. Each code point of a comment becomes one space, so lines and columns are preserved. Bytes
 * are buffered from a comma to the next token, and from the start of a comment to its end.
 *
 * Only an invalid line or record may be skipped. So a block comment continues into the next line only if the line is
 * valid so far, which `GET /api/*` is not, and only if it is eventually closed. It never continues into the next
 * record.
 */
export class JsoncFilter {
  /** The byte that ends a line or a record, even an invalid one. */
  private readonly boundary: number | undefined;
  /** Its offsets are in `held`. */
  private readonly search = newSearch();
  private readonly held = new ByteBuffer();
  /**
   * The part of the current line that has been emitted. Past `LEAST_LIMIT` it stops growing, and the line counts as
   * valid.
   */
  private readonly lineStart = new ByteBuffer();

  constructor(
    private readonly maxBytes: number,
    framing: Framing,
  ) {
    this.boundary = { document: undefined, lines: Char.Newline, sequence: Char.RecordSeparator }[framing];
  }

  /** Each yielded piece is valid until the next is requested. */
  *push(pieces: Iterable<Piece>, isLast: boolean): Generator<Piece> {
    const { search, held } = this;
    for (const piece of pieces) {
      if (isFault(piece)) {
        yield* this.releaseAll();
        yield piece;
        continue;
      }
      yield* this.take(piece, this.boundary === Char.Newline);
      if (held.length <= Math.max(this.maxBytes, LEAST_LIMIT)) continue;
      if (
        this.isInBlockComment &&
        this.boundary &&
        held.bytes.subarray(search.slash, held.length).includes(this.boundary)
      ) {
        yield* this.abandonComment(tooManyBytes(this.maxBytes));
      } else {
        yield tooManyBytes(this.maxBytes);
        // Reading resumes after an error only under `onError`. Here it cannot, as the next value's start is unknown.
        throw inputError(tooManyBytes(this.maxBytes));
      }
    }
    if (!isLast) return;
    while (this.isInBlockComment) yield* this.abandonComment(UNTERMINATED_COMMENT);
    yield* this.releaseAll();
  }

  private get isInBlockComment(): boolean {
    return this.search.state >= State.BlockComment;
  }

  /** `mayCross` says whether a block comment may continue past a boundary. */
  private *take(piece: Uint8Array, mayCross: boolean): Generator<Piece> {
    const { search, held } = this;
    for (let from = 0; from < piece.length; ) {
      const found = this.boundary ? piece.indexOf(this.boundary, from) : -1;
      const to = found < 0 ? piece.length : found + 1;
      const base = held.length;
      const extras: Extra[] = [];
      held.append(piece.subarray(from, to));
      findExtras(held.bytes, base, held.length, search, extras);
      for (const [start, end] of extras) this.blank(start, end);
      from = to;
      if (found < 0) break;
      if (this.isInBlockComment) {
        if (!mayCross) yield* this.abandonComment(UNTERMINATED_COMMENT);
        else if (this.isGoodLine()) continue;
        else this.blank(search.slash, held.length);
      } else if (search.state === State.LineComment) {
        this.blank(search.slash, held.length - 1);
      }
      // A line or a record that is truncated, even within a string, must not affect the next.
      Object.assign(search, newSearch());
    }
    const { comma, state, slash } = search;
    yield* this.release(comma >= 0 ? comma : state >= State.AfterSlash ? slash : held.length);
  }

  /** Whether the line that has just ended is blank or a value, ignoring comments. */
  private isGoodLine(): boolean {
    const { search, held, lineStart } = this;
    const start = held.bytes.subarray(0, held.length - 1).lastIndexOf(Char.Newline) + 1;
    if (start > search.slash) return true;
    const released = start > 0 ? NO_BYTES : lineStart.bytes.subarray(0, lineStart.length);
    if (released.length > LEAST_LIMIT) return true;
    return isBlankOrValid(withoutDropped(concat(released, held.bytes.subarray(start, search.slash))));
  }

  /** Reports an error at the start of a block comment, and rereads the later lines or records inside it as input. */
  private *abandonComment(fault: Fault): Generator<Piece> {
    const { search, held } = this;
    yield* this.release(search.slash);
    yield fault;
    const end = this.boundary ? held.bytes.subarray(0, held.length).indexOf(this.boundary) : -1;
    if (end > 0) this.blank(0, end);
    const rest = end < 0 ? NO_BYTES : withoutDropped(held.bytes.slice(0, held.length));
    held.length = 0;
    Object.assign(search, newSearch());
    // No comment ends in that range, so one that starts there need not be scanned to the end again.
    for (const piece of slices(rest, CHUNK_BYTES)) yield* this.take(piece, false);
  }

  private blank(start: number, end: number): void {
    const { bytes } = this.held;
    for (let at = start; at < end; at++) {
      if (!isLineBreak(bytes[at])) bytes[at] = isContinuation(bytes[at]) ? DROPPED : Char.Space;
    }
  }

  private *releaseAll(): Generator<Piece> {
    const { search, held } = this;
    if (search.state >= State.LineComment) this.blank(search.slash, held.length);
    yield* this.release(held.length);
  }

  private *release(length: number): Generator<Piece> {
    if (length === 0) return;
    const { search, held, lineStart } = this;
    const bytes = withoutDropped(held.bytes.subarray(0, length));
    if (this.boundary === Char.Newline) {
      const start = bytes.lastIndexOf(Char.Newline) + 1;
      if (start > 0) lineStart.length = 0;
      if (lineStart.length <= LEAST_LIMIT) lineStart.append(bytes.subarray(start));
    }
    yield bytes;
    held.bytes.copyWithin(0, length, held.length);
    held.length -= length;
    search.comma = Math.max(search.comma - length, -1);
    search.slash = Math.max(search.slash - length, 0);
  }
}
