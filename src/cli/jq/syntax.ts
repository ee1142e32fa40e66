// The command line of `pyjson jq`: jq's flags, and those that `query` has for its input and output.
import type { Format } from '../../query/output/formats.js';
import { type Flag, integerIn, type Syntax, UsageError } from '../flags.js';
import { FRAMING_FLAGS, INPUT_FLAGS, type InputOptions } from '../input/flags.js';
import { OUTFILE, TO } from '../output/targets.js';

const SWITCHES = {
  input: [
    ['--null-input -n', 'run once, on null; the program reads the input with inputs'],
    ['--slurp -s', 'run once, on an array of all the inputs'],
    ['--raw-input -R', 'each line is a string; with -s, all the text is one'],
    ['--stream', 'each input is a [path, leaf] event'],
    ['--seq', 'read and write RFC 7464, skipping invalid records'],
  ],
  output: [
    ['--raw-output -r', "write a string without quotes; in a table, put no '\nbefore one that looks like a formula"],
    ['--join-output -j', 'the same, with no newline after each result'],
    ['--raw-output0', 'the same, with a NUL after each result'],
    ['--ascii-output -a', 'escape all that is not ASCII'],
    ['--sort-keys -S', 'sort each object by key'],
    ['--color-output -C', 'use colour, even where there is no terminal'],
    ['--monochrome-output -M', 'use no colour'],
    ['--unbuffered', 'write each result at once'],
    ['--exit-status -e', 'exit with 1 if the last result is false or null,\nand with 4 if there is none'],
  ],
  program: [['--from-file -f', 'PROGRAM is the name of a file that has the program']],
} as const;

type NameOf<Names> = Names extends `${infer Name} ${string}` ? Name : Names;
export type Switch = NameOf<(typeof SWITCHES)[keyof typeof SWITCHES][number][0]>;

/** A variable or a positional argument: its text, and how that gives its value. */
export interface Argument {
  readonly flag: '--arg' | '--argjson' | '--slurpfile' | '--rawfile' | '--args' | '--jsonargs';
  readonly text: string;
}

export interface Options extends InputOptions {
  readonly switches: Set<Switch>;
  /** Undefined for compact output. */
  indent: string | undefined;
  format?: Format;
  outfile: string;
  isInPlace?: boolean;
  readonly named: Map<string, Argument>;
  readonly positional: Argument[];
  /** The flag that says what the operands after it are, if they are no files. */
  operandFlag?: '--args' | '--jsonargs';
  program?: string;
  readonly files: string[];
}

const switches = (section: keyof typeof SWITCHES): Flag<Options>[] =>
  SWITCHES[section].map(([names, help]) => {
    const [name, short] = names.split(' ');
    return { name, short, help, apply: (options) => options.switches.add(name as Switch) };
  });

/** As in jq, the first value of a name counts. */
const variable = (flag: Argument['flag'], value: string, help: string): Flag<Options> => ({
  name: flag,
  value,
  help,
  apply: ({ named }, name, text) => named.has(name) || named.set(name, { flag, text }),
});

const setting = (name: string, help: string, change: Partial<Options>, short?: string): Flag<Options> => ({
  name,
  short,
  help,
  apply: (options) => Object.assign(options, change),
});

const PROGRAM: Flag<Options>[] = [
  ...switches('program'),
  variable('--arg', 'NAME TEXT', 'set $NAME to a string'),
  variable('--argjson', 'NAME JSON', 'set $NAME to a value'),
  variable('--slurpfile', 'NAME FILE', "set $NAME to an array of the file's documents"),
  variable('--rawfile', 'NAME FILE', "set $NAME to the file's text"),
  setting('--args', 'the arguments after it are strings, in $ARGS.positional', { operandFlag: '--args' }),
  setting('--jsonargs', 'the same, for values', { operandFlag: '--jsonargs' }),
];

const LAYOUT: Flag<Options>[] = [
  setting('--compact-output', 'one line for each result: JSON Lines', { indent: undefined }, '-c'),
  setting('--tab', 'indent with tabs', { indent: '\t' }),
  {
    name: '--indent',
    value: 'N',
    help: 'indent by N spaces, up to 7 (default 2)',
    apply(options, value) {
      const width = integerIn(value, -1, 7);
      options.indent = width < 0 ? '\t' : ' '.repeat(width);
    },
  },
];

const IN_PLACE = setting(
  '--in-place',
  'replace each FILE by the results, and keep its comments,\nits layout and all else that is not changed',
  { isInPlace: true },
);

/** The file keeps its own form, and each of its documents is edited alone. */
const NOT_IN_PLACE = `--null-input --slurp --raw-input --stream --seq --json-stream --skip-invalid --schema --compact-output --tab
  --indent --raw-output --join-output --raw-output0 --ascii-output --color-output --unbuffered --exit-status --to --output`;

export const SYNTAX: Syntax<Options> = {
  usage: 'usage: pyjson jq [options] PROGRAM [FILE ...]',
  intro: `examples:
  pyjson jq -r .name package.json
  pyjson jq -c --skip-invalid 'select(.level == "error") | {id, ms}' app.log
  pyjson jq -n --skip-invalid 'reduce inputs as $r ({}; .[$r.level] += 1)' app.log
  pyjson jq '.rows[] | select(.total > 100)' --to csv -o rows.csv data.json
  pyjson jq --in-place --arg v 2.0.0 '.version = $v' packages/*/package.json

Runs a program of jq 1.8 on each document. Integers are exact, and a number
that is not changed keeps its spelling. Each FILE holds one document, JSON
Lines or documents in a row, and may be compressed. With no FILE, or -, it
reads standard input.`,
  sections: [
    ['program', PROGRAM],
    ['output', [...LAYOUT, ...switches('output'), TO, OUTFILE, IN_PLACE]],
    ['input', [...switches('input'), ...INPUT_FLAGS]],
  ],
  outro: `Exit status, as jq's: 0 for success; 2 for wrong usage or a file that cannot be
opened; 3 for a mistake in the program; 5 for invalid input, or if the program
failed on the last input.`,
  exclusive: [
    FRAMING_FLAGS,
    ...NOT_IN_PLACE.split(/\s+/).map((name) => ['--in-place', name]),
    ['--raw-input', '--schema'],
    ['--raw-input', '--from'],
    ['--stream', '--skip-invalid'],
    ['--to', '--join-output'],
    ['--to', '--raw-output0'],
  ],
  operands: /^-(?![a-zA-Z-])|^-L|^--library-path$/,
  onOperand(options, operand) {
    if (!options.operandFlag && /^-L|^--library-path$/.test(operand))
      throw new UsageError('modules are not supported, and so neither is -L');
    if (options.program === undefined) options.program = operand;
    else if (options.operandFlag) options.positional.push({ flag: options.operandFlag, text: operand });
    else options.files.push(operand);
  },
};

export const defaults = (): Options => ({
  switches: new Set(),
  indent: '  ',
  outfile: '-',
  named: new Map(),
  positional: [],
  files: [],
  decode: {},
});
