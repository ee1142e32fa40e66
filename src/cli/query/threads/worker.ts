// A worker thread of a query. pool.ts explains its part.
import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { START } from '../../../core/place.js';
import { runAsync, wait } from '../../../io/steps.js';
import type { Sink } from '../../../io/types.js';
import { NO_BYTES } from '../../../stream/utf8.js';
import { Exit } from '../../exit.js';
import { Plan } from '../plan.js';
import type { Printer } from '../print/printer.js';
import { printerFor } from '../print/printers.js';
import { DocumentReader } from '../read/reader.js';
import { emptyTally } from '../request.js';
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
