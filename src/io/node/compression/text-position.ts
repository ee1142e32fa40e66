// Gives an error in an archive its place in the decompressed text, which is where that text stops.
import { JSONDecodeError, relocate } from '../../../core/errors.js';
import { type Place, placeAfter, START } from '../../../core/place.js';
import { type Charset, detectCharset } from '../../../decode/charset/charsets.js';
import { TextReader } from '../../../decode/charset/text-reader.js';
import { Limit } from '../../../kernel/contract.js';
import { Chunk } from '../../../stream/chunk.js';
import { slices } from '../../../stream/utf8.js';

/** Counts lines and columns. It knows no `encoding` option, so in a code page it counts columns as if in UTF-8. */
export class TextPosition {
  private place: Place = START;
  private charset: Charset | undefined;
  /** Only for UTF-16 and UTF-32. UTF-8 is counted without decoding. */
  private decoder: TextReader | undefined;

  advance(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const text = this.charset ? bytes : this.detect(bytes);
    if (!this.decoder) {
      for (const slice of slices(text, Limit.Window)) this.place = new Chunk(slice, this.place).placeAt(slice.length);
      return;
    }
    for (const piece of this.decoder.read(text, false))
      if (typeof piece === 'string') this.place = placeAfter(this.place, piece, 0, piece.length);
  }

  /** Returns the bytes after the byte-order mark. */
  private detect(head: Uint8Array): Uint8Array {
    const [charset, markLength] = detectCharset(head, undefined);
    this.charset = charset;
    if (charset.unit > 1) this.decoder = new TextReader(charset, markLength);
    return head.subarray(markLength);
  }

  /** Moves an error of a cut or damaged archive to this position. Any other error is returned as it is. */
  locate(error: unknown): unknown {
    const isOfArchive = error instanceof JSONDecodeError && error.code !== 'max-bytes';
    return isOfArchive ? relocate(error, { place: this.place }) : error;
  }
}
