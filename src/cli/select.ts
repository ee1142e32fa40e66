// The command without a verb as a query: for `--select`, and to skip or report invalid lines.
import type { Stats } from 'node:fs';
import type { JSONDecodeError } from '../core/errors.js';
import { SMALL_BYTES } from '../io/pass.js';
import { type Steps, wait } from '../io/steps.js';
import { withSink } from '../io/write/sinks.js';
import { MAX_REPORTS } from '../query/input/rules.js';
import { noOutput } from '../query/output/count.js';
import { JsonOutput } from '../query/output/json.js';
import { stateless } from '../query/output/settings.js';
import { Pipeline } from '../query/pipeline.js';
import { emptyTally, type Tally } from '../query/tally.js';
import { Reported, report, sayNotes } from './exit.js';
import { displayName, isRegularFile, isTerminal, STDERR } from './files.js';
import { FileSource } from './input/file-source.js';
import type { Job } from './job.js';
import { skippedLines } from './query/notes.js';
import { planFor, type Request } from './query/plan.js';

function notesOn({ command: { select, skipsInvalid }, outfile }: Job, tally: Tally, replaces: boolean): string[] {
  const notes = skipsInvalid ? skippedLines(tally) : [];
  if (!select || !outfile || !isTerminal(STDERR)) return notes;
  if (tally.results === 0) notes.push(`no match for ${select.path}`);
  if (replaces) notes.push(`replaced ${outfile} with the output; to read several files, use pyjson query`);
  return notes;
}

export function* runSelection(job: Job, stats: Stats): Steps {
  const { command, file, outfile, style, reading } = job;
  const { action, select, required } = command;
  const { rules, progress } = reading;
  const name = displayName(file);
  const messages = rules.invalidLines === 'report' ? yield* wait(report()) : undefined;
  const onInvalid =
    messages &&
    ((error: JSONDecodeError): void => {
      progress.clear();
      messages.reportError(name, error, 'input');
    });
  const request: Request = { rules, path: select?.path ?? '$', required, format: 'json', limit: Infinity, style };
  // Nothing is written for a smaller file until it is checked whole, and a worker would not wait for that.
  const threads = { job: { verb: 'query', request }, threadedBytes: SMALL_BYTES } as const;
  const source = new FileSource(file, stats, { ...reading, ...threads, report: onInvalid });
  const replaces = outfile !== undefined && outfile !== '-' && isRegularFile(outfile);
  const sink = yield* job.openSink();
  const parallel = action === 'format' ? stateless(sink) : undefined;
  const output =
    action === 'check' ? noOutput() : new JsonOutput(yield* job.passFor('sequence', source, sink), undefined, parallel);
  const tally = emptyTally();
  try {
    yield* withSink(
      sink,
      new Pipeline({ ...planFor(request), output: () => output }, { sink, tally, isLive: false }).run([source]),
    );
  } finally {
    progress.clear();
    const shown = tally.invalidLines > MAX_REPORTS ? `, of which the first ${MAX_REPORTS} are shown` : '';
    if (tally.invalidLines > 1) messages?.say(`pyjson: ${name} has ${tally.invalidLines} invalid lines${shown}`);
  }
  if (messages && tally.invalidLines > 0) throw new Reported();
  yield* wait(sayNotes(notesOn(job, tally, replaces)));
}
