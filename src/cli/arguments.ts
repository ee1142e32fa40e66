// The formatter's command line: `json.tool`'s, and more.
import type { EncoderOptions } from '../encode/options.js';
import type { Query } from '../jsonpath/query.js';
import { type Flag, parseFlags, type Syntax, UsageError } from './flags.js';
import { checkInput, FRAMING_FLAGS, INPUT_FLAGS, type InputOptions } from './input/flags.js';
import { LAYOUT, SORT_KEYS, WIDTH } from './output/flags.js';
import { parsePathArgument, standardPath } from './path-argument.js';

export interface Command extends InputOptions {
  action: 'format' | 'in-place' | 'check' | 'paths' | 'help' | 'version';
  files: string[];
  encode: EncoderOptions;
  rawNumbers: boolean;
  rawStrings: boolean;
  /** `path` is in the syntax of RFC 9535. */
  select?: { readonly path: string; readonly query: Query };
  required?: boolean;
}

const OUTPUT: Flag<Command>[] = [
  WIDTH,
  SORT_KEYS,
  {
    name: '--no-ensure-ascii',
    help: 'write non-ASCII characters as they are',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { ensureAscii: false }),
  },
  {
    name: '--raw-numbers',
    help: 'keep the spelling of each number',
    apply: (command) => Object.assign(command, { rawNumbers: true }),
  },
  {
    name: '--select',
    value: 'PATH',
    help: "write only the values at a path, such as '.rows[]'",
    apply: (command, text) => {
      if (command.select) throw new UsageError('may be given only once');
      const path = standardPath(text);
      command.select = { path, query: parsePathArgument(path) };
    },
  },
  {
    name: '--required',
    help: 'fail if a name in that path is absent',
    apply: (command) => Object.assign(command, { required: true }),
  },
  {
    name: '--raw-output',
    short: '-r',
    help: 'write a selected string as text, without quotes',
    apply: (command) => Object.assign(command, { rawStrings: true }),
  },
];

const ACTIONS: Flag<Command>[] = [
  {
    name: '--in-place',
    help: 'reformat each of any number of files',
    apply: (command) => Object.assign(command, { action: 'in-place' }),
  },
  {
    name: '--check',
    help: 'write nothing; validate any number of files',
    apply: (command) => Object.assign(command, { action: 'check' }),
  },
  {
    name: '--paths',
    help: 'outline the input: path, types, count, share, example',
    apply: (command) => Object.assign(command, { action: 'paths' }),
  },
];

const ABOUT: Flag<Command>[] = [
  {
    name: '--help',
    short: '-h',
    help: 'show this help',
    inPython: true,
    isFinal: true,
    apply: (command) => Object.assign(command, { action: 'help' }),
  },
  {
    name: '--version',
    help: 'show the version',
    isFinal: true,
    apply: (command) => Object.assign(command, { action: 'version' }),
  },
];

export const SYNTAX: Syntax<Command> = {
  usage: `usage: pyjson [options] [infile] [outfile]
       pyjson --in-place [options] file ...
       pyjson --check [options] [file ...]
       pyjson --paths [options] [file]
       pyjson jq [options] PROGRAM [FILE ...]
       pyjson query [options] PATH [FILE ...]
       pyjson set PATH VALUE FILE
       pyjson delete PATH FILE
       pyjson diff [options] A B
       pyjson patch PATCH FILE [FILE ...]`,
  intro: `examples:
  pyjson data.json
  pyjson --in-place --indent 2 *.json
  pyjson --paths data.json
  pyjson jq '.rows[] | select(.total > 100)' --to csv -o rows.csv data.json
  tail -f log.jsonl | pyjson jq -r .message

Validate and pretty-print JSON, with the bytes of "python -m json.tool".
A missing file name, or -, is standard input or output. A second name is
overwritten with the output: to reformat several files, use --in-place.
To filter and export, see "pyjson jq --help". To change one value of a file
and keep the rest as it is, see "pyjson set --help" and "pyjson delete --help".`,
  sections: [
    ['layout (one of)', LAYOUT],
    ['output', OUTPUT],
    ['instead (one of)', ACTIONS],
    ['input', INPUT_FLAGS],
    ['', ABOUT],
  ],
  outro: 'Exit status: 0 for success, 1 for invalid input, 2 for wrong usage.',
  exclusive: [
    ['--indent', '--tab', '--no-indent', '--compact'],
    ['--width', '--no-indent', '--compact'],
    ['--in-place', '--check', '--paths'],
    FRAMING_FLAGS,
    // These would leave a file with only a part of its data, or with text that is no longer JSON.
    ['--in-place', '--select'],
    ['--in-place', '--skip-invalid'],
    ['--in-place', '--raw-output'],
  ],
};

/** @throws UsageError */
export function parseArguments(args: string[]): Command {
  const command: Command = {
    action: 'format',
    files: [],
    decode: {},
    encode: { indent: 4 },
    rawNumbers: false,
    rawStrings: false,
  };
  command.files = parseFlags(SYNTAX, args, command);
  if (command.action === 'help' || command.action === 'version') return command;
  checkFiles(command);
  checkInput(command, command.action === 'format' ? [] : command.files);
  checkFormat(command);
  if (command.required && !command.select) throw new UsageError('argument --required: needs --select');
  return command;
}

function checkFormat({ action, decode, encode, framing, isPython, rawNumbers }: Command): void {
  if (isPython && rawNumbers) throw new UsageError('argument --raw-numbers: not allowed with --from python');
  if (decode.jsonc && action === 'in-place')
    throw new UsageError('argument --in-place: not allowed with --from jsonc, since the comments would be lost');
  if (framing === 'lines' && action === 'in-place' && encode.indent !== null)
    throw new UsageError('argument --in-place: needs --compact or --no-indent, so that JSON Lines stay one to a line');
}

function checkFiles({ action, files }: Command): void {
  if (action === 'format' && files.length > 2)
    throw new UsageError(`unrecognized arguments: ${files.slice(2).join(' ')} (for several files, use --in-place)`);
  if (action === 'paths' && files.length > 1) throw new UsageError('argument --paths: takes one file');
  if (action === 'in-place' && (files.length === 0 || files.includes('-')))
    throw new UsageError('argument --in-place: needs files, not standard input');
}
