import { JSONDecodeError } from '../../core/errors.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import type { Decoding } from '../../decode/loads.js';
import type { Query } from '../../jsonpath/query.js';
import { Limit } from '../../kernel/contract.js';
import { type Batch, batchOfItems, batchOfValues, canBuildAhead, spansOfMatches } from '../batch.js';
import type { PathLink } from '../path-link.js';
import type { MatchList } from '../scan/match-list.js';
import { type Framing, Scanner } from '../scan/scanner.js';
import { type MatchListener, type MatchOptions, PathMatcher } from '../select/path-matcher.js';
import type { Absence } from '../select/required.js';
import { Span } from '../span.js';
import { type Splitter, tryPush } from './splitter.js';

/** Extracts the values at some simple paths. */
export class ItemSplitter implements Splitter, MatchListener {
  readonly runs: MatchListener['runs'];
  readonly scanner: Scanner;
  /** Outermost first. */
  private readonly open: Span[] = [];
  /** What the current chunk has completed: values that are built, and between them spans that are not. */
  private readonly complete: (Batch | Span[])[] = [];

  constructor(
    queries: readonly Query[],
    private readonly decoding: Decoding,
    framing?: Framing,
    options: MatchOptions = {},
  ) {
    const { settings } = decoding;
    this.scanner = new Scanner(settings, framing);
    this.scanner.listener = new PathMatcher(this.scanner, queries, this, {
      ...options,
      uniqueKeys: settings.uniqueKeys,
    });
    const runs = { needsTape: canBuildAhead(decoding), take: this.takeRun.bind(this) };
    this.runs = settings.maxBytes >= Limit.Window ? runs : undefined;
  }

  *push(bytes: Uint8Array, isLast: boolean): Generator<Batch> {
    const failure = tryPush(this.scanner, bytes, isLast);
    for (const part of this.complete.splice(0)) {
      yield Array.isArray(part) ? batchOfItems(part, this.decoding) : part;
    }
    if (failure) this.fail(failure.error);
  }

  private takeRun(matches: MatchList, values: unknown[] | undefined, link: PathLink | undefined): void {
    const { chunk } = this.scanner;
    const findSpans = (): Span[] => spansOfMatches(matches, chunk, link);
    this.complete.push(values ? batchOfValues(values, findSpans) : findSpans());
  }

  interrupt(fault: Fault): JSONDecodeError {
    return this.scanner.errorAtEnd(fault);
  }

  enter(at: number, _byte: number, link: PathLink | undefined, isSelected: boolean): void {
    if (isSelected) this.open.push(new Span(this.scanner.chunk, at, link));
  }

  leave(at: number, isSelected: boolean, absences: Absence[] | undefined): void {
    if (isSelected) this.finish(at);
    if (absences) throw absences[0].error();
  }

  private finish(at: number): void {
    const span = this.open.pop() as Span;
    this.extend(span, at);
    const last = this.complete.at(-1);
    if (Array.isArray(last)) last.push(span);
    else this.complete.push([span]);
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

  /** `loads` would have run the hooks on the valid prefix of the value, and might have found a repeated key there. */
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
