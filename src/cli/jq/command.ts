// `pyjson jq`: runs a jq program on any number of inputs.
import { openSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { JSONDecodeError, JSONValidationError } from '../../core/errors.js';
import type { StandardSchema } from '../../core/standard-schema.js';
import { OutOfHeap } from '../../io/node/heap.js';
import { runAsync, type Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import { withSink } from '../../io/write/sinks.js';
import { JqError } from '../../jq/errors.js';
import { type JqRequest, jqPlan } from '../../jq/pipeline/plan.js';
import type { Source } from '../../query/input/rules.js';
import { Pipeline } from '../../query/pipeline.js';
import { emptyTally } from '../../query/tally.js';
import { Exit, failure, report, sayNotes, warnIfWaiting, withCleanExit } from '../exit.js';
import { CannotOpen, displayName, exists, isRegularFile, statInputs } from '../files.js';
import { FileSource } from '../input/file-source.js';
import { checkInput } from '../input/flags.js';
import type { Reading } from '../input/reading.js';
import { withSchema } from '../input/schema.js';
import { outputSink } from '../output/sink.js';
import { Progress } from '../progress.js';
import { guardedCells, skippedLines } from '../query/notes.js';
import type { Verb } from '../verb.js';
import { JqExit, Messages } from './messages.js';
import { pack } from './plan.js';
import { requestFor } from './request.js';
import { defaults, type Options, SYNTAX } from './syntax.js';

/** For a program that calls `input`, which cannot wait for a promise. */
async function blockingOpener({ rules }: JqRequest, progress: Progress): Promise<Reading['openBytes']> {
  const { openBlocking } = await import('../../io/node/blocking-input.js');
  const { startDecompression } = await import('../input/threads.js');
  const options = { onProgress: progress.update, maxBytes: rules.settings.maxBytes };
  return (file, size) =>
    openBlocking(file === '-' ? 0 : openSync(file, 'r'), size || undefined, options, startDecompression);
}

/** As in jq, a file that cannot be opened does not stop the others. */
function* sourcesOf(files: string[], outfile: string, reading: Reading, messages: Messages): Generator<Source> {
  for (const [i, file] of files.entries()) {
    let stats: Stats;
    try {
      [stats] = statInputs([file], outfile);
    } catch (error) {
      if (!(error instanceof CannotOpen)) throw error;
      messages.lacksFile = true;
      messages.say(`jq: error: Could not open ${file}: ${error.message}`);
      continue;
    }
    if (file !== '-' || files.indexOf(file) === i) yield new FileSource(file, stats, reading);
  }
}

/** Calls `write` with a sink that blocks. A file is replaced afterwards, if `write` returns true. */
async function writing(outfile: string, progress: Progress, write: (sink: Sink) => Steps<boolean>): Promise<void> {
  if (outfile === '-' || (exists(outfile) && !isRegularFile(outfile))) {
    const sink = outputSink(outfile, { progress, blocks: true });
    return runAsync(withSink(sink, write(sink) as Steps<never>));
  }
  const spool = new (await import('../../io/node/spool.js')).Spool(dirname(outfile));
  if (!(await runAsync(write(spool)))) return sayNotes([`${outfile} is left as it was`]);
  await withCleanExit(async (signal) => {
    const sink = outputSink(outfile, { progress, signal });
    await runAsync(withSink(sink, spool.copyTo(sink))).catch((error) => signal.aborted || Promise.reject(error));
    return Exit.Success;
  });
}

async function runProgram(options: Options, request: JqRequest, schema?: StandardSchema): Promise<number> {
  const { outfile, switches } = options;
  const files = options.files.length > 0 ? options.files : ['-'];
  const progress = new Progress(files.includes('-'), outfile);
  const messages = new Messages(request.style, progress);
  const tally = emptyTally();
  let pipeline: { readonly sourceName?: string } | undefined;
  try {
    const plan = jqPlan(request, messages);
    const reading: Reading = {
      rules: request.rules,
      python: options.isPython ? {} : undefined,
      check: schema && { schema, path: [] },
      get job() {
        return { verb: 'jq', request: pack(request) } as const;
      },
      openBytes: plan.program.pulls ? await blockingOpener(request, progress) : undefined,
      progress,
    };
    if (plan.program.pulls || !request.isNullInput) await warnIfWaiting(options.files);
    const isLive = outfile === '-' && files.some((file) => !isRegularFile(file));
    await writing(outfile, progress, function* (sink) {
      const started = new Pipeline(plan, { sink, tally, isLive });
      pipeline = started;
      yield* started.run(sourcesOf(files, outfile, reading, messages));
      progress.clear();
      return messages.isComplete;
    });
  } catch (error) {
    progress.clear();
    if (error instanceof JqError && !pipeline) {
      (await report()).reportMistake(error, request.program, switches.has('--from-file') ? options.program : undefined);
      return JqExit.Compile;
    }
    if (error instanceof OutOfHeap) messages.say(`jq: error: ${error.message}`);
    else if (!(await failure(pipeline?.sourceName ?? displayName(files[0]), error, 'jq'))) return JqExit.Success;
    const isInvalid = error instanceof JSONDecodeError || error instanceof JSONValidationError;
    return isInvalid || error instanceof OutOfHeap ? JqExit.Failed : JqExit.Usage;
  }
  await sayNotes([...skippedLines(tally), ...guardedCells(tally)]);
  const status = messages.status(tally, switches.has('--exit-status'));
  // jq's status tells only of the last input, but a file that was not written is a failure in any case.
  return outfile !== '-' && !messages.isComplete ? status || JqExit.Failed : status;
}

export const JQ: Verb<Options> = {
  syntax: SYNTAX,
  defaults,
  async run(options) {
    checkInput(options, []);
    const request = await requestFor(options);
    if (options.isInPlace) return (await import('./in-place.js')).editInPlace(options, request);
    return withSchema(options, (schema) => runProgram(options, request, schema));
  },
};
