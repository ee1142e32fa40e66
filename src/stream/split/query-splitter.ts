import type { JSONDecodeError } from '../../core/errors.js';
import type { Fault } from '../../decode/faults.js';
import type { Decoding } from '../../decode/loads.js';
import { isSimplePath, type Query } from '../../jsonpath/query.js';
import { type Batch, batchOfItems } from '../batch.js';
import { type Framing, Scanner } from '../scan/scanner.js';
import { selectedIn, type Text } from '../select/candidate.js';
import { CandidateBuffer } from '../select/candidate-buffer.js';
import { type MatchOptions, PathMatcher } from '../select/path-matcher.js';
import type { Span } from '../span.js';
import { ItemSplitter } from './item-splitter.js';
import { type Splitter, tryPush } from './splitter.js';

/** One candidate can contain any number of selected values, so they are yielded in batches. */
const BATCH_LENGTH = 1024;

/** Extracts the values at JSONPaths of any kind. */
export class QuerySplitter implements Splitter {
  readonly scanner: Scanner;
  private readonly candidates: CandidateBuffer;
  /** With several paths, each value comes when it ends, as it does from an `ItemSplitter`. */
  private readonly byEnd: boolean;

  constructor(
    queries: readonly Query[],
    private readonly decoding: Decoding,
    framing?: Framing,
    options: MatchOptions = {},
  ) {
    const { settings } = decoding;
    this.scanner = new Scanner(settings, framing);
    this.candidates = new CandidateBuffer(this.scanner, queries, decoding);
    this.scanner.listener = new PathMatcher(this.scanner, queries, this.candidates, {
      ...options,
      uniqueKeys: settings.uniqueKeys,
    });
    this.byEnd = queries.length > 1;
  }

  *push(bytes: Uint8Array, isLast: boolean): Generator<Batch> {
    for (const spans of this.spans(bytes, isLast)) yield batchOfItems(spans, this.decoding);
  }

  /** `push`, for a caller that wants only the text of each value. */
  *spans(bytes: Uint8Array, isLast: boolean): Generator<Span[]> {
    let failure = tryPush(this.scanner, bytes, isLast);
    let spans: Span[] = [];
    try {
      for (const candidate of this.candidates.settled.splice(0)) {
        for (const span of candidate.isSingle
          ? [candidate.spanIn(candidate.text as Text)]
          : selectedIn(candidate, this.byEnd)) {
          if (spans.push(span) < BATCH_LENGTH) continue;
          yield spans;
          spans = [];
        }
      }
    } catch (error) {
      failure = { error };
    }
    if (spans.length > 0) yield spans;
    if (failure) throw failure.error;
  }

  interrupt(fault: Fault): JSONDecodeError {
    return this.scanner.errorAtEnd(fault);
  }
}

/** Whether a value is at a simple path is known at its start, so the kernel can build it as it finds it. */
export function splitterFor(
  queries: readonly Query[],
  decoding: Decoding,
  framing?: Framing,
  required = false,
): Splitter {
  return new (queries.every(isSimplePath) ? ItemSplitter : QuerySplitter)(queries, decoding, framing, { required });
}
