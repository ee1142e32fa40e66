// What `set`, `delete` and `patch` share: their flags, and how they change a file or standard input.
import type { DecoderOptions } from '../../decode/options.js';
import type { Change } from '../../edit/edit.js';
import { prepareEdit, type Write } from '../../edit/edit-file.js';
import { filter } from '../../edit/filter.js';
import { runAsync } from '../../io/steps.js';
import { Exit, failure, warnIfWaiting, withCleanExit } from '../exit.js';
import { CannotOpen, displayName, statInput } from '../files.js';
import { type Flag, integerIn, UsageError } from '../flags.js';
import { watchEdit } from '../heap.js';
import { openStdout } from '../output/stdout.js';

export interface Options {
  readonly decode: Pick<DecoderOptions, 'allowNan' | 'encoding' | 'maxBytes' | 'maxDepth' | 'maxIntDigits'>;
  width?: number;
}

export const FILE_HELP = `FILE may have comments and trailing commas. All its other bytes stay, and it is replaced
whole or not at all. With - as FILE, it reads standard input and writes standard output.`;

export const WIDTH: Flag<Options> = {
  name: '--width',
  value: 'N',
  help: 'keep a new array or object on one line if it fits in N columns',
  apply: (options, text) => Object.assign(options, { width: integerIn(text, 1) }),
};

/** @throws UsageError unless there is one operand for each name. */
export function checkOperands(operands: string[], names: string[]): void {
  const missing = names.slice(operands.length);
  if (missing.length > 0) {
    throw new UsageError(
      `the following arguments are required: ${missing.join(', ')}${missing.length === 1 ? ' (or - for standard input)' : ''}`,
    );
  }
  if (operands.length > names.length) {
    throw new UsageError(
      `it takes ${names.join(' ')}, but got ${operands.length} arguments\nhint: Put single quotes around an argument that has spaces, and give one file at a time.`,
    );
  }
}

/** The arguments with which `pyjson jq` runs `program` as a verb was called: with its flags, on its file. */
export function asJqCall(program: string, args: string[], operands: string[]): string[][] {
  const flags = [...args];
  for (const operand of operands) flags.splice(flags.lastIndexOf(operand), 1);
  const file = operands.at(-1) as string;
  return [file === '-' ? [...flags, program] : ['--in-place', ...flags, program, file]];
}

/** A signal is caught only while there is a temporary file to remove. Until then it ends the process at once. */
export async function commit(write: Write | undefined): Promise<void> {
  if (!write) return;
  await withCleanExit(async (signal) => {
    try {
      await write(signal);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    return Exit.Success;
  });
}

/** Makes the change, and reports a failure. */
export async function applyChange(file: string, change: Change<unknown>, { decode, width }: Options): Promise<Exit> {
  const options = { ...decode, width, allowsOldNan: decode.allowNan, tick: watchEdit };
  if (file === '-') await warnIfWaiting([]);
  try {
    const stats = statInput(file);
    if (file === '-') await runAsync(filter(process.stdin, openStdout(), change, options));
    else if (stats.isFile()) await commit(await prepareEdit(file, change, options));
    else throw new CannotOpen(`'${file}' is not a regular file. To read a pipe, give it as standard input, with -`);
    return Exit.Success;
  } catch (error) {
    return failure(displayName(file), error, 'edit', undefined, true);
  }
}
