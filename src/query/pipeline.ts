// Runs a plan: it passes each match through the program, the limit and the output.
import { JSONDecodeError, relocate } from '../core/errors.js';
import { type Place, START } from '../core/place.js';
import { runSync, type Steps } from '../io/steps.js';
import type { MatchSource, Source } from './input/rules.js';
import { openSource } from './input/sources.js';
import { type Match, type Matches, MatchKind } from './match.js';
import type { Selection } from './selection.js';
import type { Context, Destination, Execution, Output, Plan } from './stages.js';
import type { Tally } from './tally.js';

const NO_MATCHES: Matches = { next: () => undefined };

/** An output knows no place in the input, so its errors are moved to one. Any other error is returned as it is. */
const placed = (error: unknown, place: Place): unknown =>
  error instanceof JSONDecodeError ? relocate(error, { place, path: [], excerpt: { text: '', index: 0 } }) : error;

export class Pipeline<Result> implements Context<Result> {
  readonly tally: Tally;
  readonly output: Output<Result>;
  readonly selection: Selection;
  sourceName: string | undefined = undefined;
  private readonly execution: Execution;
  private isDone: boolean;
  private sources: Iterator<Source> = [].values();
  /** The source that is being read, the batches of its present chunk, the present batch, and the present match. */
  private source: MatchSource | undefined = undefined;
  private batches: Iterator<Matches> = [].values();
  private matches = NO_MATCHES;
  private match: Match | undefined = undefined;

  constructor(
    readonly plan: Plan<Result>,
    destination: Destination,
  ) {
    const { selection } = plan.program;
    this.tally = destination.tally;
    this.output = plan.output(destination);
    this.selection = {
      ...selection,
      needsPaths: selection.needsPaths || this.output.needsPaths,
      takesParts: selection.takesParts && this.output.addPart !== undefined,
    };
    this.isDone = plan.limit === 0;
    this.execution = plan.program.start(this);
  }

  /** Reads the sources in order, and finishes the output. @throws JSONDecodeError */
  *run(sources: Iterable<Source>): Steps {
    const { execution, output } = this;
    this.sources = sources[Symbol.iterator]();
    try {
      execution.begin?.();
      yield* this.takeAll();
      if (!this.isDone) execution.end?.();
    } catch (error) {
      // The results before the error are good. If they cannot be written either, the first error matters more.
      try {
        yield* output.finish(false);
      } catch {}
      throw error;
    } finally {
      if (this.source) yield* this.source.close();
    }
    yield* output.finish(true);
  }

  /** Runs the program on one part of an input, and flushes the output. Returns false if the query ended there. */
  *runPart(source: MatchSource): Steps<boolean> {
    this.source = source;
    yield* this.takeAll();
    return !this.isDone;
  }

  private *takeAll(): Steps {
    const { execution, output } = this;
    while (!this.isDone) {
      const match = this.matches.next();
      this.match = match;
      if (!match) {
        if (!(yield* this.nextBatch())) return;
        continue;
      }
      if (match.kind === MatchKind.Part) this.emitPart(match);
      else execution.take(match);
      if (output.isFull) yield* this.write();
    }
  }

  /** Returns false at the end of all input. The output is flushed before each read, since that may have to wait. */
  private *nextBatch(): Steps<boolean> {
    this.matches = NO_MATCHES;
    for (let step = this.batches.next(); ; step = this.batches.next()) {
      if (!step.done) {
        this.matches = step.value;
        return true;
      }
      yield* this.write();
      this.source ??= yield* this.nextSource();
      if (!this.source) return false;
      const batches = yield* this.source.read();
      if (batches) this.batches = batches[Symbol.iterator]();
      else {
        yield* this.source.close();
        this.source = undefined;
      }
    }
  }

  private *nextSource(): Steps<MatchSource | undefined> {
    const { done, value: source } = this.sources.next();
    if (done) return undefined;
    this.sourceName = source.name;
    return yield* openSource(source, this);
  }

  private get place(): Place {
    return this.match?.place() ?? this.source?.reader.place ?? START;
  }

  private *write(): Steps {
    try {
      yield* this.output.flush();
    } catch (error) {
      throw placed(error, this.place);
    }
  }

  emit(result: Result): boolean {
    try {
      this.output.add(result);
    } catch (error) {
      throw placed(error, this.place);
    }
    this.isDone ||= ++this.tally.results >= this.plan.limit;
    return !this.isDone;
  }

  emitPart(part: Match): void {
    this.output.addPart?.(part);
  }

  flush(always: boolean): void {
    if (always || this.output.isFull) runSync(this.write(), 'flush');
  }

  next(): Match | undefined {
    for (;;) {
      this.match = this.matches.next();
      if (this.match || !runSync(this.nextBatch(), 'next')) return this.match;
    }
  }

  stop(): void {
    this.isDone = true;
  }
}
