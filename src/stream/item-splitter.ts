import { JSONDecodeError } from '../core/errors.js';
import { type Fault, tooManyBytes } from '../decode/faults.js';
import type { Decoding } from '../decode/loads.js';
import { batchApplies, decodeBatch } from './batch.js';
import type { Pattern } from './jsonpath.js';
import { Scanner } from './scanner.js';
import { type Selection, Selector, type Trail } from './selector.js';
import { Span } from './span.js';
import type { Batch, Splitter } from './splitter.js';

/** Cuts out the values at some JSONPaths. */
export class ItemSplitter implements Splitter, Selection {
  private readonly decoding: Decoding;
  private readonly scanner: Scanner;
  /** Outermost first. */
  private readonly open: Span[] = [];
  private complete: Span[] = [];

  constructor(patterns: readonly Pattern[], decoding: Decoding, isLines = false) {
    this.decoding = decoding;
    this.scanner = new Scanner(decoding.settings, isLines);
    this.scanner.listener = new Selector(this.scanner, patterns, this, decoding.settings.uniqueKeys);
  }

  push(bytes: Uint8Array, isLast: boolean): Batch {
    const { decoding } = this;
    const spans: Span[] = [];
    this.complete = spans;
    let finish = (): void => {};
    try {
      this.scanner.push(bytes, isLast);
    } catch (error) {
      finish = () => this.fail(error);
    }
    const values = batchApplies(decoding) ? decodeBatch(spans, decoding) : undefined;
    return { spans, valueAt: (index) => (values ? values[index] : spans[index].decode(decoding)), finish };
  }

  interrupt(fault: Fault): JSONDecodeError {
    return this.scanner.errorAtEnd(fault);
  }

  select(at: number, trail: Trail | undefined): void {
    this.open.push(new Span(this.scanner.chunk, at, trail));
  }

  deselect(at: number): void {
    const span = this.open.pop() as Span;
    this.extend(span, at);
    this.complete.push(span);
  }

  endChunk(at: number): void {
    for (const span of this.open) {
      this.extend(span, at);
      span.keep();
    }
  }

  private extend(span: Span, end: number): void {
    const { maxBytes } = this.decoding.settings;
    span.extend(this.scanner.chunk, end);
    if (span.size > maxBytes) throw span.error(tooManyBytes(maxBytes));
  }

  /** `loads` would have run the hooks of the broken value's good part, and might have found a repeated key there. */
  private fail(error: unknown): never {
    const { settings, override } = this.decoding;
    const [span] = this.open;
    if (span && error instanceof JSONDecodeError && error.code !== 'max-bytes') {
      this.extend(span, Math.max(this.scanner.stop, span.chunk === this.scanner.chunk ? span.start : 0));
      try {
        if (!override && (settings.hasHooks || settings.uniqueKeys)) span.decode(this.decoding);
      } catch (earlier) {
        if (!(earlier instanceof JSONDecodeError && earlier.code === 'truncated' && earlier.doc === '')) throw earlier;
      }
    }
    throw error;
  }
}
