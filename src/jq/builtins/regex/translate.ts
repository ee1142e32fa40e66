// jq's patterns are Oniguruma's in its Perl syntax. This rewrites one in Oniguruma's default syntax, which is what the
// library reads. Most patterns use only what JavaScript has too, so they are also written in that, and skip the library.
import { raise } from '../../values/value.js';

export interface Translation {
  readonly oniguruma: string;
  readonly javascript: string | undefined;
  readonly names: (string | null)[];
}

interface Modes {
  extended?: boolean;
  dotAll?: boolean;
  multiline?: boolean;
  ignoreCase?: boolean;
}

export const regexFailure = (message: string): never => raise(`Regex failure: ${message}`);

const WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}';
const [IS_WORD, AFTER_WORD, NOT_WORD, AFTER_OTHER] = ['=', '<=', '!', '<!'].map((look) => `(?${look}[${WORD}])`);

/** What escapes mean in JavaScript, where that is one thing within a class and outside. */
const CLASS_ESCAPES: Record<string, string> = {
  d: '\\p{Nd}',
  D: '\\P{Nd}',
  s: '\\p{White_Space}',
  S: '\\P{White_Space}',
};
const OTHER_ESCAPES: Record<string, string> = {
  w: `[${WORD}]`,
  W: `[^${WORD}]`,
  b: `(?:${AFTER_WORD}${NOT_WORD}|${AFTER_OTHER}${IS_WORD})`,
  B: `(?:${AFTER_WORD}${IS_WORD}|${AFTER_OTHER}${NOT_WORD})`,
  A: '^',
  z: '$',
  Z: '(?=\\n?$)',
};
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b' };
const MODE_LETTERS = { x: 'extended', s: 'dotAll', m: 'multiline', i: 'ignoreCase' } as const;

class Translator {
  oniguruma = '';
  javascript: string | undefined = '';
  readonly names: (string | null)[] = [];
  private pos = 0;
  private readonly outerModes: Modes[] = [];
  /** Where the last thing that can be repeated starts in each of the two. */
  private atom: [number, number] | undefined;
  private isRepeated = false;
  private readonly groupStarts: Translator['atom'][] = [];
  private highestReference = 0;

  constructor(
    private readonly source: string,
    private modes: Modes,
  ) {
    while (this.pos < source.length) this.next();
    if (this.outerModes.length > 0) regexFailure('end pattern with unmatched parenthesis');
    if (this.highestReference > this.names.length) regexFailure('invalid backref number/name');
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.pos;
    const match = pattern.exec(this.source);
    if (match) this.pos = pattern.lastIndex;
    return match;
  }

  private takeChar(failure: string): string {
    return this.take(/./suy)?.[0] ?? regexFailure(failure);
  }

  private write(oniguruma: string, javascript: string | undefined): void {
    this.oniguruma += oniguruma;
    this.javascript =
      javascript === undefined || this.javascript === undefined ? undefined : this.javascript + javascript;
  }

  private writeChar(char: string): void {
    const hex = (char.codePointAt(0) as number).toString(16);
    if (/\w/.test(char)) this.write(char, char);
    else this.write(`\\x{${hex}}`, `\\u{${hex}}`);
  }

  private startAtom(): void {
    this.atom = [this.oniguruma.length, this.javascript?.length ?? 0];
    this.isRepeated = false;
  }

  private next(): void {
    if (this.take(/\(\?#[^)]*\)/y) || (this.modes.extended && this.take(/[ \t\n\r\f]+|#.*/y))) return;
    const quantifier = this.take(/([*+?]|\{(\d+)(?:,(\d*))?\})([?+]?)/y);
    const quoted = !quantifier && this.take(/\\Q(.*?)(?:\\E|$)/sy);
    if (quantifier) this.repeat(quantifier);
    else if (!quoted) this.element(this.takeChar(''));
    for (const char of quoted ? quoted[1] : '') {
      this.startAtom();
      this.writeChar(char);
    }
  }

  private element(char: string): void {
    const { dotAll, multiline } = this.modes;
    this.startAtom();
    if (char === '(') this.openGroup();
    else if (char === ')') this.closeGroup();
    else if (char === '[') this.characterClass();
    else if (char === '\\') this.escape();
    else if (char === '.') this.write(dotAll ? '\\O' : '\\N', dotAll ? '[^]' : '[^\\n]');
    else if (char === '^') this.write(multiline ? '^' : '\\A', multiline ? undefined : '^');
    else if (char === '$') this.write(multiline ? '$' : '\\Z', multiline ? undefined : OTHER_ESCAPES.Z);
    else if (char === '|') this.write(char, char);
    else this.writeChar(char);
    if (char === '(' || char === '|') this.atom = undefined;
  }

  private repeat([, quantifier, least, most, kind]: RegExpExecArray): void {
    const start = this.atom ?? regexFailure('target of repeat operator is not specified');
    if (/^(\\[AbBzZ]|[$^])$/.test(this.oniguruma.slice(start[0]))) regexFailure('target of repeat operator is invalid');
    if (Math.max(Number(least), Number(most || 0)) > 100_000) regexFailure('too big number for repeat range');
    if (most && Number(most) < Number(least)) regexFailure('upper is smaller than lower in repeat range');
    const repeated = (text: string, at: number): string => {
      const atom = this.isRepeated ? `(?:${text.slice(at)})` : text.slice(at);
      if (kind === '+') return `${text.slice(0, at)}(?>${atom}${quantifier})`;
      // JavaScript's `?` refuses a group that matches nothing, and an alternative does not.
      if (quantifier === '?' && atom[0] === '(') return text.slice(0, at) + (kind ? `(?:|${atom})` : `(?:${atom}|)`);
      // In Oniguruma's default syntax, `{2}?` would be optional.
      return text.slice(0, at) + atom + quantifier + (least && most === undefined ? '' : kind);
    };
    this.oniguruma = repeated(this.oniguruma, start[0]);
    this.javascript = kind === '+' ? undefined : this.javascript && repeated(this.javascript, start[1]);
    this.isRepeated = true;
  }

  private openGroup(): void {
    const options = this.take(/\?([imsx]*)(?:-([imsx]*))?([:)])/y);
    if (options?.[3] !== ')') {
      this.outerModes.push(this.modes);
      this.groupStarts.push(this.atom);
    }
    if (options) {
      const [, on, off = '', end] = options;
      const wasIgnoringCase = Boolean(this.modes.ignoreCase);
      this.modes = { ...this.modes };
      for (const letter of on + off) this.modes[MODE_LETTERS[letter as 'x']] = !off.includes(letter);
      const change = Boolean(this.modes.ignoreCase) === wasIgnoringCase ? '' : wasIgnoringCase ? '-i' : 'i';
      if (change || end === ':') this.write(`(?${change}${end}`, change ? undefined : '(?:');
      return;
    }
    const kind = this.take(/\?(?:<?[=!]|[>~])/y)?.[0];
    if (kind) {
      this.write(`(${kind}`, /[>~]/.test(kind) ? undefined : `(${kind}`);
      return;
    }
    const call = this.take(/\?(?:&(\w+)|(R|\d+))(?=\))/y);
    if (call) {
      this.write(`(?:\\g<${call[1] ? this.numberOf(call[1]) : call[2].replace('R', '0')}>`, undefined);
      return;
    }
    const named = this.take(/\?(?:<([^>)]*)(>?)|'([^')]*)('?))/y);
    const name = named && (named[1] ?? named[3]);
    if (name === '') regexFailure('group name is empty');
    if (name && (!(named[2] || named[4]) || /^[\d -/:-@[-^`{-~]/.test(name)))
      regexFailure(`invalid group name <${name}>`);
    if (!named && this.take(/\?/y))
      regexFailure(this.pos < this.source.length ? 'undefined group option' : 'end pattern in group');
    this.names.push(name);
    this.write('(', '(');
  }

  private closeGroup(): void {
    this.modes = this.outerModes.pop() ?? regexFailure('unmatched close parenthesis');
    this.atom = this.groupStarts.pop();
    this.write(')', ')');
  }

  private numberOf(name: string): number {
    return this.names.lastIndexOf(name) + 1 || regexFailure(`undefined name <${name}> reference`);
  }

  private escape(): void {
    const reference = this.take(/([1-9])(?!\d)|([kg])(?:<([^>]*)>|'([^']*)')/y);
    if (reference) {
      const name = reference[1] ?? reference[3] ?? reference[4];
      const number = /^-?\d+$/.test(name) ? Number(name) : this.numberOf(name);
      this.highestReference = Math.max(this.highestReference, number);
      this.write(`\\${reference[2] ?? 'k'}<${number}>`, undefined);
      return;
    }
    const letter = this.take(/[wWbBAzZGKRXNOyY]/y)?.[0];
    if (letter) this.write(`\\${letter}`, OTHER_ESCAPES[letter]);
    else if (!this.classEscape()) this.writeChar(this.escapedChar());
  }

  /** After a backslash: writes an escape that stands for many characters, if there is one. */
  private classEscape(): boolean {
    const text = this.take(/[dDsSwW]|[pP]\{[^}]*\}/y)?.[0];
    if (text) this.write(`\\${text}`, text === 'w' ? WORD : CLASS_ESCAPES[text]);
    return text !== undefined;
  }

  private escapedChar(): string {
    const code = this.take(/x\{([\da-fA-F]{1,8})\}|x([\da-fA-F]{1,2})|o\{([0-7]{1,11})\}|([0-7]{1,3})|c([!-~])/y);
    if (!code) {
      const char = this.takeChar('end pattern at escape');
      return CONTROLS[char] ?? (char === 'b' ? '\b' : char);
    }
    const hex = code[1] ?? code[2];
    const point = code[5] ? code[5].charCodeAt(0) & 0x1f : Number.parseInt(hex ?? code[3] ?? code[4], hex ? 16 : 8);
    return point > 0x10ffff ? regexFailure('invalid code point value') : String.fromCodePoint(point);
  }

  /** One character of a class, or undefined after writing an item that stands for many. */
  private classChar(): string | undefined {
    const posix = this.take(/\[:\^?[a-z]+:\]/y)?.[0];
    if (posix) return void this.write(posix, undefined);
    const char = this.takeChar('premature end of char-class');
    return char !== '\\' ? char : this.classEscape() ? undefined : this.escapedChar();
  }

  private characterClass(): void {
    const opening = this.take(/\^/y) ? '[^' : '[';
    this.write(opening, opening);
    if (this.source[this.pos] === ']' && !this.source.includes(']', this.pos + 1)) regexFailure('empty char-class');
    do {
      const first = this.classChar();
      if (first === undefined) continue;
      this.writeChar(first);
      if (!this.take(/-(?!\])/y)) continue;
      this.write('-', '-');
      const last = this.classChar() ?? regexFailure('char-class value at end of range');
      if ((last.codePointAt(0) as number) < (first.codePointAt(0) as number)) regexFailure('empty range in char class');
      this.writeChar(last);
    } while (!this.take(/\]/y));
    this.write(']', ']');
  }
}

export const translate = (source: string, modes: Modes): Translation => new Translator(source, modes);
