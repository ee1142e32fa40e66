// Runs the command without a verb on each of its inputs.
import type { StandardSchema } from '../core/standard-schema.js';
import { SMALL_BYTES } from '../io/pass.js';
import { runAsync } from '../io/steps.js';
import type { Command } from './arguments.js';
import { Exit, failure, warnIfWaiting, withCleanExit } from './exit.js';
import { CannotOpen, displayName, refuseOwnOutput, statInput } from './files.js';
import { withSchema } from './input/schema.js';
import { Job } from './job.js';

async function runJob(job: Job): Promise<Exit> {
  const { command, file, outfile, reading } = job;
  const isInPlace = command.action === 'in-place';
  try {
    const stats = statInput(file);
    if (isInPlace && !stats.isFile()) throw new CannotOpen(`'${file}' is not a regular file`);
    // A smaller input is read whole before any of it is written.
    if (outfile === '-' && stats.size > SMALL_BYTES) refuseOwnOutput(file, stats);
    const isQuery = command.select || reading.rules.invalidLines !== 'fail' || reading.check?.isLast;
    await runAsync(isQuery ? (await import('./select.js')).runSelection(job, stats) : job.runPass(stats));
    reading.progress.clear();
    return Exit.Success;
  } catch (error) {
    reading.progress.clear();
    const isOneOfMany = command.action !== 'format' && command.files.length > 1;
    return failure(displayName(file), error, isInPlace ? 'in-place' : 'input', reading.signal, isOneOfMany);
  }
}

/** A bad file does not stop the rest. */
async function runJobs(command: Command, schema?: StandardSchema, signal?: AbortSignal): Promise<Exit> {
  const [first = '-', ...others] = command.files;
  let worst = Exit.Success;
  for (const file of command.action === 'format' ? [first] : [first, ...others]) {
    if (!signal?.aborted) worst = Math.max(worst, await runJob(new Job(command, file, schema, signal)));
  }
  return worst;
}

export async function runCommand(command: Command): Promise<Exit> {
  const { action, files } = command;
  await warnIfWaiting(files);
  const writesFiles = action === 'in-place' || (action === 'format' && (files[1] ?? '-') !== '-');
  return withSchema(command, (schema) =>
    writesFiles ? withCleanExit((signal) => runJobs(command, schema, signal)) : runJobs(command, schema),
  );
}
