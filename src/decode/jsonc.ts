// JSON with comments and trailing commas, as in tsconfig.json. Both are overwritten with spaces, so that no
// engine learns a second grammar and everything else stays in its place.
import { Char } from '../core/chars.js';
import { JSONDecodeError } from '../core/errors.js';
import type { Fault } from './faults.js';

const STAR = 0x2a;
const SLASH = 0x2f;

export const UNTERMINATED_COMMENT: Fault = ['Unterminated comment starting at', 'truncated'];

/** A comment or a trailing comma, by offsets in the whole input. A line comment ends before its line break. */
export type Extra = readonly [start: number, end: number];

const enum State {
  Outside,
  String,
  Escape,
  AfterSlash,
  LineComment,
  BlockComment,
  AfterStar,
}

export const isLineBreak = (code: number): boolean => code === Char.Newline || code === Char.Return;

/** Finds comments and trailing commas. It looks only at ASCII, so UTF-16 and UTF-8 are alike to it, cut anywhere. */
class ExtraFinder {
  /** What was found and not yet taken, in order. */
  readonly extras: Extra[] = [];
  private state = State.Outside;
  private offset = 0;
  private commentStart = 0;
  /** Only a comma after a value can trail: those of `[,]` and `[1,,]` are left for the engine to refuse. */
  private isAfterValue = false;
  /** The offset of a comma that no token has followed yet, or -1. */
  private comma = -1;

  /** The offset from which later input may still change what is blanked. */
  get undecided(): number {
    if (this.comma >= 0) return this.comma;
    return this.state >= State.AfterSlash ? this.commentStart : this.offset;
  }

  /** The offset of a block comment that is still open, or -1. */
  get openComment(): number {
    return this.state >= State.BlockComment ? this.commentStart : -1;
  }

  scan(units: string | Uint8Array): void {
    const { offset } = this;
    let { state } = this;
    for (let i = 0; i < units.length; i++) {
      const code = typeof units === 'string' ? units.charCodeAt(i) : units[i];
      if (state === State.String) {
        if (code === Char.Quote) state = State.Outside;
        else if (code === Char.Backslash) state = State.Escape;
      } else if (state === State.Outside) {
        if (code > Char.Space) state = this.outside(code, offset + i);
      } else {
        state = this.inside(state, code, offset + i);
      }
    }
    this.state = state;
    this.offset += units.length;
  }

  /** An open block comment is not blanked, so that the engine refuses it where it starts. */
  end(): void {
    if (this.state === State.LineComment) this.state = this.endComment(this.offset);
  }

  private outside(code: number, at: number): State {
    if (code === SLASH) {
      this.commentStart = at;
      return State.AfterSlash;
    }
    if (this.comma >= 0 && (code === Char.CloseBracket || code === Char.CloseBrace)) {
      const { extras, comma } = this;
      extras.splice(extras.findLastIndex(([start]) => start < comma) + 1, 0, [comma, comma + 1]);
    }
    this.comma = code === Char.Comma && this.isAfterValue ? at : -1;
    this.isAfterValue =
      code !== Char.Comma && code !== Char.Colon && code !== Char.OpenBracket && code !== Char.OpenBrace;
    return code === Char.Quote ? State.String : State.Outside;
  }

  private inside(state: State, code: number, at: number): State {
    if (state === State.Escape) return State.String;
    if (state === State.LineComment) return isLineBreak(code) ? this.endComment(at) : state;
    if (state === State.AfterSlash) {
      if (code === SLASH) return State.LineComment;
      if (code === STAR) return State.BlockComment;
      // A lone slash is a fault, which the engine will meet before anything that follows it.
      this.comma = -1;
      return State.Outside;
    }
    if (state === State.AfterStar && code === SLASH) return this.endComment(at + 1);
    return code === STAR ? State.AfterStar : State.BlockComment;
  }

  private endComment(end: number): State {
    this.extras.push([this.commentStart, end]);
    return State.Outside;
  }
}

/**
 * Calls `read` with plain JSON in which everything has the index that it has in `text`.
 * A JSONDecodeError is restated for `text`, where a comment may hold fewer code points than its spaces do.
 */
export function readJsonc<Result>(text: string, read: (json: string, extras: readonly Extra[]) => Result): Result {
  const finder = new ExtraFinder();
  finder.scan(text);
  finder.end();
  const parts: string[] = [];
  let done = 0;
  for (const [start, end] of finder.extras) {
    const blank = text.slice(start, end).replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length));
    parts.push(text.slice(done, start), blank);
    done = end;
  }
  parts.push(text.slice(done));
  const json = parts.join('');
  try {
    return read(json, finder.extras);
  } catch (error) {
    if (!(error instanceof JSONDecodeError) || error.doc !== json) throw error;
    const { pos, path } = error;
    const isOpen = pos === finder.openComment;
    const [msg, code] = isOpen ? UNTERMINATED_COMMENT : [error.msg, error.code];
    throw new JSONDecodeError(msg, text, pos, { code, path, hint: isOpen ? undefined : error.hint });
  }
}

/**
 * The same for well-formed UTF-8 in chunks. Each code point becomes one space, so lines, columns and `char` hold.
 * Bytes are held back from a comma to the next token, and from the start of a comment to its end.
 */
export class JsoncFilter {
  private readonly finder = new ExtraFinder();
  private held: Uint8Array[] = [];
  /** The offsets in the input of the first byte held, and of the next to come. */
  private start = 0;
  private size = 0;

  /** Whether the input so far ends inside a block comment, which is then the cause of a fault at its slash. */
  get isInComment(): boolean {
    return this.finder.openComment >= 0;
  }

  /** Takes the next chunk, or undefined at the end, and returns new bytes of plain JSON, perhaps none. */
  push(chunk: Uint8Array | undefined): Uint8Array {
    const { finder } = this;
    if (chunk) {
      finder.scan(chunk);
      // A copy, since a source may reuse its buffer.
      this.held.push(new Uint8Array(chunk));
      this.size += chunk.length;
    } else {
      finder.end();
    }
    const end = chunk ? finder.undecided : this.size;
    if (end === this.start) return new Uint8Array();
    const decided = finder.extras.findLastIndex(([start]) => start < end) + 1;
    return this.release(end - this.start, finder.extras.splice(0, decided));
  }

  private release(length: number, extras: Extra[]): Uint8Array {
    const { start: origin } = this;
    const bytes = new Uint8Array(this.size - origin);
    let read = 0;
    for (const chunk of this.held) {
      bytes.set(chunk, read);
      read += chunk.length;
    }
    this.held = [bytes.slice(length)];
    this.start += length;

    let written = 0;
    const keepUpTo = (end: number): void => {
      bytes.copyWithin(written, read, end);
      written += end - read;
      read = end;
    };
    read = 0;
    for (const [start, end] of extras) {
      for (keepUpTo(start - origin); read < end - origin; read++) {
        const byte = bytes[read];
        const continues = (byte & 0xc0) === 0x80;
        if (!continues) bytes[written++] = isLineBreak(byte) ? byte : Char.Space;
      }
    }
    keepUpTo(length);
    return bytes.subarray(0, written);
  }
}
