// `pyjson diff A B`
import type { StandardSchema } from '../../core/standard-schema.js';
import { runAsync } from '../../io/steps.js';
import { withSink } from '../../io/write/sinks.js';
import type { Query } from '../../jsonpath/query.js';
import { FileComparison } from '../../patch/files/compare-files.js';
import { Exit, failure, sayNotes } from '../exit.js';
import { displayName, hasLinesSuffix, statInputs } from '../files.js';
import { type Flag, oneOf, UsageError } from '../flags.js';
import { watchComparison } from '../heap.js';
import { FileSource } from '../input/file-source.js';
import { checkInput, FRAMING_FLAGS, INPUT_FLAGS, type InputOptions, rulesOf } from '../input/flags.js';
import { withSchema } from '../input/schema.js';
import { outputSink } from '../output/sink.js';
import { wantsColour } from '../output/stdout.js';
import { parsePathArgument } from '../path-argument.js';
import { Progress } from '../progress.js';
import { skippedLines } from '../query/notes.js';
import type { Verb } from '../verb.js';

interface Options extends InputOptions {
  key?: string;
  ignore: Query[];
  format?: 'patch';
}

/** The statuses of `diff`. */
const [SAME, DIFFERENT, TROUBLE] = [Exit.Success, Exit.Invalid, Exit.Usage];

async function compare(options: Options, files: string[], schema?: StandardSchema): Promise<Exit> {
  const { key, ignore } = options;
  const [rules, progress] = [rulesOf(options), new Progress(files.includes('-'), '-')];
  const reading = { rules, progress, python: options.isPython ? {} : undefined, check: schema && { schema, path: [] } };
  const isSequence = options.framing !== undefined || files.some(hasLinesSuffix);
  const format = options.format ?? (wantsColour() ? 'coloured lines' : 'lines');
  let comparison: FileComparison | undefined;
  try {
    const sources = statInputs(files, '-').map((stats, i) => new FileSource(files[i], stats, reading));
    const sink = outputSink('-', reading);
    comparison = new FileComparison(sources, { rules, key, ignore, isSequence, format, tick: watchComparison }, sink);
    await runAsync(withSink(sink, comparison.run()));
  } catch (error) {
    progress.clear();
    const exit = await failure(comparison?.sourceName ?? displayName(files[0]), error, 'diff');
    if (exit !== Exit.Success || !comparison) return TROUBLE;
  }
  const isKeyUnused = key !== undefined && comparison.hasChanges && !comparison.hasUsedKey;
  const unused = `no array that differs has records with the member ${JSON.stringify(key)}`;
  await sayNotes([...skippedLines(comparison.tally), ...(isKeyUnused ? [unused] : [])]);
  return comparison.hasChanges ? DIFFERENT : SAME;
}

const FLAGS: Flag<Options>[] = [
  {
    name: '--key',
    value: 'NAME',
    help: 'match records by this member, whatever their order',
    apply(options, key) {
      if (options.key !== undefined) throw new UsageError('can be given only once');
      options.key = key;
    },
  },
  {
    name: '--ignore',
    value: 'PATH',
    help: "leave out the values at PATH, such as '$..updated'; repeatable",
    apply: ({ ignore }, path) => ignore.push(parsePathArgument(path)),
  },
  {
    name: '--to',
    value: 'FORMAT',
    help: 'patch: a JSON Patch (RFC 6902), for pyjson patch',
    apply: (options, value) => Object.assign(options, { format: oneOf(value, ['patch']) }),
  },
];

export const DIFF: Verb<Options> = {
  syntax: {
    usage: 'usage: pyjson diff [options] A B',
    intro: `examples:
  pyjson diff old.json new.json
  pyjson diff --key id --ignore .updated monday.jsonl.gz tuesday.jsonl.gz

Prints a line for each value that is added (+), removed (-), changed (~) or
moved (>). Layout, key order and the spelling of a number are no change.
A and B are read as by pyjson query, and one may be - for standard input.`,
    sections: [
      ['options', FLAGS],
      ['input', INPUT_FLAGS],
    ],
    outro: 'Exit status: 0 if A and B are the same, 1 if they differ, 2 for an error.',
    exclusive: [FRAMING_FLAGS],
  },
  defaults: () => ({ decode: {}, ignore: [] }),
  run(options, files) {
    if (files.length !== 2) throw new UsageError(`it takes two files, A and B, but got ${files.length}`);
    checkInput(options, files);
    return withSchema(options, (schema) => compare(options, files, schema));
  },
};
