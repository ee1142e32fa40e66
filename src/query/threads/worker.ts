// A worker thread of a query. pool.ts explains its part.
import { START } from '../../core/place.js';
import { LineRange } from '../../io/read/line-range.js';
import { runSync, type Steps, wait } from '../../io/steps.js';
import type { Seekable, Sink } from '../../io/types.js';
import { NO_BYTES } from '../../stream/utf8.js';
import { DocumentReader } from '../input/document-reader.js';
import { InvalidLines, type MatchSource, matchesIn, type Port } from '../input/rules.js';
import type { Matches } from '../match.js';
import { Pipeline } from '../pipeline.js';
import type { Plan } from '../stages.js';
import { emptyTally } from '../tally.js';
import { type Outcome, RangeReader, type Task } from './ranges.js';

class RangeWorker<Result> implements MatchSource {
  readonly reader: DocumentReader;
  private readonly pipeline: Pipeline<Result>;
  private output: Uint8Array = NO_BYTES;
  private length = 0;

  constructor(
    plan: Plan<Result>,
    state: unknown,
    private readonly range: RangeReader,
  ) {
    const sink: Sink = { write: (bytes) => wait(this.write(bytes)), *close() {} };
    const tally = emptyTally();
    this.pipeline = new Pipeline(plan, { sink, tally, isLive: false, state });
    this.reader = new DocumentReader(plan.input, this.pipeline.selection, new InvalidLines(tally, ''));
  }

  /** @throws RangeError if there is no room. */
  private write(bytes: Uint8Array): void {
    this.output.set(bytes, this.length);
    this.length += bytes.length;
  }

  *read(): Steps<Iterable<Matches> | undefined> {
    const pieces = yield* this.range.read();
    return pieces && matchesIn(this.reader, pieces);
  }

  *close(): Steps {}

  /** Once it has returned null, it cannot be used again. */
  answer(task: Task): Outcome {
    const { pipeline, reader, range } = this;
    this.output = new Uint8Array(task.output);
    this.length = 0;
    reader.backlog.origin = START;
    range.start(task);
    const tally = Object.assign(pipeline.tally, emptyTally());
    try {
      const isWhole = runSync(pipeline.runPart(this), 'answer') && reader.isIdle && !range.isAtEnd;
      return isWhole ? { length: this.length, tally, end: reader.place } : null;
    } catch {
      // The main thread will meet the same error, and knows its place.
      return null;
    }
  }
}

/** Answers the tasks that come through `port`. The reads of `file` must block. */
export function serve<Result>(port: Port, plan: Plan<Result>, state: unknown, file: Seekable): void {
  const lines = runSync(LineRange.of(file, [0, Infinity], plan.input.settings.encoding), 'serve');
  const range = new RangeReader(file, lines.start.charset);
  let worker: RangeWorker<Result> | undefined;
  port.on('message', (task) => {
    worker ??= new RangeWorker(plan, state, range);
    const outcome = worker.answer(task as Task);
    port.postMessage(outcome);
    if (outcome) return;
    worker.reader.close();
    worker = undefined;
  });
  // The first message says that it has started.
  port.postMessage(null);
}
