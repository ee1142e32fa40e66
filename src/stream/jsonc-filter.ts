import { ByteBuffer } from '../core/byte-buffer.js';
import { Char, isLineBreak } from '../core/chars.js';
import { inputError, tooManyBytes, UNTERMINATED_COMMENT } from '../decode/faults.js';
import { type Extra, findExtras, newSearch, State } from '../decode/jsonc.js';
import type { Framing } from './scan/scanner.js';
import { isContinuation, isFault, type Piece } from './utf8.js';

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

/**
 * `readJsonc` for a stream. Each code point of a comment becomes one space, so lines and columns hold.
 * Bytes are held back from a comma to the next token, and from the start of a comment to its end.
 */
export class JsoncFilter {
  /** The byte that ends a line or a record, however broken that is. */
  private readonly boundary: number | undefined;
  /** Its offsets are in `held`. */
  private readonly search = newSearch();
  private readonly held = new ByteBuffer();

  constructor(
    private readonly maxBytes: number,
    framing: Framing,
  ) {
    this.boundary = { document: undefined, lines: Char.Newline, sequence: Char.RecordSeparator }[framing];
  }

  /** Each piece that comes out is valid until the next is asked for. */
  *push(pieces: Iterable<Piece>, isLast: boolean): Generator<Piece> {
    const { search, held } = this;
    for (const piece of pieces) {
      if (isFault(piece)) {
        yield* this.releaseAll();
        yield piece;
        continue;
      }
      this.take(piece);
      yield* this.release(
        search.comma >= 0 ? search.comma : search.state >= State.AfterSlash ? search.slash : held.length,
      );
      if (held.length > Math.max(this.maxBytes, LEAST_LIMIT)) {
        yield tooManyBytes(this.maxBytes);
        // Reading goes on after a fault only under `onError`. Here it cannot, as the next value's start is unknown.
        throw inputError(tooManyBytes(this.maxBytes));
      }
    }
    if (!isLast) return;
    if (search.state < State.BlockComment) return yield* this.releaseAll();
    yield* this.release(search.slash);
    yield UNTERMINATED_COMMENT;
  }

  private take(piece: Uint8Array): void {
    const { search, held } = this;
    const base = held.length;
    const extras: Extra[] = [];
    held.append(piece);
    for (let from = base; from < held.length; ) {
      const found = this.boundary ? piece.indexOf(this.boundary, from - base) : -1;
      const to = found < 0 ? held.length : base + found + 1;
      findExtras(held.bytes, from, to, search, extras);
      from = to;
      // A line or a record that is cut off, even within a string, must not spoil the next.
      if (found >= 0 && search.state < State.LineComment) Object.assign(search, newSearch());
    }
    for (const [start, end] of extras) this.blank(start, end);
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
    const { search, held } = this;
    yield withoutDropped(held.bytes.subarray(0, length));
    held.bytes.copyWithin(0, length, held.length);
    held.length -= length;
    search.comma = Math.max(search.comma - length, -1);
    search.slash = Math.max(search.slash - length, 0);
  }
}
