// Parses a command line by a table of flags, and writes the help from the same table.
import { didYouMean } from '../core/suggest.js';

export class UsageError extends Error {}

/** An argument is no path, but may be a program for `pyjson jq`. */
export class NotAPath extends UsageError {}

export interface Flag<Options> {
  readonly name: string;
  readonly short?: string;
  /** What the help calls its value, or its two values. A flag without this takes none. */
  readonly value?: string;
  /** One or more lines. */
  readonly help: string;
  /** `json.tool` has it. As in Python, any unambiguous prefix stands for it. Others have none, so new ones break no script. */
  readonly inPython?: boolean;
  /** The arguments after it are not read, as with `--help`. */
  readonly isFinal?: boolean;
  /** The message of whatever it throws becomes a usage error. */
  apply(options: Options, value: string, second: string): unknown;
}

/** The command line of the formatter, or of a verb. */
export interface Syntax<Options> {
  readonly usage: string;
  /** The text of the help before the flags, and after them. */
  readonly intro: string;
  readonly outro: string;
  /** The flags, under their headings in the help. */
  readonly sections: readonly (readonly [heading: string, flags: readonly Flag<Options>[]])[];
  /** Groups of flags that rule each other out. */
  readonly exclusive: readonly (readonly string[])[];
  /** Matches the arguments that start with `-` and are no flags, such as `-1`. */
  readonly operands?: RegExp;
  /** Is given each argument that is no flag, in its turn among the flags. */
  onOperand?(options: Options, operand: string): void;
}

const HELP_COLUMN = 22;

export function helpOf<Options>({ usage, intro, sections, outro }: Syntax<Options>): string {
  const row = ({ name, short, value, help }: Flag<Options>): string =>
    `  ${short ? `${short}, ` : ''}${name}${value ? ` ${value}` : ''} `.padEnd(HELP_COLUMN) +
    help.replaceAll('\n', `\n${' '.repeat(HELP_COLUMN)}`);
  const lists = sections.map(([heading, flags]) => [...(heading ? [`${heading}:`] : []), ...flags.map(row)].join('\n'));
  return `${[usage, intro, ...lists, outro].join('\n\n')}\n`;
}

export function integerIn(text: string, min: number, max: number = Number.MAX_SAFE_INTEGER): number {
  if (!/^[+-]?\d+$/.test(text)) throw new UsageError(`invalid int value: '${text}'`);
  if (Number(text) < min || Number(text) > max) throw new UsageError(`${text} is out of range`);
  return Number(text);
}

export function oneOf<Choice extends string>(text: string, choices: readonly Choice[]): Choice {
  if (choices.includes(text as Choice)) return text as Choice;
  throw new UsageError(`invalid choice: '${text}' (choose from ${choices.join(', ')})`);
}

function findFlag<Options>(flags: readonly Flag<Options>[], name: string): Flag<Options> {
  const exact = flags.find((flag) => flag.name === name || flag.short === name);
  if (exact) return exact;
  const matches = flags.filter((flag) => flag.inPython && name.length > 2 && flag.name.startsWith(name));
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) {
    const known = flags.map((flag) => flag.name);
    throw new UsageError(`unrecognized arguments: ${name}${didYouMean(name, known)}`);
  }
  const names = matches.map((flag) => flag.name).sort();
  throw new UsageError(`ambiguous option: ${name} could match ${names.join(', ')}`);
}

/** Whether it is several short flags in one, such as `-rc`. Only the last may take a value. */
function isBundle<Options>(flags: readonly Flag<Options>[], arg: string): boolean {
  const found = [...arg.slice(1)].map((letter) => flags.find(({ short }) => short === `-${letter}`));
  return found.length > 1 && found.every((flag, i) => flag && (!flag.value || i === found.length - 1));
}

function applyFlag<Options>(flag: Flag<Options>, options: Options, attached: string | undefined, rest: string[]): void {
  try {
    if (!flag.value && attached !== undefined) throw new UsageError('takes no value');
    const takesTwo = flag.value?.includes(' ');
    const value = flag.value ? (attached ?? (rest[0]?.startsWith('--') ? undefined : rest.shift())) : '';
    const second = takesTwo ? rest.shift() : '';
    if (value === undefined || second === undefined)
      throw new UsageError(takesTwo ? `expected two arguments: ${flag.value}` : 'expected one argument');
    flag.apply(options, value, second);
  } catch (error) {
    throw new UsageError(`argument ${flag.name}: ${(error as Error).message}`);
  }
}

/** Applies the flags in `args` to `options`, and returns the other arguments. @throws UsageError */
export function parseFlags<Options>(syntax: Syntax<Options>, args: readonly string[], options: Options): string[] {
  const flags = syntax.sections.flatMap(([, inSection]) => inSection);
  const positionals: string[] = [];
  const given = new Set<string>();
  const rest = [...args];
  const addOperand = (operand: string): void => {
    positionals.push(operand);
    syntax.onOperand?.(options, operand);
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') rest.splice(0).forEach(addOperand);
    else if (arg === '-' || !arg.startsWith('-') || syntax.operands?.test(arg)) addOperand(arg);
    else if (isBundle(flags, arg)) rest.unshift(...[...arg.slice(1)].map((letter) => `-${letter}`));
    else {
      const [name, attached] = arg.split(/=(.*)/s);
      const flag = findFlag(flags, name);
      applyFlag(flag, options, attached, rest);
      if (flag.isFinal) break;
      const rivals = syntax.exclusive.filter((group) => group.includes(flag.name)).flat();
      const rival = rivals.find((other) => other !== flag.name && given.has(other));
      if (rival) throw new UsageError(`argument ${flag.name}: not allowed with argument ${rival}`);
      given.add(flag.name);
    }
  }
  return positionals;
}
