// JSON with comments and trailing commas, as in tsconfig.json. Both are overwritten with spaces, so that no
// parser needs a second grammar and all offsets stay the same.
import { Char, isLineBreak } from '../core/chars.js';
import { JSONDecodeError, relocate } from '../core/errors.js';
import { UNTERMINATED_COMMENT } from './faults.js';

/** A comment or a trailing comma, by offsets in the whole input. A line comment ends before its line break. */
export type Extra = [start: number, end: number];

/** The order matters: from `AfterSlash` on, a comment has begun. */
export const enum State {
  Outside,
  String,
  Escape,
  AfterSlash,
  LineComment,
  BlockComment,
  AfterStar,
}

/** The state of a search for extras, so that it can resume in the next chunk. */
export interface Search {
  state: State;
  /** The offset of the latest slash outside strings and comments. */
  slash: number;
  /** The offset of a comma that no token has followed yet, or -1. */
  comma: number;
  /** Only a comma after a value can trail: those of `[,]` and `[1,,]` are left for the parser to refuse. */
  isAfterValue: boolean;
}

export const newSearch = (): Search => ({ state: State.Outside, slash: -1, comma: -1, isAfterValue: false });

/**
 * Adds the extras that end between `from` and `to` to `extras`. It looks only at ASCII, so UTF-16 and UTF-8 are alike
 * to it, cut anywhere.
 */
export function findExtras(
  units: string | Uint8Array,
  from: number,
  to: number,
  search: Search,
  extras: Extra[],
): void {
  let { state } = search;
  for (let at = from; at < to; at++) {
    const code = typeof units === 'string' ? units.charCodeAt(at) : units[at];
    if (state === State.String) {
      state = code === Char.Quote ? State.Outside : code === Char.Backslash ? State.Escape : State.String;
    } else if (state === State.Outside) {
      if (code === Char.Slash) {
        state = State.AfterSlash;
        search.slash = at;
      } else if (code > Char.Space) {
        const closes = code === Char.CloseBracket || code === Char.CloseBrace;
        if (closes && search.comma >= 0) extras.push([search.comma, search.comma + 1]);
        search.comma = code === Char.Comma && search.isAfterValue ? at : -1;
        search.isAfterValue =
          code !== Char.OpenBracket && code !== Char.OpenBrace && code !== Char.Comma && code !== Char.Colon;
        if (code === Char.Quote) state = State.String;
      }
    } else if (state === State.Escape) {
      state = State.String;
    } else if (state === State.AfterSlash) {
      // A lone slash is a syntax error, which the parser reports before anything that follows it.
      state = code === Char.Slash ? State.LineComment : code === Char.Star ? State.BlockComment : State.Outside;
      if (state === State.Outside) search.comma = -1;
    } else if (state === State.LineComment ? isLineBreak(code) : state === State.AfterStar && code === Char.Slash) {
      extras.push([search.slash, state === State.LineComment ? at : at + 1]);
      state = State.Outside;
    } else if (state !== State.LineComment) {
      state = code === Char.Star ? State.AfterStar : State.BlockComment;
    }
  }
  search.state = state;
}

/** Where the array or object at `start` is closed, or else the end of the text. */
export function containerEnd(text: string, start: number): number {
  const search = newSearch();
  const brackets = /[[\]{}]/g;
  let done = start;
  let depth = 0;
  for (brackets.lastIndex = start; brackets.test(text); done = brackets.lastIndex) {
    findExtras(text, done, brackets.lastIndex, search, []);
    if (search.state === State.Outside) depth += '[{'.includes(text[brackets.lastIndex - 1]) ? 1 : -1;
    if (depth === 0) return brackets.lastIndex;
  }
  return text.length;
}

/** Calls `read` with a part of `text` as plain JSON of the same length, and relocates its error to `text`. */
export function readJsonc<Result>(text: string, read: (json: string) => Result, from = 0, to = text.length): Result {
  const search = newSearch();
  const extras: Extra[] = [];
  findExtras(text, from, to, search, extras);
  if (search.state === State.LineComment) extras.push([search.slash, to]);
  let json = '';
  let done = from;
  // A comma is known to trail only after the comments that follow it.
  for (const [start, end] of extras.sort((a, b) => a[0] - b[0])) {
    json += text.slice(done, start) + text.slice(start, end).replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length));
    done = end;
  }
  json += text.slice(done, to);
  try {
    return read(json);
  } catch (error) {
    if (!(error instanceof JSONDecodeError && error.doc === json)) throw error;
    const pos = from + error.pos;
    // A block comment that is never closed is not blanked, so the parser stops at it.
    const isOpen = search.state >= State.BlockComment && pos === search.slash;
    if (!isOpen) throw relocate(error, { doc: text, pos });
    const [msg, code] = UNTERMINATED_COMMENT;
    throw new JSONDecodeError(msg, text, pos, { code, path: error.path });
  }
}
