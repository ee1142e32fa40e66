// The library's hints name its functions and options. These are the same hints for a user of the command.
import { type DecodeErrorCode, excerptOf, type JSONDecodeError } from '../core/errors.js';
import { Hint } from '../decode/hints.js';
import { spellField } from '../query/fields.js';
import { isLineError } from '../query/input/bad-lines.js';
import { ColumnsProblem } from '../query/output/columns-error.js';
import { shellWord } from './shell.js';

/** What the faulty text was read for. A hint may name only the flags that can be given there. */
export type Role = 'input' | 'in-place' | 'query' | 'jq' | 'diff' | 'edit' | 'schema';

type Rewording = readonly (readonly [from: string | RegExp, to: string])[];

const FOR_THE_COMMAND: Rewording = [
  [/loadAll(?:\(path\) or loadAll\(\[text\]\))?/, '--json-stream'],
  ['literalEval from pyjson/python', '--from python'],
  ['jsonc: true', '--from jsonc'],
  [', close the string, or pass strict: false', ', or close the string'],
  [', or get the JSON with extract from pyjson/partial', ''],
  [
    'Split them with a library such as eventsource-parser.',
    "Keep only their data: sed -n 's/^data: *{/{/p' FILE | pyjson --json-stream",
  ],
  [', or pipe it to your program and read process.stdin.', ''],
  [Hint.FileName, 'This looks like a file name. Give the name as an argument, not as the input.'],
];

const CODE_HINTS: Partial<Record<DecodeErrorCode, string>> = {
  encoding: 'Name the encoding with --encoding, such as --encoding cp1252.',
  'max-depth': 'Raise the limit with --max-depth.',
  'max-int-digits': 'Raise the limit with --max-int-digits.',
  'max-bytes': 'Raise the limit with --max-bytes, or take the input in parts with --select.',
  'duplicate-key': 'Remove the repeat, or take the input in parts with --select.',
};

const FOR_A_ROLE: Partial<Record<Role, Rewording>> = {
  'in-place': [['--from jsonc', '--from jsonc without --in-place']],
  query: [
    [/\| pyjson(?: --json-stream)?(?=$|[ ,])/, '| pyjson query PATH'],
    [
      'Remove the repeat, or take the input in parts with --select',
      'Remove the repeat, or get each value with pyjson --select',
    ],
    ['in parts with --select', "in parts with a path such as '.rows[]'"],
  ],
  diff: [[/, or take .*/, '.']],
  jq: [
    [/\| pyjson(?: --json-stream)?(?=$|[ ,])/, '| pyjson jq PROGRAM'],
    [
      'Remove the repeat, or take the input in parts with --select',
      'Remove the repeat, or get each value with --stream',
    ],
    ['take the input in parts with --select', "start the program with a path such as '.rows[]'"],
  ],
  edit: [
    [/, or take .*/, '.'],
    [/(?<=\.) .*--(?:json-stream|from).*/, ''],
  ],
};

const reword = (hint: string, rewording: Rewording): string =>
  rewording.reduce((text, [from, to]) => text.replace(from, to), hint);

const TAR = /\.(?:tar(?:\.\w+)?|tgz)$/i;
const TABLE = /\.[ct]sv(?:\.\w+)?$/i;
const SKIP = 'To skip such lines, add --skip-invalid.';
const MAX_LIST_LENGTH = 2000;

/** Whether the text starts with two rows of as many cells, or with one that is longer than an excerpt. */
function isTable(text: string): boolean {
  const [first, second] = text.replace(/"[^"]*"/g, 'x').split(/\r?\n/);
  if (/^\s*[[{]/.test(first)) return false;
  return [',', ';', '\t'].some((delimiter) => {
    const cells = first.split(delimiter);
    const isProse = cells.some((cell) => cell.startsWith(' '));
    return (
      !isProse &&
      (second === undefined ? cells.length > 4 : cells.length > 1 && second.split(delimiter).length === cells.length)
    );
  });
}

/** Whether the error is in the text before an object, on a line such as `api-1 | {"level": "info"}`. */
function isInPrefix(text: string, index: number): boolean {
  const start = text.lastIndexOf('\n', index - 1) + 1;
  const prefix = /^(?![\s"[]*["{]|\s*data:)[^{\n]+[ \t:|=\]](?=\{\s*")/.exec(text.slice(start));
  return prefix !== null && index < start + prefix[0].length;
}

/** Names what the input is, if that is not JSON at all. */
function hintForFormat(name: string, error: JSONDecodeError): string | undefined {
  const { hint, code, pos, lineno, colno } = error;
  const { text, index } = excerptOf(error);
  const isBinary = (code === 'encoding' && !hint) || (code === 'syntax' && pos === 0);
  if (isBinary && TAR.test(name))
    return 'By its name this is a tar archive. Extract the file first: tar -xOf FILE | pyjson';
  if (code !== 'syntax' && code !== 'extra-data') return undefined;
  if (
    lineno === 1 &&
    hint !== Hint.Json5 &&
    (TABLE.test(name) || isTable(text.slice(Math.max(0, index - colno + 1)))) &&
    !/^\s*[[{]/.test(text)
  )
    return 'This looks like CSV, not JSON. Convert it first, as with: mlr --icsv --ojsonl cat FILE';
  if (colno <= index + 1 && isInPrefix(text, index))
    return "This line has a prefix before its JSON. Cut that off first: sed 's/^[^{]*//' FILE";
  return undefined;
}

function hintForColumns({ columns }: ColumnsProblem, code: DecodeErrorCode): string {
  if (code === 'too-large')
    return 'Name the columns with --fields. For an object that is keyed by ids, end the path with [].';
  const list = columns && shellWord(columns.map(spellField).join());
  return `Name the columns with --fields${list && list.length < MAX_LIST_LENGTH ? `, as in --fields ${list}` : ''}`;
}

export function commandHint(name: string, error: JSONDecodeError, role: Role): string | undefined {
  const { hint, code, cause } = error;
  if (cause instanceof ColumnsProblem)
    return role === 'jq'
      ? "Have the program give a small object with the same keys for each row, as '.[] | {id, name}' does."
      : hintForColumns(cause, code);
  const format = hintForFormat(name, error);
  // After good lines, a line with a prefix may just be a message among the records.
  if (format) return isLineError(error) && error.lineno > 1 ? `${SKIP} ${format}` : format;
  const withFlags = hint ? reword(hint, FOR_THE_COMMAND) : CODE_HINTS[code];
  // No flag applies to the schema. The first sentence of a hint is the cause, without the advice.
  if (role === 'schema' && withFlags !== hint) return hint?.replace(/(?<=\.) .*/, '');
  const reworded = withFlags && reword(withFlags, FOR_A_ROLE[role] ?? []);
  return isLineError(error) ? `${reworded ?? ''} ${SKIP}`.trim() : reworded;
}
