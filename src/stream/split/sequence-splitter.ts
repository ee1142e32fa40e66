import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { START } from '../../core/place.js';
import type { Fault } from '../../decode/faults.js';
import type { Decoding } from '../../decode/loads.js';
import { type Batch, batchOfSpans } from '../batch.js';
import { Chunk } from '../chunk.js';
import { Span } from '../span.js';
import { NO_BYTES } from '../utf8.js';
import { ItemSplitter } from './item-splitter.js';
import { RecordGate } from './record-gate.js';
import type { Splitter } from './splitter.js';

/** Represents an invalid record, so that its error can go to `onError`. */
function batchOfError(error: JSONDecodeError): Batch {
  const span = new Span(new Chunk(NO_BYTES, { ...START, lineno: error.lineno }), 0);
  return batchOfSpans([span], undefined, () => {
    throw error;
  });
}

/**
 * Splits concatenated documents. After an invalid one it resumes at the next record separator (RFC 7464, section 2.3).
 * In input without those, the start of the next document is unknown.
 */
export class SequenceSplitter implements Splitter {
  readonly framing = 'sequence';
  /** Undefined while the rest of an invalid record is skipped. `origin` is then the place of the next bytes. */
  private documents: ItemSplitter | undefined;
  private origin = START;
  private readonly gate: RecordGate;
  /** The error of ill-formed bytes, until the next `push`. */
  private pending: JSONDecodeError | undefined = undefined;

  constructor(private readonly decoding: Decoding) {
    this.documents = this.start();
    this.gate = new RecordGate(decoding);
  }

  private start(): ItemSplitter {
    const documents = new ItemSplitter([[]], this.decoding, this.framing);
    documents.scanner.origin = this.origin;
    return documents;
  }

  *push(bytes: Uint8Array, isLast: boolean): Generator<Batch> {
    if (this.pending) yield batchOfError(this.pending);
    this.pending = undefined;
    for (let rest = this.documents ? bytes : this.skipRecord(new Chunk(bytes, this.origin), 0); this.documents; ) {
      const { scanner } = this.documents;
      try {
        return yield* this.gate.pass(this.documents.push(rest, isLast), scanner, rest, isLast);
      } catch (error) {
        this.gate.drop();
        if (!scanner.hasRecords || !(error instanceof JSONDecodeError)) throw error;
        yield batchOfError(error);
        rest = this.skipRecord(scanner.chunk, scanner.recordStart);
      }
    }
  }

  /** Restarts at the first separator from `from` on, if there is one. Returns the bytes from there. */
  private skipRecord(chunk: Chunk, from: number): Uint8Array {
    const found = chunk.bytes.indexOf(Char.RecordSeparator, from);
    const end = found < 0 ? chunk.bytes.length : found;
    this.origin = chunk.placeAt(end);
    this.documents = found < 0 ? undefined : this.start();
    return chunk.bytes.subarray(end);
  }

  interrupt(fault: Fault): JSONDecodeError | undefined {
    const scanner = this.documents?.scanner;
    if (!scanner?.hasRecords) return scanner?.errorAtEnd(fault);
    this.pending = scanner.errorAtEnd(fault);
    this.gate.drop();
    this.skipRecord(scanner.unread(), Infinity);
    return undefined;
  }
}
