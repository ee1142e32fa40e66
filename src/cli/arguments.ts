import { detectCharset } from '../decode/charset/charsets.js';
import type { DecoderOptions } from '../decode/options.js';
import type { EncoderOptions } from '../encode/options.js';
import { parsePath } from '../jsonpath/parser.js';
import type { Query } from '../jsonpath/query.js';
import type { Framing } from '../stream/scan/scanner.js';
import { NO_BYTES } from '../stream/utf8.js';

export const USAGE = `usage: pyjson [options] [infile] [outfile]
       pyjson --in-place [options] file ...
       pyjson --check [options] [file ...]
       pyjson --paths [options] [file]`;

export const HELP = `${USAGE}

Validate and pretty-print JSON, with the bytes of "python -m json.tool".
A missing file name, or -, is standard input or output. A second name is
overwritten with the output: to reformat several files, use --in-place.

layout (one of):
  --indent N          indent by N spaces (default 4)
  --tab               indent with tabs
  --no-indent         one line, with spaces
  --compact           one line, without spaces

output:
  --sort-keys         sort each object by key
  --no-ensure-ascii   write non-ASCII characters as they are
  --raw-numbers       keep the spelling of each number
  --select PATH       write only the values at a JSONPath, such as '$.rows[*]'
  --required          fail if a name in that path is absent
  -r, --raw-output    write a selected string as text, without quotes

instead (one of):
  --in-place          reformat each of any number of files
  --check             write nothing; validate any number of files
  --paths             outline the input: path, types, count, share, example

input:
  --json-lines        each line is a document
  --json-stream       documents follow one another, in any layout
  --from FORMAT       json (default), jsonc for comments and trailing commas,
                      or python for Python literals
  --encoding NAME     such as cp1252; UTF-8, -16 and -32 are detected
  --schema FILE       validate against a JSON Schema
  --ref FILE          a schema that it refers to, if not beside it; repeatable
  --max-depth N       deepest nesting (default 1000)
  --max-int-digits N  longest integer (default 4300; 0 for no limit)
  --max-bytes N       largest value that must be held in memory (default 1 GiB)

  -h, --help          show this help
  --version           show the version

Exit status: 0 for success, 1 for invalid input, 2 for wrong usage.

examples:
  pyjson data.json
  pyjson --in-place --indent 2 *.json
  pyjson --paths data.json
  pyjson --select '$.rows[*]' --compact data.json rows.jsonl
  tail -f log.jsonl | pyjson --json-lines --select '$.message' -r
`;

export class UsageError extends Error {}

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

function integer(text: string, least: number, most: number): number {
  if (!/^[+-]?\d+$/.test(text)) throw new UsageError(`invalid int value: '${text}'`);
  if (Number(text) < least || Number(text) > most) throw new UsageError(`${text} is out of range`);
  return Number(text);
}

const limit = (text: string): number => integer(text, 0, Number.MAX_SAFE_INTEGER);

/** A flag takes a value if its function does. Those of `json.tool` come first. */
const FLAGS: Record<string, (command: Command, value: string) => unknown> = {
  '--help': (command) => Object.assign(command, { action: 'help' }),
  '--sort-keys': ({ encode }) => Object.assign(encode, { sortKeys: true }),
  '--no-ensure-ascii': ({ encode }) => Object.assign(encode, { ensureAscii: false }),
  '--json-lines': (command) => Object.assign(command, { framing: 'lines' }),
  '--indent': ({ encode }, value) => Object.assign(encode, { indent: integer(value, -Infinity, 2 ** 20) }),
  '--tab': ({ encode }) => Object.assign(encode, { indent: '\t' }),
  '--no-indent': ({ encode }) => Object.assign(encode, { indent: null }),
  '--compact': ({ encode }) => Object.assign(encode, { indent: null, separators: [',', ':'] }),
  '--version': (command) => Object.assign(command, { action: 'version' }),
  '--json-stream': (command) => Object.assign(command, { framing: 'sequence' }),
  '--check': (command) => Object.assign(command, { action: 'check' }),
  '--in-place': (command) => Object.assign(command, { action: 'in-place' }),
  '--paths': (command) => Object.assign(command, { action: 'paths' }),
  '--raw-output': (command) => Object.assign(command, { rawStrings: true }),
  '--raw-numbers': (command) => Object.assign(command, { rawNumbers: true }),
  '--required': (command) => Object.assign(command, { required: true }),
  '--encoding': ({ decode }, encoding) => Object.assign(decode, { encoding: knownEncoding(encoding) }),
  '--schema': (command, schema) => Object.assign(command, { schema }),
  '--ref': ({ refs }, file) => refs.push(file),
  '--max-depth': ({ decode }, value) => Object.assign(decode, { maxDepth: limit(value) }),
  '--max-int-digits': ({ decode }, value) => Object.assign(decode, { maxIntDigits: limit(value) }),
  '--max-bytes': ({ decode }, value) => Object.assign(decode, { maxBytes: limit(value) }),
  '--select': (command, path) => {
    if (command.select) throw new UsageError('may be given only once');
    command.select = parsePath(path);
    command.selectText = path;
  },
  '--from': (command, format) => {
    if (!['json', 'jsonc', 'python'].includes(format))
      throw new UsageError(`invalid choice: '${format}' (choose from json, jsonc, python)`);
    command.decode.jsonc = format === 'jsonc';
    command.isPython = format === 'python';
  },
};

const JSON_TOOL_FLAGS = Object.keys(FLAGS).slice(0, 8);
/** Groups of flags that rule each other out. */
const EXCLUSIVE = [
  ['--indent', '--tab', '--no-indent', '--compact'],
  ['--in-place', '--check', '--paths'],
  ['--json-lines', '--json-stream'],
  // These would leave a file with only a part of its data, or with text that is no longer JSON.
  ['--in-place', '--select'],
  ['--in-place', '--raw-output'],
];

function knownEncoding(name: string): string {
  detectCharset(NO_BYTES, name);
  return name;
}

/** Like Python, this takes any unambiguous prefix, but only of Python's flags, so that new ones break no script. */
function fullName(name: string): string {
  if (name === '-h') return '--help';
  if (name === '-r') return '--raw-output';
  if (Object.hasOwn(FLAGS, name)) return name;
  const matches = JSON_TOOL_FLAGS.filter((flag) => name.length > 2 && flag.startsWith(name));
  if (matches.length > 1) throw new UsageError(`ambiguous option: ${name} could match ${matches.join(', ')}`);
  if (matches.length === 0) throw new UsageError(`unrecognized arguments: ${name}`);
  return matches[0];
}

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
  const rest = [...args];
  const given = new Set<string>();
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') command.files.push(...rest.splice(0));
    else if (arg === '-' || !arg.startsWith('-')) command.files.push(arg);
    else {
      const [name, attached] = arg.split(/=(.*)/s);
      const flag = fullName(name);
      applyFlag(command, flag, attached, rest);
      if (command.action === 'help' || command.action === 'version') return command;
      const rivals = EXCLUSIVE.filter((group) => group.includes(flag)).flat();
      const rival = rivals.find((other) => other !== flag && given.has(other));
      if (rival) throw new UsageError(`argument ${flag}: not allowed with argument ${rival}`);
      given.add(flag);
    }
  }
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

function applyFlag(command: Command, flag: string, attached: string | undefined, rest: string[]): void {
  const apply = FLAGS[flag];
  try {
    if (apply.length < 2 && attached !== undefined) throw new UsageError('takes no value');
    const value = apply.length < 2 ? '' : (attached ?? (rest[0]?.startsWith('--') ? undefined : rest.shift()));
    if (value === undefined) throw new UsageError('expected one argument');
    apply(command, value);
  } catch (error) {
    throw new UsageError(`argument ${flag}: ${(error as Error).message}`);
  }
}
