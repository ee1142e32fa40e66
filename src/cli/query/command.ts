// `pyjson query`: filters, picks and exports values from any number of inputs.
import type { StandardSchema } from '../../core/standard-schema.js';
import { runAsync } from '../../io/steps.js';
import { withSink } from '../../io/write/sinks.js';
import { Pipeline } from '../../query/pipeline.js';
import { emptyTally } from '../../query/tally.js';
import { Exit, failure, sayNotes, warnIfWaiting, withCleanExit } from '../exit.js';
import { displayName, isReadable, isTerminal, STDERR, statInputs } from '../files.js';
import { UsageError } from '../flags.js';
import { FileSource } from '../input/file-source.js';
import { checkInput, rulesOf } from '../input/flags.js';
import type { Reading } from '../input/reading.js';
import { withSchema } from '../input/schema.js';
import { outputSink } from '../output/sink.js';
import { displayOf } from '../output/stdout.js';
import { standardPath } from '../path-argument.js';
import { Progress } from '../progress.js';
import { shellWord } from '../shell.js';
import type { Verb } from '../verb.js';
import { warnings } from './notes.js';
import { planFor, type Request } from './plan.js';
import { type Options, SYNTAX } from './syntax.js';

/** @throws UsageError */
export function requestFor(options: Options, path: string): Request {
  const { where, fields, format, limit, encode, rawStrings, outfile } = options;
  const style = { encode, rawNumbers: true, rawStrings, ...displayOf(outfile) };
  try {
    return { rules: rulesOf(options), path: standardPath(path), where, fields, format, limit, style };
  } catch (error) {
    if (!(error instanceof UsageError && isReadable(path))) throw error;
    throw new UsageError(`PATH comes before the files, as in: pyjson query . ${shellWord(path)}`);
  }
}

async function runQuery(
  options: Options,
  [path, ...files]: string[],
  schema?: StandardSchema,
  signal?: AbortSignal,
): Promise<Exit> {
  const { outfile } = options;
  const request = requestFor(options, path);
  const plan = planFor(request);
  const reading: Reading = {
    rules: plan.input,
    python: options.isPython ? {} : undefined,
    check: schema && { schema, path: plan.program.selection.path },
    job: { verb: 'query', request },
    progress: new Progress(files.includes('-'), outfile),
    signal,
  };
  const tally = emptyTally();
  let pipeline: { readonly sourceName?: string } | undefined;
  try {
    const sources = statInputs(files, outfile).map((stats, i) => new FileSource(files[i], stats, reading));
    const sink = outputSink(outfile, reading);
    const isLive = outfile === '-' && sources.some((source) => source.isLive);
    const started = new Pipeline(plan, { sink, tally, isLive });
    pipeline = started;
    await runAsync(withSink(sink, started.run(sources)));
  } catch (error) {
    reading.progress.clear();
    return failure(pipeline?.sourceName ?? displayName(files[0]), error, 'query', signal);
  }
  reading.progress.clear();
  const advice = isTerminal(STDERR) ? (await import('./advice.js')).advice(path, request, plan.program, tally) : [];
  await sayNotes([...warnings(tally, request, path), ...advice]);
  return Exit.Success;
}

export const QUERY: Verb<Options> = {
  syntax: SYNTAX,
  defaults: () => ({
    format: 'json',
    limit: Infinity,
    decode: {},
    encode: { indent: 2, ensureAscii: false },
    rawStrings: false,
    outfile: '-',
  }),
  asJq: (args, operands) => [args, operands],
  async run(options, [path, ...named]) {
    if (path === undefined) throw new UsageError('PATH is missing; . is the whole document');
    requestFor(options, path);
    checkInput(options, named);
    const operands = [path, ...(named.length > 0 ? named : ['-'])];
    await warnIfWaiting(named);
    return withSchema(options, (schema) =>
      options.outfile === '-'
        ? runQuery(options, operands, schema)
        : withCleanExit((signal) => runQuery(options, operands, schema, signal)),
    );
  },
};
