import { platform } from '#platform';
import { isHighSurrogate } from '../../core/chars.js';
import { withoutByteOrderMark } from '../../core/strings.js';
import { type Charset, DETECTION_BYTES, detectCharset } from '../../decode/charset/charsets.js';
import { TextReader } from '../../decode/charset/text-reader.js';
import { type Fault, illFormed } from '../../decode/faults.js';
import type { DecodeSettings } from '../../decode/options.js';
import { JsoncFilter } from '../../stream/jsonc-filter.js';
import type { Framing } from '../../stream/scan/scanner.js';
import { bytesOf, concat, findIllFormed, NO_BYTES, type Piece, slices, wholeCharacters } from '../../stream/utf8.js';

/** Small enough for the values of one piece to be collected young, and for the kernel to take it. */
const PIECE_BYTES = 1 << 16;

const isAscii = (byte: number): boolean => byte > 0 && byte < 0x80;

/** Two ASCII characters rule out a byte-order mark and the wide encodings, so a short first line need not wait for more. */
const showsCharset = (head: Uint8Array): boolean =>
  head.length >= DETECTION_BYTES || (isAscii(head[0]) && isAscii(head[1]));

/** For input that does not begin at the start of its file: the file's charset, and the offset in it. */
export interface Midstream {
  readonly charset: Charset;
  readonly offset: number;
}

/**
 * Turns chunks of text, or of bytes in any encoding, into pieces of checked UTF-8 without a byte-order mark,
 * and under `jsonc` without comments or trailing commas.
 */
export class Transcoder {
  private readonly encoding: string | undefined;
  private readonly filter: JsoncFilter | undefined;
  private charset: Charset | undefined;
  private reader: TextReader | undefined;
  /** The bytes of a character that a chunk has cut, and their offset in the input. */
  private heldBytes: Uint8Array = NO_BYTES;
  private offset: number;
  /** The first half of a surrogate pair that a chunk has cut. Undefined before any text. */
  private heldText: string | undefined;

  constructor(
    { encoding, jsonc, maxBytes = Infinity }: Partial<DecodeSettings> = {},
    framing: Framing = 'document',
    start?: Midstream,
  ) {
    this.charset = start?.charset;
    this.offset = start?.offset ?? 0;
    this.encoding = encoding;
    this.filter = jsonc ? new JsoncFilter(maxBytes, framing) : undefined;
  }

  /** Takes the next chunk, or undefined at the end. Each piece is valid until the next is asked for. */
  push(chunk: string | Uint8Array | undefined): Generator<Piece> {
    const pieces = this.fromChunk(chunk);
    return this.filter ? this.filter.push(pieces, chunk === undefined) : pieces;
  }

  private *fromChunk(chunk: string | Uint8Array | undefined): Generator<Piece> {
    if (typeof chunk === 'string') yield* this.fromText(chunk);
    else if (this.heldText === undefined) yield* this.fromBytes(chunk ?? NO_BYTES, !chunk);
    else if (this.heldText) yield bytesOf(this.heldText);
  }

  private *fromText(chunk: string): Generator<Piece> {
    const text = this.heldText === undefined ? withoutByteOrderMark(chunk) : chunk;
    this.heldText ??= '';
    for (let start = 0; start < text.length; start += PIECE_BYTES / 2) {
      const slice: string = this.heldText + text.slice(start, start + PIECE_BYTES / 2);
      const end = slice.length - (isHighSurrogate(slice.charCodeAt(slice.length - 1)) ? 1 : 0);
      this.heldText = slice.slice(end);
      yield bytesOf(slice.slice(0, end));
    }
  }

  private *fromBytes(chunk: Uint8Array, isLast: boolean): Generator<Piece> {
    let bytes = this.heldBytes.length > 0 ? concat(this.heldBytes, chunk) : chunk;
    if (!this.charset && (isLast || showsCharset(bytes))) {
      [this.charset, this.offset] = detectCharset(bytes, this.encoding);
      bytes = bytes.subarray(this.offset);
    }
    let used = 0;
    if (this.charset?.name === 'utf-8') {
      used = isLast ? bytes.length : wholeCharacters(bytes, bytes.length);
      yield* this.checked(bytes.subarray(0, used));
    } else if (this.charset) {
      used = isLast ? bytes.length : bytes.length - (bytes.length % this.charset.unit);
      this.reader ??= new TextReader(this.charset, this.offset);
      yield* encoded(this.reader.read(bytes.subarray(0, used), isLast));
    }
    this.heldBytes = bytes.slice(used);
  }

  /** Valid UTF-8, which is nearly all input, passes through without a copy. */
  private *checked(bytes: Uint8Array): Generator<Piece> {
    for (const piece of slices(bytes, PIECE_BYTES)) {
      let done = 0;
      for (const [start, end] of platform.isUtf8(piece) ? [] : findIllFormed(piece)) {
        if (start > done) yield piece.subarray(done, start);
        yield illFormed('utf-8', this.offset + start);
        done = end;
      }
      yield piece.subarray(done);
      this.offset += piece.length;
    }
  }
}

function* encoded(pieces: Iterable<string | Fault>): Generator<Piece> {
  for (const piece of pieces) yield typeof piece === 'string' ? bytesOf(piece) : piece;
}
