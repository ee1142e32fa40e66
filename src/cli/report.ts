// What the command says on stderr.
import { isLowSurrogate } from '../core/chars.js';
import { type DecodeErrorCode, JSONDecodeError, printable, type ValidationIssue } from '../core/errors.js';
import { formatPath } from '../core/paths.js';
import { Hint } from '../decode/hints.js';
import { type Excerpt, excerptOf, LINE_HINTS } from '../stream/diagnostics.js';

/** Hints that name a function or an option, as a user of the command needs them. */
const FLAG_HINTS = new Map<string, string>([
  [Hint.Documents, 'This is a sequence of documents. Read it with --json-stream.'],
  ...Object.values(LINE_HINTS).map((hint) => [hint, hint.replace('loadAll', '--json-stream')] as const),
  [Hint.Newline, 'A string cannot hold a raw newline. Write \\n, or close the string.'],
  [Hint.Gzip, 'This was gzipped twice. Unpack it once first: gzip -dc FILE | pyjson'],
  [Hint.FileName, 'This looks like a file name. Give the name as an argument, not as the input.'],
]);

/** What any other hint says of the library, and what a user of the command needs in its place. */
const PHRASES = [
  ['literalEval from pyjson/python', '--from python'],
  ['jsonc: true', '--from jsonc'],
  [', or get the JSON with extract from pyjson/partial', ''],
  [
    'Split them with a library such as eventsource-parser.',
    "Keep only their data: sed -n 's/^data: *{/{/p' FILE | pyjson --json-stream",
  ],
];

function reworded(hint: string): string | undefined {
  const text = FLAG_HINTS.get(hint) ?? PHRASES.reduce((result, [from, to]) => result.replace(from, to), hint);
  return text === hint ? undefined : text;
}

const CODE_HINTS: Partial<Record<DecodeErrorCode, string>> = {
  encoding: 'Name the encoding with --encoding, such as --encoding cp1252.',
  'max-depth': 'Raise the limit with --max-depth.',
  'max-int-digits': 'Raise the limit with --max-int-digits.',
  'max-bytes': 'Raise the limit with --max-bytes, or take the input in parts with --select.',
  'duplicate-key': 'Remove the repeat, or take the input in parts with --select.',
};

/** Some flags cannot be given for a file that is reformatted in place, and none applies to the schema. */
type Role = 'input' | 'in-place' | 'schema';

const OTHER_ARCHIVE = /\.(?:7z|br|bz2|lz4|tar|tar\.gz|tgz|xz|zip|zst)$/i;

function commandHint(name: string, { hint, code, pos }: JSONDecodeError, role: Role): string | undefined {
  const isBinary = code === 'encoding' || (code === 'syntax' && pos === 0);
  if (isBinary && OTHER_ARCHIVE.test(name))
    return 'By its name this is an archive, and not of gzip alone. Unpack it first.';
  const withFlag = hint ? reworded(hint) : CODE_HINTS[code];
  if (!withFlag) return hint;
  // The first sentence of a hint is the cause, without the advice.
  if (role === 'schema') return hint?.replace(/(?<=\.) .*/, '');
  return role === 'in-place' ? withFlag.replace('--from jsonc', '--from jsonc without --in-place') : withFlag;
}

const EXCERPT_SIDE = 40;

/** Characters that take two columns, and none. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/gu;
const NARROW = /[\p{Mn}\p{Cf}]/gu;

export function say(...lines: string[]): void {
  // Nobody may be listening, and that is no reason to crash.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
  process.stderr.write(`${lines.map(printable).join('\n')}\n`);
}

/** The line around the fault, kept short, and a caret under the fault. */
function excerptLines({ text, index }: Excerpt): string[] {
  if (index < 0 || index > text.length) return [];
  const cut = (at: number): number => (isLowSurrogate(text.charCodeAt(at)) ? at + 1 : at);
  const start = cut(Math.max(0, index - EXCERPT_SIDE));
  const end = cut(index + EXCERPT_SIDE);
  const earlier = text.slice(start, index).split('\n');
  const later = text.slice(index, end).split(/\r?\n/);
  const show = (part: string): string => printable(part.replaceAll('\t', ' '));
  const before = (earlier.length === 1 && start > 0 ? '…' : '') + show(earlier[earlier.length - 1]);
  const after = show(later[0]) + (later.length === 1 && end < text.length ? '…' : '');
  if ((before + after).trim() === '') return [];
  const columns = [...before.replace(NARROW, '').replace(WIDE, '  ')].length;
  return [`  ${before}${after}`, `  ${' '.repeat(columns)}^`];
}

/** Among several files, every report must name its own. */
export function reportError(name: string, error: unknown, role: Role, isOneOfMany = false): void {
  if (!(error instanceof JSONDecodeError)) {
    const message = error instanceof Error ? error.message : `${error}`;
    say(`pyjson: ${isOneOfMany && !message.includes(`'${name}'`) ? `${name}: ` : ''}${message}`);
    return;
  }
  const hint = commandHint(name, error, role);
  const place = `${name}:${error.lineno}:${error.colno}`;
  say(error.message, place, ...excerptLines(excerptOf(error)), ...(hint ? [`hint: ${hint}`] : []));
}

export function reportIssue(name: string, { lineno, colno, path, message }: ValidationIssue): void {
  say(`${name}:${lineno}:${colno}: ${formatPath(path)}: ${message}`);
}
