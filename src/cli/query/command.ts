// `pyjson query`: filters, picks and exports values from any number of inputs.
import type { Stats } from 'node:fs';
import { runAsync, type Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import { withSink } from '../../io/write/sinks.js';
import { openSink } from '../../io/write/targets.js';
import { printerFor } from '../../query/output/formats.js';
import { arraySink } from '../../query/output/json.js';
import { Plan } from '../../query/path-program.js';
import { bytesOf } from '../../stream/utf8.js';
import { Exit, exitFor, report, withCleanExit } from '../exit.js';
import { displayName, isReadable, isTerminal, STDERR, STDIN, statInput, WAITING } from '../files.js';
import { UsageError } from '../flags.js';
import { openedLate } from '../output/sink.js';
import { openStdout, wantsColour } from '../output/stdout.js';
import { shellWord } from '../path/jq-hints.js';
import { Progress } from '../progress.js';
import type { Verb } from '../verb.js';
import { readInput } from './input.js';
import { advice, warnings } from './notes.js';
import type { Printer } from './print/printer.js';
import { type Options, SYNTAX } from './syntax.js';

class QueryJob {
  private readonly progress: Progress;
  /** The input that is being read. */
  private file: string;
  private firstSkipped: string | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly files: readonly string[],
    private readonly outfile: string,
    private readonly signal?: AbortSignal,
  ) {
    this.file = files[0];
    this.progress = new Progress(files.includes('-'), outfile);
  }

  async run(): Promise<Exit> {
    const { plan, outfile, signal, progress } = this;
    const target = openedLate(() => {
      progress.startOutput();
      return outfile === '-' ? openStdout() : openSink(outfile, false, signal);
    }, signal);
    try {
      const inputs = this.files.map(statInput);
      const sink = plan.request.output === 'array' ? arraySink(plan, target) : target;
      const printer = printerFor(plan, sink, outfile === '-' && inputs.some((stats) => !stats.isFile()));
      await runAsync(withSink(target, this.print(inputs, printer, sink, target)));
      progress.clear();
      const notes = [
        ...warnings(plan, printer, this.firstSkipped),
        ...(isTerminal(STDERR) ? advice(plan, printer) : []),
      ];
      if (notes.length > 0) (await report()).say(...notes.map((note) => `pyjson: ${note}`));
      return Exit.Success;
    } catch (error) {
      progress.clear();
      const exit = exitFor(error);
      if (exit !== Exit.Success && !signal?.aborted)
        (await report()).reportError(displayName(this.file), error, 'query');
      return exit;
    }
  }

  private *print(inputs: Stats[], printer: Printer, sink: Sink, target: Sink): Steps {
    const { plan, signal, progress } = this;
    const { tally } = printer;
    const onProgress = (bytes: number, total: number | undefined): void => progress.update(bytes, total);
    try {
      for (const [i, file] of this.files.entries()) {
        if (printer.isDone) break;
        this.file = file;
        yield* readInput(file, inputs[i], { plan, printer, sink, signal, onProgress });
        if (tally.firstSkipped) this.firstSkipped ??= `${displayName(file)}:${tally.firstSkipped}`;
      }
    } catch (error) {
      // The results before the error are good. If they cannot be written either, the first error matters more.
      try {
        if (tally.results > 0) yield* printer.finish();
      } catch {}
      throw error;
    }
    yield* printer.finish();
    if (plan.request.output === 'count') yield* sink.write(bytesOf(`${tally.results}\n`));
    if (sink !== target) yield* sink.close(true);
  }
}

function planFor({ outfile, ...request }: Options, path: string): Plan {
  try {
    return new Plan({ ...request, path, colour: outfile === '-' && wantsColour() });
  } catch (error) {
    if (!(error instanceof UsageError && isReadable(path))) throw error;
    throw new UsageError(`PATH comes before the files, as in: pyjson query . ${shellWord(path)}`);
  }
}

export const QUERY: Verb<Options> = {
  syntax: SYNTAX,
  defaults: () => ({
    path: '$',
    output: 'json',
    limit: Infinity,
    skipsInvalid: false,
    isSelect: false,
    decode: {},
    encode: { indent: 2, ensureAscii: false },
    rawNumbers: true,
    rawStrings: false,
    colour: false,
    outfile: '-',
  }),
  async run(options, [path, ...files]) {
    if (path === undefined) throw new UsageError('PATH is missing; . is the whole document');
    const plan = planFor(options, path);
    if (files.length === 0 && isTerminal(STDIN)) (await report()).say(WAITING);
    const job = (signal?: AbortSignal): Promise<Exit> =>
      new QueryJob(plan, files.length > 0 ? files : ['-'], options.outfile, signal).run();
    return options.outfile === '-' ? job() : withCleanExit(job);
  },
};
