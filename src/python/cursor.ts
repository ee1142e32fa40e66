import { Char, codeAt, isLineBreak } from '../core/chars.js';
import { JSONDecodeError } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { cutOff, type Fault } from '../decode/faults.js';
import { Hint, hintFor } from '../decode/hints.js';

export const syntax = (msg: string): Fault => [msg, 'syntax'];
export const unsupported = (msg: string): Fault => [msg, 'unsupported'];
export const COMPLEX_NUMBER = /* @__PURE__ */ unsupported('A complex number has no JavaScript value');

/** The hints for JSON that apply to Python source too. */
const PASTING_HINTS: unknown[] = [Hint.Fence, Hint.CurlyQuote, Hint.OddSpace, Hint.Html, Hint.Conflict, Hint.Reasoning];

/** A cursor in Python source. It skips white space and comments, and creates the errors. */
export class Cursor {
  pos = 0;

  constructor(
    readonly text: string,
    private readonly path: () => Path,
  ) {}

  fail(
    [msg, code]: Fault,
    index = this.pos,
    hint: string | undefined = code === 'truncated' ? Hint.CutOff : undefined,
    cause?: unknown,
  ): never {
    throw new JSONDecodeError(msg, this.text, index, { code, path: this.path(), hint, cause });
  }

  /** Fails at the cursor, with a guess at the mistake. At the end of the text, the error is that it is truncated. */
  unexpected(fault: Fault): never {
    if (this.pos >= this.text.length) this.fail(cutOff(fault));
    const hint = hintFor(fault, this.text, this.pos, this.path().length === 0);
    return this.fail(fault, this.pos, PASTING_HINTS.includes(hint) ? hint : undefined);
  }

  /** Consumes what a sticky pattern matches here. */
  take(pattern: RegExp): string | undefined {
    const start = this.pos;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.pos = pattern.lastIndex;
    return this.text.slice(start, this.pos);
  }

  /** Moves to the next token and returns its first character. A newline is a token, except in brackets. */
  peek(inBrackets: boolean): number {
    for (const { text } = this; ; this.pos++) {
      const code = codeAt(text, this.pos);
      if (code === Char.Hash) {
        while (this.pos + 1 < text.length && !isLineBreak(text.charCodeAt(this.pos + 1))) this.pos++;
      } else if (code === Char.Backslash && isLineBreak(codeAt(text, this.pos + 1))) {
        this.pos += text.startsWith('\r\n', this.pos + 1) ? 2 : 1;
        if (this.pos + 1 === text.length)
          this.fail(cutOff(syntax('Expecting a line after the backslash')), text.length);
      } else if (
        code !== Char.Space &&
        code !== Char.Tab &&
        code !== Char.FormFeed &&
        !(inBrackets && isLineBreak(code))
      ) {
        return code;
      }
    }
  }

  /** Moves over lines that are blank or only a comment. Python refuses indentation on the line that follows them. */
  skipBlankLines(): void {
    for (;;) {
      const start = this.pos;
      const code = this.peek(false);
      const skipped = this.text.slice(start, this.pos);
      if (!isLineBreak(code)) {
        const isIndented = !skipped.includes('#') && /[ \t]/.test(skipped.slice(skipped.lastIndexOf('\f') + 1));
        if (isIndented) this.fail(syntax('Unexpected indent'), this.pos, 'Trim the white space around the literal.');
        return;
      }
      this.pos++;
    }
  }
}
