// The tokens of a JSONPath (RFC 9535).
import { ESCAPE_LETTERS, ESCAPED_CHARS } from '../core/chars.js';
import { isWellFormed } from '../core/strings.js';

export class PathLexer {
  at = 0;
  /** The first form that the RFC forbids, but that a simple path may have: any key can be spelled in one. */
  violation: [reason: string, at: number] | undefined;

  constructor(private readonly text: string) {}

  fail(reason: string, at: number = this.at): never {
    throw new TypeError(`Invalid JSONPath ${JSON.stringify(this.text)} at index ${at}: ${reason}`);
  }

  /** Consumes what a sticky RegExp matches here, if it does. */
  take(syntax: RegExp): string | undefined {
    syntax.lastIndex = this.at;
    const token = syntax.exec(this.text)?.[0];
    this.at += token?.length ?? 0;
    return token;
  }

  skipSpace(): void {
    if (/[^ \t\r\n]/.test(this.take(/\s*/y) as string))
      this.violation ??= ['this kind of space is not allowed', this.at - 1];
  }

  /** `take`, after any space. If the token does not match, the space is not consumed either. */
  takeSpaced(syntax: RegExp): string | undefined {
    const { at } = this;
    this.skipSpace();
    const token = this.take(syntax);
    if (token === undefined) this.at = at;
    return token;
  }

  expect(syntax: RegExp, what: string): string {
    this.skipSpace();
    return this.take(syntax) ?? this.fail(`expected ${what}`);
  }

  name(): string | undefined {
    const { at } = this;
    const name = this.take(/[A-Za-z_\x80-\uffff][\w\x80-\uffff]*/y);
    if (name && !isWellFormed(name)) this.violation ??= ['a surrogate must be one of a pair', at];
    return name;
  }

  integer(): number | undefined {
    this.skipSpace();
    const { at } = this;
    const digits = this.take(/0|-?[1-9]\d*/y);
    if (digits === undefined) return undefined;
    if (!Number.isSafeInteger(Number(digits))) this.violation ??= ['the index is out of range', at];
    return Number(digits);
  }

  string(): string | undefined {
    const { at } = this;
    const quote = this.take(/['"]/y);
    if (!quote) return undefined;
    let value = '';
    for (let char = this.take(/./sy); char !== quote; char = this.take(/./sy)) {
      if (char === undefined) this.fail('the string has no end', at);
      if (char < ' ') this.violation ??= ['a control character must be escaped', this.at - 1];
      value += char === '\\' ? this.escaped(quote) : char;
    }
    if (!isWellFormed(value)) this.violation ??= ['a surrogate must be one of a pair', at];
    return value;
  }

  private escaped(quote: string): string {
    const at = this.at - 1;
    const letters = this.take(/u[\da-fA-F]{4}|./sy) ?? this.fail('the string has no end');
    if (letters.length > 1) return String.fromCharCode(Number.parseInt(letters.slice(1), 16));
    if (letters !== "'" && letters !== '"') {
      return ESCAPED_CHARS[ESCAPE_LETTERS.indexOf(letters)] ?? this.fail(`\\${letters} is not an escape`, at);
    }
    if (letters !== quote) this.violation ??= [`\\${letters} is not an escape between these quotes`, at];
    return letters;
  }
}
