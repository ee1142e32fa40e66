// Opens a source for a pipeline, to be read in order or by threads.
import type { PieceReader, Pieces } from '../../io/pieces.js';
import { ignore, runAsync, type Steps, wait } from '../../io/steps.js';
import type { Matches } from '../match.js';
import type { Selection } from '../selection.js';
import type { Output, Plan } from '../stages.js';
import type { Tally } from '../tally.js';
import { DocumentReader } from './document-reader.js';
import {
  InvalidLines,
  type MatchReader,
  type MatchSource,
  matchesIn,
  type ReaderFactory,
  type Source,
} from './rules.js';
import { streamingReader } from './span-matcher.js';

/** How long a query with a limit waits for a pipe to finish a document, which may be endless. */
const PATIENCE_MS = 500;

export const jsonReader: ReaderFactory = (rules, selection, invalid) =>
  rules.framing === 'document' ? streamingReader(rules, selection) : new DocumentReader(rules, selection, invalid);

export class SequentialSource implements MatchSource {
  constructor(
    protected readonly pieces: PieceReader,
    readonly reader: MatchReader,
  ) {}

  *read(): Steps<Iterable<Matches> | undefined> {
    const pieces = yield* this.pieces.read();
    return pieces && matchesIn(this.reader, pieces);
  }

  *close(): Steps {
    this.reader.close();
    yield* this.pieces.input.close();
  }
}

/** If a document from a pipe is slow to end, this lets its matches out meanwhile. */
class ImpatientSource extends SequentialSource {
  private pending: Promise<Pieces | undefined> | undefined;
  /** The position of the document that is held, and when the wait for it ends. */
  private heldAt = -1;
  private deadline = 0;

  constructor(
    pieces: PieceReader,
    override readonly reader: DocumentReader,
    private readonly stop: AbortController,
  ) {
    super(pieces, reader);
  }

  override *read(): Steps<Iterable<Matches> | undefined> {
    const { reader } = this;
    this.pending ??= runAsync(this.pieces.read());
    if (reader.isHolding && (yield* this.timesOut(this.pending))) return reader.release();
    const pieces = yield* wait(this.pending);
    this.pending = undefined;
    return pieces && matchesIn(reader, pieces);
  }

  private *timesOut(reading: Promise<unknown>): Steps<boolean> {
    const { pos } = this.reader.place;
    if (this.heldAt !== pos) [this.heldAt, this.deadline] = [pos, Date.now() + PATIENCE_MS];
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeUp = new Promise((resolve) => {
      timer = setTimeout(resolve, this.deadline - Date.now(), true);
    });
    const isLate = yield* wait(Promise.race([reading.then(ignore, ignore), timeUp]));
    clearTimeout(timer);
    return isLate === true || Date.now() > this.deadline;
  }

  override close(): Steps {
    this.stop.abort();
    return super.close();
  }
}

/** The parts of a pipeline that an open source needs. */
export interface Consumer<Result> {
  readonly plan: Plan<Result>;
  readonly selection: Selection;
  readonly output: Output<Result>;
  readonly tally: Tally;
}

export function* openSource<Result>(source: Source, consumer: Consumer<Result>): Steps<MatchSource> {
  const { plan, selection, output, tally } = consumer;
  const invalid = new InvalidLines(tally, source.name, source.report);
  const reader = (plan.reader ?? jsonReader)(plan.input, selection, invalid);
  if (!(reader instanceof DocumentReader)) return new SequentialSource(yield* source.open(invalid), reader);
  if (plan.limit < Infinity && source.isLive) {
    const stop = new AbortController();
    return new ImpatientSource(yield* source.open(invalid, stop.signal), reader, stop);
  }
  // Workers could not report errors in input order.
  const isParallel = plan.program.isParallel && output.parallel && plan.input.invalidLines !== 'report';
  const file = isParallel && source.share && (yield* source.share());
  if (file) {
    const { shareFile } = yield* wait(import('../threads/pool.js'));
    const shared = yield* shareFile(file, reader, { ...plan, parallel: output.parallel, tally, name: source.name });
    if (shared) return shared;
  }
  return new SequentialSource(yield* source.open(invalid), reader);
}
