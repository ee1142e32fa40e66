// `pyjson jq --in-place PROGRAM FILE...`
import { dirname } from 'node:path';
import { Computed } from '../../edit/computed.js';
import { prepareEdit } from '../../edit/edit-file.js';
import { isJsonLines, LinesEditor } from '../../edit/lines/edit-lines.js';
import { prepareLines } from '../../edit/lines/prepare-lines.js';
import { Spool } from '../../io/node/spool.js';
import { runAsync } from '../../io/steps.js';
import { JqError } from '../../jq/errors.js';
import type { JqRequest } from '../../jq/pipeline/plan.js';
import { JQ_VALUES, Rewriter, Stopped } from '../../jq/pipeline/rewriter.js';
import { commit } from '../edit/apply.js';
import { Exit, failure, report, sayNotes } from '../exit.js';
import { CannotOpen, hasLinesSuffix, statInput } from '../files.js';
import { UsageError } from '../flags.js';
import { watchEdit } from '../heap.js';
import { Progress } from '../progress.js';
import { JqExit, Messages } from './messages.js';
import type { Options } from './syntax.js';

function onlyResult(results: unknown[]): unknown {
  if (results.length === 1) return results[0];
  throw new Error(`the program gave ${results.length || 'no'} results, but a document needs exactly one`);
}

async function editOne(
  file: string,
  rewriter: Rewriter,
  { decode, framing }: Options,
  progress: Progress,
): Promise<void> {
  if (!statInput(file).isFile()) throw new CannotOpen(`'${file}' is not a regular file`);
  if (!(framing || hasLinesSuffix(file) || (await runAsync(isJsonLines(file, decode, watchEdit))))) {
    const change = new Computed((value) => onlyResult(rewriter.results(value, file)), JQ_VALUES);
    return commit(await prepareEdit(file, change, { ...decode, allowsOldNan: decode.allowNan, tick: watchEdit }));
  }
  const editor = new LinesEditor(
    (record, lineno) => rewriter.results(record, file, lineno),
    JQ_VALUES,
    decode,
    watchEdit,
  );
  const spool = new Spool(dirname(file));
  try {
    await commit(await prepareLines(file, editor, spool, { onProgress: progress.update }));
  } finally {
    progress.clear();
    await runAsync(spool.close());
  }
}

/** A bad file does not stop the others. */
export async function editInPlace(options: Options, request: JqRequest): Promise<number> {
  const { files, isPython, switches } = options;
  if (files.length === 0 || files.includes('-')) throw new UsageError('argument --in-place: needs files');
  if (isPython) throw new UsageError('argument --in-place: not allowed with --from python');
  const progress = new Progress(false, undefined);
  const messages = new Messages(request.style, progress);
  const { program, named, positional, environment, rules, style } = request;
  let rewriter: Rewriter;
  try {
    const settings = { named, positional, environment, maxIntDigits: rules.settings.maxIntDigits };
    rewriter = new Rewriter(program, settings, style.sortKeys === true, messages, watchEdit);
  } catch (error) {
    if (!(error instanceof JqError)) throw error;
    (await report()).reportMistake(error, program, switches.has('--from-file') ? options.program : undefined);
    return JqExit.Compile;
  }
  if (rewriter.callsInput) throw new UsageError('argument --in-place: the program cannot call input or inputs');
  let worst = JqExit.Success;
  for (const file of files) {
    try {
      await editOne(file, rewriter, options, progress);
    } catch (error) {
      const isUnopened =
        !(error instanceof Stopped) && (await failure(file, error, 'edit', undefined, true)) === Exit.Usage;
      if (!isUnopened) await sayNotes([`${file} is left as it was`]);
      if (error instanceof Stopped && error.stop.kind === 'halt') return error.stop.status & 0xff || worst;
      worst = Math.max(worst, isUnopened ? JqExit.Usage : JqExit.Failed);
    }
  }
  return worst;
}
