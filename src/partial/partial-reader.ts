// Reads one document from chunks of text or bytes, each of them once, and keeps the value so far.
import { Char, isHighSurrogate } from '../core/chars.js';
import type { JSONDecodeError } from '../core/errors.js';
import { START } from '../core/place.js';
import { type Fault, UNTERMINATED_COMMENT } from '../decode/faults.js';
import type { DecodeSettings } from '../decode/options.js';
import { Transcoder } from '../io/read/transcoder.js';
import { Scanner } from '../stream/scan/scanner.js';
import { codePointAt, isFault, NO_BYTES, type Piece } from '../stream/utf8.js';
import { SnapshotBuilder } from './snapshot-builder.js';
import { ValueListener } from './value-listener.js';

export class PartialReader {
  private readonly transcoder: Transcoder;
  private readonly scanner: Scanner;
  private readonly listener: ValueListener;

  /** `origin` is the place of the first chunk in the whole input. */
  constructor(
    private readonly settings: DecodeSettings,
    origin = START,
    readonly builder = new SnapshotBuilder(),
  ) {
    this.transcoder = new Transcoder(settings);
    this.scanner = new Scanner(settings);
    this.listener = new ValueListener(this.scanner, this.builder, settings);
    this.scanner.origin = origin;
    this.scanner.listener = this.listener;
  }

  /** @throws JSONDecodeError if no continuation could make the input valid. */
  push(chunk: string | Uint8Array): void {
    for (const piece of this.transcoder.push(chunk)) {
      if (isFault(piece)) throw this.errorAtEnd(piece);
      this.scan(piece, false);
    }
  }

  /** @throws JSONDecodeError, with the code `truncated` if the input ends early. */
  end(): void {
    let fault: Fault | undefined;
    for (const piece of this.transcoder.push(undefined)) {
      if (piece.length === 0 || this.isHalfPair(piece)) continue;
      if (fault) throw this.errorAtEnd(fault);
      if (isFault(piece)) {
        fault = piece;
        continue;
      }
      const startsComment = this.settings.jsonc && piece[piece.length - 1] === Char.Slash;
      if (startsComment) fault = UNTERMINATED_COMMENT;
      this.scan(startsComment ? piece.subarray(0, -1) : piece, false);
    }
    // Half a character at the end is a fault of its own only after a whole document.
    if (fault !== UNTERMINATED_COMMENT) this.scan(NO_BYTES, true);
    if (fault) throw this.errorAtEnd(fault);
  }

  /** An error for a fault just after what has been pushed. */
  errorAtEnd(fault: Fault): JSONDecodeError {
    return this.scanner.errorAtEnd(fault);
  }

  /** Half a surrogate pair at the end of a string is left unread, as it was while more could come. */
  private isHalfPair(piece: Piece): boolean {
    return this.listener.isInString && !isFault(piece) && isHighSurrogate(codePointAt(piece, 0));
  }

  private scan(bytes: Uint8Array, isLast: boolean): void {
    try {
      this.scanner.push(bytes, isLast);
    } finally {
      this.listener.flush();
    }
  }
}
