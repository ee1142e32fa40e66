// The library's hints name its functions and options. These are the same hints for a user of the command.
import type { DecodeErrorCode, JSONDecodeError } from '../core/errors.js';
import { Hint } from '../decode/hints.js';

/** What the faulty text was read for. A hint may name only the flags that can be given there. */
export type Role = 'input' | 'in-place' | 'query' | 'edit' | 'schema';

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
    ['with --from python', 'with pyjson --from python (and --json-lines for a log), piped to pyjson query'],
    [
      'Remove the repeat, or take the input in parts with --select',
      'Remove the repeat, or get each value with pyjson --select',
    ],
    ['in parts with --select', "in parts with a path such as '.rows[]'"],
  ],
  edit: [
    [/, or take .*/, '.'],
    [/(?<=\.) .*--(?:json-stream|from).*/, ''],
  ],
};

const reword = (hint: string, rewording: Rewording): string =>
  rewording.reduce((text, [from, to]) => text.replace(from, to), hint);

const TAR = /\.(?:tar(?:\.\w+)?|tgz)$/i;

export function commandHint(name: string, { hint, code, pos }: JSONDecodeError, role: Role): string | undefined {
  const isBinary = (code === 'encoding' && !hint) || (code === 'syntax' && pos === 0);
  if (isBinary && TAR.test(name))
    return 'By its name this is a tar archive. Extract the file first: tar -xOf FILE | pyjson';
  const withFlags = hint ? reword(hint, FOR_THE_COMMAND) : CODE_HINTS[code];
  // No flag applies to the schema. The first sentence of a hint is the cause, without the advice.
  if (role === 'schema' && withFlags !== hint) return hint?.replace(/(?<=\.) .*/, '');
  return withFlags && reword(withFlags, FOR_A_ROLE[role] ?? []);
}
