import { type JqError, type JqErrorCode, programError, type Range } from '../errors.js';

export interface Token extends Range {
  /** A `field` is `.name`, and a `format` is `@name`. Keywords are names. */
  readonly kind: 'name' | 'field' | 'variable' | 'format' | 'number' | 'symbol' | 'end';
  readonly text: string;
}

/** A backslash at the end of a comment's line continues the comment, unless it is itself escaped. */
const BLANK = /[ \t\r\n]+|#(?:\\\r?\n|\\\\|[^\n])*/y;
const TOKEN =
  /((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(\.[a-zA-Z_]\w*)|(@\w+)|(\$?[a-zA-Z_]\w*(?:::[a-zA-Z_]\w*)*)|\?\/\/|\/\/=?|[|+*/%=!<>-]=|\.\.|./suy;
const PLAIN_TEXT = /[^"\\]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

function matchAt(pattern: RegExp, text: string, pos: number): RegExpExecArray | null {
  pattern.lastIndex = pos;
  return pattern.exec(text);
}

/** Gives one token at a time, since only the parser knows where an interpolation ends and its string goes on. */
export class Lexer {
  token: Token;
  /** The end of the token before. */
  end = 0;

  constructor(readonly text: string) {
    this.token = this.tokenFrom(0);
  }

  private tokenFrom(start: number): Token {
    const { text } = this;
    let pos = start;
    while (matchAt(BLANK, text, pos)) pos = BLANK.lastIndex;
    const match = matchAt(TOKEN, text, pos);
    if (!match) return { kind: 'end', text: '', pos: start, length: 0 };
    const [whole, number, field, format, name] = match;
    const word = whole[0] === '$' ? 'variable' : 'name';
    const kind = number ? 'number' : field ? 'field' : format ? 'format' : name ? word : 'symbol';
    return { kind, text: whole, pos, length: whole.length };
  }

  next(): Token {
    const { token } = this;
    this.end = token.pos + token.length;
    this.token = this.tokenFrom(this.end);
    return token;
  }

  peek(): Token {
    return this.tokenFrom(this.token.pos + this.token.length);
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    const isThere = this.at(text);
    if (isThere) this.next();
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`);
  }

  /** Reads the text after the current token, `"` or `)`, up to the closing quote or the next `\(`. */
  stringPart(opening: Token): { text: string; isLast: boolean } {
    let text = '';
    for (let pos = this.token.pos + 1; ; ) {
      text += matchAt(PLAIN_TEXT, this.text, pos)?.[0];
      pos = PLAIN_TEXT.lastIndex;
      if (pos >= this.text.length) throw this.error('syntax error, this string has no closing quote', opening);
      const isLast = this.text[pos] === '"';
      if (isLast || this.text[pos + 1] === '(') {
        this.end = pos + (isLast ? 1 : 2);
        this.token = this.tokenFrom(this.end);
        return { text, isLast };
      }
      const escaped = matchAt(ESCAPE, this.text, pos)?.[0];
      if (!escaped)
        throw this.error('Invalid escape; for a backslash, write two', {
          pos,
          length: Math.min(2, this.text.length - pos),
        });
      text += JSON.parse(`"${escaped}"`);
      pos += escaped.length;
    }
  }

  /** From `first` to the last token that was taken. */
  rangeFrom(first: Range): Range {
    return { pos: first.pos, length: this.end - first.pos };
  }

  error(message: string, range: Range, code: JqErrorCode = 'syntax'): JqError {
    return programError(message, code, this.text, range);
  }

  unexpected(expected?: string): JqError {
    const { token } = this;
    const found = token.kind === 'end' ? 'end of file' : token.text === "'" ? `"'"` : `'${token.text}'`;
    const advice = /^['‘“]/.test(token.text)
      ? '; a string takes double quotes'
      : expected
        ? `, expecting ${expected}`
        : '';
    return this.error(`syntax error, unexpected ${found}${advice}`, token);
  }
}
