// What the command says on stderr.
import { isLowSurrogate } from '../core/chars.js';
import { displayWidth } from '../core/display-width.js';
import { type Excerpt, excerptOf, JSONDecodeError, printable, type ValidationIssue } from '../core/errors.js';
import { formatPath } from '../core/paths.js';
import { OutOfHeap } from '../io/node/heap.js';
import type { JqError } from '../jq/errors.js';
import { commandHint, type Role } from './hints.js';

const EXCERPT_SIDE = 40;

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
  return [`  ${before}${after}`, `  ${' '.repeat(displayWidth(before))}^`];
}

/** Among several files, every report must name its own. */
export function reportError(name: string, error: unknown, role: Role, isOneOfMany = false): void {
  if (!(error instanceof JSONDecodeError)) {
    const message = error instanceof Error ? error.message : `${error}`;
    const text = `pyjson: ${isOneOfMany && !message.includes(`'${name}'`) ? `${name}: ` : ''}${message}`;
    say(...(error instanceof OutOfHeap ? text.split('\n') : [text]));
    return;
  }
  const hint = commandHint(name, error, role);
  const place = `${name}:${error.lineno}:${error.colno}`;
  const message = error.message.replace('when allowNan is false', 'with --no-allow-nan');
  say(message, place, ...excerptLines(excerptOf(error)), ...(hint ? [`hint: ${hint}`] : []));
}

export function reportIssue(name: string, { lineno, colno, path, message }: ValidationIssue): void {
  say(`${name}:${lineno}:${colno}: ${formatPath(path)}: ${message}`);
}

/** A mistake in a jq program, which is from `file` or else an argument. */
export function reportMistake({ message, pos }: JqError, program: string, file: string | undefined): void {
  say(
    `jq: error: ${file ? `${file}: ` : ''}${message}`,
    ...(pos === undefined ? [] : excerptLines({ text: program, index: pos })),
  );
}
