// A worker thread of a query. pool.ts explains its part.
import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Exit } from '../../cli/exit.js';
import type { Printer } from '../../cli/query/print/printer.js';
import { emptyTally } from '../../cli/query/request.js';
import { START } from '../../core/place.js';
import { runAsync, wait } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import { NO_BYTES } from '../../stream/utf8.js';
import { DocumentReader } from '../input/document-reader.js';
import { printerFor } from '../output/formats.js';
import { Plan } from '../path-program.js';
import { type Assignment, type Outcome, RangedFile, type Task } from './ranges.js';

class RangeWorker {
  private readonly plan: Plan;
  private readonly printer: Printer;
  private readonly reader: DocumentReader;
  private output: Uint8Array = NO_BYTES;
  private length = 0;

  constructor(
    assignment: Assignment,
    private readonly file: RangedFile,
  ) {
    const sink: Sink = { write: (bytes) => wait(this.write(bytes)), *close() {} };
    this.plan = new Plan(assignment.request);
    this.printer = printerFor(this.plan, sink, false, assignment.columns);
    this.reader = new DocumentReader(this.plan, this.printer);
  }

  /** @throws RangeError if there is no room. */
  private write(bytes: Uint8Array): void {
    this.output.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** After a null, it is in no state to go on. */
  async read(task: Task): Promise<Outcome> {
    const { plan, printer, reader } = this;
    this.output = new Uint8Array(task.output);
    this.length = 0;
    printer.tally = emptyTally(plan.fields?.length ?? 0);
    reader.backlog.origin = START;
    try {
      await runAsync(this.file.read(task, reader));
    } catch {
      // The main thread will meet the same error, and knows its place.
      return null;
    }
    return reader.isIdle && !reader.isDone
      ? { length: this.length, tally: printer.tally, end: reader.backlog.origin }
      : null;
  }
}

export async function serve(): Promise<Exit> {
  const port = parentPort as MessagePort;
  const assignment: Assignment = workerData;
  const file = await runAsync(RangedFile.open(assignment.file, assignment.request));
  let worker: RangeWorker | undefined;
  const tasks = on(port, 'message');
  // The first message says that it has started.
  port.postMessage(null);
  for await (const [task] of tasks) {
    worker ??= new RangeWorker(assignment, file);
    const outcome = await worker.read(task);
    if (!outcome) worker = undefined;
    port.postMessage(outcome);
  }
  return Exit.Success;
}
