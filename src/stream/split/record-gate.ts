// A damaged record of RFC 7464 may start with what looks like a value, as `"b": 2}` does. So a value is buffered until
// the newline that ends its record, the next separator, or the end. Waiting for the separator alone would stall a live
// stream.
import { Char, isSpace } from '../../core/chars.js';
import type { Decoding } from '../../decode/loads.js';
import { type Batch, batchOfItems } from '../batch.js';
import type { Scanner } from '../scan/scanner.js';
import type { Span } from '../span.js';

/** A line with this many values is not a damaged record, and buffering them all would take unbounded memory. */
const MAX_HELD = 1 << 12;

/** Whether a record ends at `from`, ignoring white space. Undefined if more bytes are needed to tell. */
function endsRecord(bytes: Uint8Array, from: number): boolean | undefined {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === Char.Newline || bytes[at] === Char.RecordSeparator) return true;
    if (!isSpace(bytes[at])) return false;
  }
  return undefined;
}

export class RecordGate {
  private held: Span[] = [];
  /** Whether only white space has followed the last of them. */
  private isAfterValue = false;

  constructor(private readonly decoding: Decoding) {}

  /** Yields those values of `batches`, which `scanner` finds in `bytes`, whose records have ended. */
  *pass(batches: Iterable<Batch>, scanner: Scanner, bytes: Uint8Array, isLast: boolean): Generator<Batch> {
    if (this.isAfterValue && this.look(bytes, 0)) yield this.release();
    for (const batch of batches) {
      if (!scanner.hasRecords) yield batch;
      else if (batch.length > 0) yield* this.passBatch(batch, scanner.chunk.bytes);
    }
    if (isLast || this.held.length > MAX_HELD) yield this.release();
  }

  /** Discards the values of a record that has proved to be damaged. */
  drop(): void {
    this.held = [];
    this.isAfterValue = false;
  }

  private *passBatch(batch: Batch, bytes: Uint8Array): Generator<Batch> {
    const endOf = (index: number): number => batch.spanAt(index).end;
    let length = batch.length;
    if (!this.look(bytes, endOf(length - 1))) {
      do length--;
      while (length > 0 && !endsRecord(bytes, endOf(length - 1)));
    }
    const unended = Array.from({ length: batch.length - length }, (_, i) => batch.spanAt(length + i));
    for (const span of unended) span.keep();
    if (length > 0) yield* [this.release(), { ...batch, length, values: batch.values?.slice(0, length) }];
    this.held = this.held.concat(unended);
  }

  private look(bytes: Uint8Array, from: number): boolean {
    const ends = endsRecord(bytes, from);
    this.isAfterValue = ends === undefined;
    return ends === true;
  }

  private release(): Batch {
    return batchOfItems(this.held.splice(0), this.decoding);
  }
}
