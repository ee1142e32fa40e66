// Shares a large file of lines among worker threads. A worker reads a range as if a document started there. Its output
// counts only if that turns out to be so, and nothing went wrong. Any other range is read again by the main thread,
// in order. So the output and the errors are those that one thread would give.
import { closeSync, openSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Char } from '../../../core/chars.js';
import { placeWithin } from '../../../core/place.js';
import { compressionOf } from '../../../io/compression.js';
import { ignore, type Steps, waitUnlessAborted } from '../../../io/steps.js';
import { AS_WORKER } from '../../files.js';
import { DocumentReader } from '../read/reader.js';
import { addTally } from '../request.js';
import type { Run } from '../run.js';
import { type Assignment, type Bounds, OUTPUT_BYTES, type Outcome, RangedFile, type Task } from './ranges.js';

/** Each takes about 30 MB. */
const MAX_WORKERS = 4;
/** So that a worker need not wait while its last output is written. */
const TASKS_EACH = 2;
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

/** A thread that answers its tasks in order. Once it has failed, it declines them all. */
class Helper {
  private worker: Worker | undefined;
  private readonly waiting: ((outcome: Outcome) => void)[] = [];

  constructor(assignment: Assignment) {
    const options = { argv: [AS_WORKER], workerData: assignment, resourceLimits: RESOURCE_LIMITS };
    try {
      this.worker = new Worker(new URL('./main.cjs', import.meta.url), options)
        .on('message', (outcome: Outcome) => this.waiting.shift()?.(outcome))
        .on('error', ignore)
        .on('exit', () => {
          this.worker = undefined;
          for (const resolve of this.waiting.splice(0)) resolve(null);
        });
    } catch {
      // Threads may be forbidden, as under Node's permission model.
    }
  }

  get load(): number {
    return this.waiting.length;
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
  readonly answer?: { readonly output: SharedArrayBuffer; readonly outcome: Promise<Outcome> };
}

/** Hands out the ranges in order, and keeps the workers a few ahead. So a slow reader of the output holds them back. */
class Ranges {
  private helpers: Helper[] = [];
  private outputs: SharedArrayBuffer[] = [];
  private readonly ahead: Range[] = [];
  private askedCount = 0;

  constructor(private readonly file: RangedFile) {}

  /** Only the first call starts them. */
  startWorkers(assignment: Assignment): void {
    if (this.outputs.length > 0) return;
    const count = Math.min(availableParallelism(), MAX_WORKERS);
    this.helpers = Array.from({ length: count }, () => new Helper(assignment));
    this.outputs = Array.from({ length: TASKS_EACH * count }, () => new SharedArrayBuffer(OUTPUT_BYTES));
  }

  stopWorkers(): void {
    for (const helper of this.helpers.splice(0)) helper.stop();
  }

  /** The output of a range is valid until the next call. */
  *next(): Steps<Range | undefined> {
    const { ahead, helpers, outputs } = this;
    while (ahead.length < Math.max(TASKS_EACH * helpers.length, 1)) {
      const bounds = yield* this.file.next();
      if (!bounds) break;
      const [idlest] = helpers.toSorted((a, b) => a.load - b.load);
      const output = outputs[this.askedCount++ % outputs.length];
      ahead.push({ bounds, answer: idlest && { output, outcome: idlest.ask({ ...bounds, output }) } });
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
