import { Char } from '../core/chars.js';
import { JSONDecodeError } from '../core/errors.js';
import { START } from '../core/place.js';
import { type Fault, tooManyBytes } from '../decode/faults.js';
import { GZIP_START, HINTS } from '../decode/hints.js';
import type { Decoding } from '../decode/loads.js';
import { Chunk } from './chunk.js';
import { Span } from './span.js';
import type { Batch, Splitter } from './splitter.js';
import { NO_BYTES } from './utf8.js';

/** Cuts JSON Lines at each newline. It checks nothing, so that one bad line cannot spoil the next. */
export class LineSplitter implements Splitter {
  private readonly decoding: Decoding;
  private origin = START;
  private line: Span | undefined = undefined;
  /** Set while the rest of a line that has been refused goes by. */
  private isDiscarding = false;
  /** A refusal that the next batch reports. */
  private pending: [Span, JSONDecodeError] | undefined = undefined;

  constructor(decoding: Decoding) {
    this.decoding = decoding;
  }

  push(bytes: Uint8Array, isLast: boolean): Batch {
    const { maxBytes } = this.decoding.settings;
    const chunk = new Chunk(bytes, this.origin);
    const errors = new Map(this.pending ? [this.pending] : []);
    const spans = [...errors.keys()];
    this.pending = undefined;

    for (let start = 0; start <= bytes.length; ) {
      const newline = bytes.indexOf(Char.Newline, start);
      const end = newline < 0 ? bytes.length : newline;
      const isWhole = newline >= 0 || isLast;
      const line = this.line ?? new Span(chunk, start);
      this.line = undefined;
      if (!this.isDiscarding) {
        line.extend(chunk, end);
        if (isWhole) line.dropLast(Char.Return);
        // The one byte over may be the carriage return of an unfinished line.
        if (line.size > maxBytes + (isWhole ? 0 : 1)) {
          errors.set(line, line.error(tooManyBytes(maxBytes)));
          spans.push(line);
          this.isDiscarding = true;
        } else if (!isWhole) {
          line.keep();
          this.line = line;
        } else if (!line.isBlank()) {
          spans.push(line);
        }
      }
      if (isWhole) this.isDiscarding = false;
      start = end + 1;
    }
    this.origin = chunk.placeAt(bytes.length);

    const valueAt = (index: number): unknown => {
      if (errors.has(spans[index])) throw errors.get(spans[index]);
      return spans[index].decode(this.decoding, true);
    };
    return { spans, valueAt, finish() {} };
  }

  interrupt([msg, code]: Fault): undefined {
    if (this.isDiscarding) return;
    const line = this.line ?? new Span(new Chunk(NO_BYTES, this.origin), 0);
    const doc = line.text();
    const hint = this.origin.pos === 1 && doc === GZIP_START ? HINTS.gzip : undefined;
    this.pending = [line, new JSONDecodeError(msg, doc, doc.length, { code, hint, place: this.origin })];
    this.line = undefined;
    this.isDiscarding = true;
  }
}
