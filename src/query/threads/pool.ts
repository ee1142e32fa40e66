// Shares a large file of lines among worker threads. A worker reads a range as if a document started there. Its output
// counts only if that turns out to be so, and nothing went wrong. Any other range is read again by the main thread,
// in order. So the output and the errors are those that one thread would give.
import { platform } from '#platform';
import { Char } from '../../core/chars.js';
import { placeWithin } from '../../core/place.js';
import { compressionOf } from '../../io/compression.js';
import { LineRange } from '../../io/read/line-range.js';
import { ignore, type Steps, waitUnlessAborted } from '../../io/steps.js';
import type { DocumentReader } from '../input/document-reader.js';
import { type InputRules, type MatchSource, matchesIn, type SharedFile, type WorkerThread } from '../input/rules.js';
import type { Matches } from '../match.js';
import type { Parallel } from '../stages.js';
import { addTally, type Tally } from '../tally.js';
import { type Bounds, OUTPUT_BYTES, type Outcome, RANGE_BYTES, RangeReader, type Task } from './ranges.js';

/** After this many useless ranges in a row, the file is taken not to be one of lines. */
const MAX_MISSES = 4;
const HEAD_BYTES = 1 << 20;
/** The workers are started once the main thread has read the first range, so that one is short. */
const FIRST_BYTES = 2 ** 16;

interface Answer {
  readonly output: SharedArrayBuffer;
  readonly outcome: Promise<Outcome>;
}

/** A thread that answers its tasks in order. Once it has failed, it declines them all. */
class Worker {
  isReady = false;
  /** Two, so that it need not wait while its last output is written. */
  readonly outputs = [0, 1].map(() => new SharedArrayBuffer(OUTPUT_BYTES));
  private thread: WorkerThread | undefined;
  private readonly waiting: ((outcome: Outcome) => void)[] = [];

  constructor(file: SharedFile, state: unknown) {
    try {
      this.thread = file.startWorker(state);
    } catch (error) {
      // Threads may be forbidden, as under Node's permission model. A plan that cannot be sent is our own fault.
      if ((error as Error).name === 'DataCloneError') throw error;
      return;
    }
    this.thread.on('error', ignore);
    this.thread.on('message', (outcome) => {
      if (this.isReady) this.waiting.shift()?.(outcome as Outcome);
      this.isReady = true;
    });
    this.thread.on('exit', () => {
      this.thread = undefined;
      for (const resolve of this.waiting.splice(0)) resolve(null);
    });
  }

  ask(task: Task): Promise<Outcome> {
    if (!this.thread) return Promise.resolve(null);
    this.thread.postMessage(task);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    this.thread?.terminate();
  }
}

/** A range, and a worker's answer, if one has been asked. */
interface Range {
  readonly bounds: Bounds;
  readonly answer?: Answer;
}

/** Hands out the ranges in order, and keeps the workers a few ahead. So a slow reader of the output holds them back. */
class Ranges {
  private workers: Worker[] | undefined;
  private readonly ahead: Range[] = [];
  /** Where the next range starts. */
  private at: number;

  constructor(private readonly lines: LineRange) {
    this.at = lines.from;
  }

  /** Only the first call starts them. */
  startWorkers(file: SharedFile, state: unknown): void {
    this.workers ??= Array.from({ length: file.workerCount }, () => new Worker(file, state));
  }

  stopWorkers(): void {
    for (const worker of this.workers?.splice(0) ?? []) worker.stop();
  }

  /** The output of a range is valid until the next call. There is no call after the last range. */
  *next(): Steps<Range> {
    const { ahead } = this;
    const ready = this.workers?.filter(({ isReady }) => isReady) ?? [];
    // In a round the main thread has one range, and so has each worker that has finished starting.
    while (this.at < Infinity && ahead.length <= (ready.length > 0 ? ready.length + 1 : 0)) {
      for (const worker of [undefined, ...ready]) if (this.at < Infinity) ahead.push(yield* this.cut(worker));
    }
    return ahead.shift() as Range;
  }

  private *cut(worker: Worker | undefined): Steps<Range> {
    const { at: from, lines } = this;
    const end = yield* lines.lineStart(from + (from === lines.from ? FIRST_BYTES : RANGE_BYTES), lines.to);
    this.at = end < lines.to ? end : Infinity;
    const bounds = { from, to: this.at };
    const output = worker?.outputs.find((buffer) => !this.ahead.some(({ answer }) => answer?.output === buffer));
    if (!worker || !output || end === lines.to) return { bounds };
    return { bounds, answer: { output, outcome: worker.ask({ ...bounds, output }) } };
  }
}

/** What the workers' answers go to. */
export interface Merging {
  readonly name: string;
  readonly input: InputRules;
  readonly limit: number;
  readonly parallel: Parallel;
  readonly tally: Tally;
}

/** Gives the matches of the main thread's ranges. Between those, it writes the output of the workers' ranges. */
class SharedSource implements MatchSource {
  private readonly ranges: Ranges;
  private readonly range: RangeReader;
  private misses = 0;

  constructor(
    private readonly file: SharedFile,
    lines: LineRange,
    readonly reader: DocumentReader,
    private readonly merging: Merging,
  ) {
    this.ranges = new Ranges(lines);
    this.range = new RangeReader(file, lines.start.charset);
  }

  *read(): Steps<Iterable<Matches> | undefined> {
    const { file, ranges, range, reader } = this;
    for (;;) {
      const pieces = yield* range.read();
      if (pieces) return matchesIn(reader, pieces);
      if (range.isAtEnd) return undefined;
      const state = range.at > 0 && reader.isIdle ? this.merging.parallel.state() : undefined;
      if (state !== undefined) ranges.startWorkers(file, state);
      // The reads block, so only this lets a worker's message or a signal in.
      yield* waitUnlessAborted(platform.nextTurn(), file.signal);
      const { bounds, answer } = yield* ranges.next();
      file.onProgress?.(bounds.from, file.size);
      if (!answer || !(yield* this.merge(answer))) range.start(bounds);
    }
  }

  /** Returns whether the answer could be used. */
  private *merge(answer: Answer): Steps<boolean> {
    const { name, limit, parallel, tally } = this.merging;
    const { backlog } = this.reader;
    const outcome = yield* waitUnlessAborted(answer.outcome, this.file.signal);
    if (!outcome || !this.reader.isIdle || tally.results + outcome.tally.results >= limit) {
      if (++this.misses === MAX_MISSES) this.ranges.stopWorkers();
      return false;
    }
    if (outcome.length > 0) yield* parallel.append(new Uint8Array(answer.output, 0, outcome.length));
    addTally(tally, outcome.tally, name, backlog.origin.lineno - 1);
    backlog.origin = placeWithin(backlog.origin, outcome.end);
    this.misses = 0;
    return true;
  }

  *close(): Steps {
    this.ranges.stopWorkers();
    this.reader.close();
    yield* this.file.close();
  }
}

/** Undefined, with the file closed, if that is compressed or seems to have no lines. */
export function* shareFile(file: SharedFile, reader: DocumentReader, merging: Merging): Steps<MatchSource | undefined> {
  const head = new Uint8Array(HEAD_BYTES);
  yield* file.read(head, 0);
  if (compressionOf(head) || !head.includes(Char.Newline)) return void (yield* file.close());
  const lines = yield* LineRange.of(file, [0, Infinity], merging.input.settings.encoding);
  return new SharedSource(file, lines, reader, merging);
}
