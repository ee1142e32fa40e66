import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { START } from '../../core/place.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import type { Decoding } from '../../decode/loads.js';
import { type Batch, batchOfSpans, batchOfValues, canBuildAhead, spansOfMatches } from '../batch.js';
import { Chunk } from '../chunk.js';
import { KernelReader } from '../scan/kernel-reader.js';
import { Nesting } from '../scan/nesting.js';
import { Span } from '../span.js';
import { NO_BYTES } from '../utf8.js';
import type { Splitter } from './splitter.js';

/** Splits JSON Lines at each newline. It checks nothing, so that one bad line cannot affect the next. */
export class LineSplitter implements Splitter {
  readonly framing = 'lines';
  private origin = START;
  private line: Span | undefined = undefined;
  /** Set while the rest of a refused line is skipped. */
  private isDiscarding = false;
  /** The lines that are refused without being parsed. */
  private readonly errors = new WeakMap<Span, JSONDecodeError>();
  /** The lines that have ended and are in no batch yet. */
  private readonly complete: Span[] = [];

  constructor(private readonly decoding: Decoding) {}

  push(bytes: Uint8Array, isLast: boolean): Batch[] {
    const { settings } = this.decoding;
    const chunk = new Chunk(bytes, this.origin);
    const batches: Batch[] = [];
    const linesEnd = bytes.lastIndexOf(Char.Newline) + 1;
    const applies = linesEnd > 0 && canBuildAhead(this.decoding) && bytes.length <= settings.maxBytes;
    const reader = applies ? KernelReader.open(bytes, settings, new Nesting()) : undefined;
    try {
      // The kernel has read or declined the lines before `resumeAt`.
      for (let start = 0, resumeAt = 0; start <= bytes.length; start = this.takeLine(chunk, start, isLast)) {
        if (!reader || start < resumeAt || start >= linesEnd || this.line?.size || this.isDiscarding) continue;
        resumeAt = reader.readLines(start, linesEnd);
        const values = resumeAt > start ? reader.values() : undefined;
        if (!values) continue;
        const matches = reader.matches();
        batches.push(
          this.takeComplete(),
          batchOfValues(values, () => spansOfMatches(matches, chunk)),
        );
        this.line = undefined;
        start = resumeAt;
      }
    } finally {
      reader?.close();
    }
    this.origin = chunk.placeAt(bytes.length);
    return [...batches, this.takeComplete()];
  }

  /** Consumes the line, or the part of one, that begins at `start`. Returns the offset of the next. */
  private takeLine(chunk: Chunk, start: number, isLast: boolean): number {
    const { maxBytes } = this.decoding.settings;
    const newline = chunk.bytes.indexOf(Char.Newline, start);
    const end = newline < 0 ? chunk.bytes.length : newline;
    const isWhole = newline >= 0 || isLast;
    const line = this.line ?? new Span(chunk, start);
    this.line = undefined;
    if (!this.isDiscarding) {
      line.extend(chunk, end);
      if (isWhole) line.dropLast(Char.Return);
      // The one extra byte may be the carriage return of an unfinished line.
      if (line.size > maxBytes + (isWhole ? 0 : 1)) {
        this.refuse(line, line.error(tooManyBytes(maxBytes)));
      } else if (!isWhole) {
        line.keep();
        this.line = line;
      } else if (!line.isBlank()) {
        this.complete.push(line);
      }
    }
    if (isWhole) this.isDiscarding = false;
    return end + 1;
  }

  private refuse(line: Span, error: JSONDecodeError): void {
    this.errors.set(line, error);
    this.complete.push(line);
    this.line = undefined;
    this.isDiscarding = true;
  }

  private takeComplete(): Batch {
    return batchOfSpans(this.complete.splice(0), undefined, (line) => {
      if (this.errors.has(line)) throw this.errors.get(line);
      return line.decode(this.decoding, true);
    });
  }

  interrupt([msg, code]: Fault): undefined {
    if (this.isDiscarding) return;
    const line = this.line ?? new Span(new Chunk(NO_BYTES, this.origin), 0);
    const doc = line.text();
    this.refuse(line, new JSONDecodeError(msg, doc, doc.length, { code, place: this.origin }));
  }
}
