// The formatter's command line: `json.tool`'s, and more.
import { detectCharset } from '../decode/charset/charsets.js';
import type { DecoderOptions } from '../decode/options.js';
import type { EncoderOptions } from '../encode/options.js';
import { parsePath } from '../jsonpath/parser.js';
import type { Query } from '../jsonpath/query.js';
import type { Framing } from '../stream/scan/scanner.js';
import { NO_BYTES } from '../stream/utf8.js';
import { type Flag, integerIn, oneOf, parseFlags, type Syntax, UsageError } from './flags.js';

export interface Command {
  action: 'format' | 'in-place' | 'check' | 'paths' | 'help' | 'version';
  files: string[];
  decode: DecoderOptions;
  encode: EncoderOptions;
  framing: Framing;
  isPython: boolean;
  rawNumbers: boolean;
  rawStrings: boolean;
  select?: Query;
  selectText?: string;
  required?: boolean;
  schema?: string;
  refs: string[];
}

function knownEncoding(name: string): string {
  detectCharset(NO_BYTES, name);
  return name;
}

export const LAYOUT: Flag<{ encode: EncoderOptions }>[] = [
  {
    name: '--indent',
    value: 'N',
    help: 'indent by N spaces (default 4)',
    inPython: true,
    apply: ({ encode }, value) => Object.assign(encode, { indent: integerIn(value, -Infinity, 2 ** 20) }),
  },
  {
    name: '--tab',
    help: 'indent with tabs',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { indent: '\t' }),
  },
  {
    name: '--no-indent',
    help: 'one line, with spaces',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { indent: null }),
  },
  {
    name: '--compact',
    short: '-c',
    help: 'one line, without spaces',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { indent: null, separators: [',', ':'] }),
  },
];

export const SORT_KEYS: Flag<{ encode: EncoderOptions }> = {
  name: '--sort-keys',
  short: '-S',
  help: 'sort each object by key',
  inPython: true,
  apply: ({ encode }) => Object.assign(encode, { sortKeys: true }),
};

export const WIDTH: Flag<{ encode: EncoderOptions }> = {
  name: '--width',
  value: 'N',
  help: 'keep an array or object on one line if it fits N columns',
  apply: ({ encode }, value) => Object.assign(encode, { width: integerIn(value, 0) }),
};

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
    help: "write only the values at a JSONPath, such as '$.rows[*]'",
    apply: (command, path) => {
      if (command.select) throw new UsageError('may be given only once');
      command.select = parsePath(path);
      command.selectText = path;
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

/** These apply to the input of the verbs too. */
export const READING_FLAGS: Flag<{ decode: DecoderOptions }>[] = [
  {
    name: '--encoding',
    value: 'NAME',
    help: 'such as cp1252; UTF-8, -16 and -32 are detected',
    apply: ({ decode }, value) => Object.assign(decode, { encoding: knownEncoding(value) }),
  },
  {
    name: '--max-depth',
    value: 'N',
    help: 'deepest nesting (default 1000)',
    apply: ({ decode }, value) => Object.assign(decode, { maxDepth: integerIn(value, 0) }),
  },
  {
    name: '--max-int-digits',
    value: 'N',
    help: 'longest integer (default 4300; 0 for no limit)',
    apply: ({ decode }, value) => Object.assign(decode, { maxIntDigits: integerIn(value, 0) }),
  },
  {
    name: '--max-bytes',
    value: 'N',
    help: 'largest value that must be held in memory (default 1 GiB)',
    apply: ({ decode }, value) => Object.assign(decode, { maxBytes: integerIn(value, 0) }),
  },
];

const INPUT: Flag<Command>[] = [
  {
    name: '--json-lines',
    help: 'each line is a document',
    inPython: true,
    apply: (command) => Object.assign(command, { framing: 'lines' }),
  },
  {
    name: '--json-stream',
    help: 'documents follow one another, in any layout',
    apply: (command) => Object.assign(command, { framing: 'sequence' }),
  },
  {
    name: '--from',
    value: 'FORMAT',
    help: 'json (default), jsonc for comments and trailing commas,\nor python for Python literals',
    apply: (command, value) => {
      const format = oneOf(value, ['json', 'jsonc', 'python']);
      command.decode.jsonc = format === 'jsonc';
      command.isPython = format === 'python';
    },
  },
  ...READING_FLAGS,
  {
    name: '--schema',
    value: 'FILE',
    help: 'validate against a JSON Schema',
    apply: (command, schema) => Object.assign(command, { schema }),
  },
  {
    name: '--ref',
    value: 'FILE',
    help: 'a schema that it refers to, if not beside it; repeatable',
    apply: ({ refs }, file) => refs.push(file),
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
       pyjson query [options] PATH [FILE ...]
       pyjson set PATH VALUE FILE
       pyjson delete PATH FILE`,
  intro: `examples:
  pyjson data.json
  pyjson --in-place --indent 2 *.json
  pyjson --paths data.json
  pyjson query '.rows[]' --where '@.total > 100' --to csv -o rows.csv data.json
  tail -f log.jsonl | pyjson query .message -r

Validate and pretty-print JSON, with the bytes of "python -m json.tool".
A missing file name, or -, is standard input or output. A second name is
overwritten with the output: to reformat several files, use --in-place.
To filter and export, see "pyjson query --help". To change one value of a file
and keep the rest as it is, see "pyjson set --help" and "pyjson delete --help".`,
  sections: [
    ['layout (one of)', LAYOUT],
    ['output', OUTPUT],
    ['instead (one of)', ACTIONS],
    ['input', INPUT],
    ['', ABOUT],
  ],
  outro: 'Exit status: 0 for success, 1 for invalid input, 2 for wrong usage.',
  exclusive: [
    ['--indent', '--tab', '--no-indent', '--compact'],
    ['--width', '--no-indent', '--compact'],
    ['--in-place', '--check', '--paths'],
    ['--json-lines', '--json-stream'],
    // These would leave a file with only a part of its data, or with text that is no longer JSON.
    ['--in-place', '--select'],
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
    framing: 'document',
    isPython: false,
    rawNumbers: false,
    rawStrings: false,
    refs: [],
  };
  command.files = parseFlags(SYNTAX, args, command);
  if (command.action === 'help' || command.action === 'version') return command;
  checkFiles(command);
  checkFormat(command);
  if (command.required && !command.select) throw new UsageError('argument --required: needs --select');
  if (command.refs.length > 0 && command.schema === undefined) throw new UsageError('argument --ref: needs --schema');
  return command;
}

function checkFormat({ action, decode, encode, framing, isPython, rawNumbers }: Command): void {
  if (isPython && rawNumbers) throw new UsageError('argument --raw-numbers: not allowed with --from python');
  if (isPython && framing === 'sequence')
    throw new UsageError('argument --json-stream: not allowed with --from python');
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
