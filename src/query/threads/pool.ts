// Shares a large file of lines among worker threads. A worker reads a range as if a document started there. Its output
// counts only if that turns out to be so, and nothing went wrong. Any other range is read again by the main thread,
// in order. So the output and the errors are those that one thread would give.
import { closeSync, openSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { AS_WORKER } from '../../cli/files.js';
import { addTally } from '../../cli/query/request.js';
import type { Run } from '../../cli/query/run.js';
import { Char } from '../../core/chars.js';
import { placeWithin } from '../../core/place.js';
import { compressionOf } from '../../io/compression.js';
import { ignore, type Steps, waitUnlessAborted } from '../../io/steps.js';
import { DocumentReader } from '../input/document-reader.js';
import { type Assignment, type Bounds, OUTPUT_BYTES, type Outcome, RangedFile, type Task } from './ranges.js';

/** With the main one. Each takes about 30 MB. */
const MAX_THREADS = 4;
/** After this many useless ranges in a row, the file is taken not to be one of lines. */
const MAX_MISSES = 4;
const HEAD_BYTES = 1 << 20;
/** Little garbage is made, and the default would give each worker 48 MB for it. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6 };

export function isWorthSharing(file: string): boolean {
  if (availableParallelism() < 2) return false;
  const head = new Uint8Array(HEAD_BYTES);
  const fd = openSync(file, 'r');
  try {
    readSync(fd, head, 0, head.length, 0);
  } finally {
    closeSync(fd);
  }
  return !compressionOf(head) && head.includes(Char.Newline);
}

interface Answer {
  readonly output: SharedArrayBuffer;
  readonly outcome: Promise<Outcome>;
}

/** A thread that answers its tasks in order. Once it has failed, it declines them all. */
class Helper {
  isReady = false;
  /** Two, so that it need not wait while its last output is written. */
  readonly outputs = [0, 1].map(() => new SharedArrayBuffer(OUTPUT_BYTES));
  private worker: Worker | undefined;
  private readonly waiting: ((outcome: Outcome) => void)[] = [];

  constructor(assignment: Assignment) {
    const options = { argv: [AS_WORKER], workerData: assignment, resourceLimits: RESOURCE_LIMITS };
    try {
      this.worker = new Worker(new URL('./main.cjs', import.meta.url), options)
        .on('message', (outcome: Outcome) => {
          if (this.isReady) this.waiting.shift()?.(outcome);
          this.isReady = true;
        })
        .on('error', ignore)
        .on('exit', () => {
          this.worker = undefined;
          for (const resolve of this.waiting.splice(0)) resolve(null);
        });
    } catch {
      // Threads may be forbidden, as under Node's permission model.
    }
  }

  ask(task: Task): Promise<Outcome> {
    if (!this.worker) return Promise.resolve(null);
    this.worker.postMessage(task);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    void this.worker?.terminate();
  }
}

/** A range, and what a worker makes of it, if one has been asked. */
interface Range {
  readonly bounds: Bounds;
  readonly answer: Answer | undefined;
}

/** Hands out the ranges in order, and keeps the workers a few ahead. So a slow reader of the output holds them back. */
class Ranges {
  private helpers: Helper[] = [];
  private hasStarted = false;
  private readonly ahead: Range[] = [];

  constructor(private readonly file: RangedFile) {}

  /** Only the first call starts them. */
  startWorkers(assignment: Assignment): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    const count = Math.min(availableParallelism(), MAX_THREADS) - 1;
    this.helpers = Array.from({ length: count }, () => new Helper(assignment));
  }

  stopWorkers(): void {
    for (const helper of this.helpers.splice(0)) helper.stop();
  }

  /** The output of a range is valid until the next call. */
  *next(): Steps<Range | undefined> {
    const { ahead } = this;
    const ready = this.helpers.filter(({ isReady }) => isReady);
    // In a round the main thread has one range, and so has each worker that has finished starting.
    while (ahead.length <= (ready.length > 0 ? ready.length + 1 : 0)) {
      for (const helper of [undefined, ...ready]) {
        const bounds = yield* this.file.next();
        if (!bounds) return ahead.shift();
        const output = helper?.outputs.find((buffer) => !ahead.some(({ answer }) => answer?.output === buffer));
        ahead.push({ bounds, answer: helper && output && { output, outcome: helper.ask({ ...bounds, output }) } });
      }
    }
    return ahead.shift();
  }
}

export function* readInThreads(path: string, { plan, printer, sink, signal, onProgress }: Run): Steps {
  const { request } = plan;
  const { tally } = printer;
  const reader = new DocumentReader(plan, printer);
  const { backlog } = reader;
  const file = yield* RangedFile.open(path, request);
  const ranges = new Ranges(file);
  let misses = 0;
  try {
    for (let range = yield* ranges.next(); range; range = yield* ranges.next()) {
      const { bounds, answer } = range;
      const outcome = yield* waitUnlessAborted(answer?.outcome, signal);
      if (answer && outcome && reader.isIdle && tally.results + outcome.tally.results < request.limit) {
        if (outcome.length > 0) yield* sink.write(new Uint8Array(answer.output, 0, outcome.length));
        addTally(tally, outcome.tally, backlog.origin.lineno - 1);
        backlog.origin = placeWithin(backlog.origin, outcome.end);
        misses = 0;
      } else {
        if (answer && ++misses === MAX_MISSES) ranges.stopWorkers();
        yield* file.read(bounds, reader, signal);
      }
      if (printer.isDone) return;
      const { columns } = printer;
      if (reader.isIdle && columns) ranges.startWorkers({ file: path, request, columns });
      onProgress?.(bounds.to, file.size);
    }
    yield* reader.pushAll([undefined]);
  } finally {
    ranges.stopWorkers();
    yield* file.close();
  }
}
