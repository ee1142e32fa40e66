// JSON with comments and trailing commas, as in tsconfig.json. Both are overwritten with spaces, so that no
// engine learns a second grammar and everything else stays in its place.
import { Char } from '../core/chars.js';
import { JSONDecodeError } from '../core/errors.js';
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

/** How far a search for extras has come, so that it can go on in the next piece. */
export interface Search {
  state: State;
  /** The offset of the latest slash outside strings and comments. */
  slash: number;
  /** The offset of a comma that no token has followed yet, or -1. */
  comma: number;
  /** Only a comma after a value can trail: those of `[,]` and `[1,,]` are left for the engine to refuse. */
  isAfterValue: boolean;
}

export const newSearch = (): Search => ({ state: State.Outside, slash: -1, comma: -1, isAfterValue: false });

export const isLineBreak = (code: number): boolean => code === Char.Newline || code === Char.Return;

/**
 * Adds the extras that end between `from` and `to` to `extras`. It looks only at ASCII, so UTF-16 and UTF-8 are alike
 * to it, cut anywhere. Given a `depth` of 0, it stops after the first array or object. Returns where it stopped.
 */
export function findExtras(
  units: string | Uint8Array,
  from: number,
  to: number,
  search: Search,
  extras: Extra[],
  depth = Infinity,
): number {
  let { state, slash, comma, isAfterValue } = search;
  let at = from;
  for (; at < to; at++) {
    const code = typeof units === 'string' ? units.charCodeAt(at) : units[at];
    if (state === State.String) {
      if (code === Char.Quote) state = State.Outside;
      else if (code === Char.Backslash) state = State.Escape;
    } else if (state === State.Outside) {
      if (code === Char.Slash) {
        state = State.AfterSlash;
        slash = at;
      } else if (code > Char.Space) {
        const opens = code === Char.OpenBracket || code === Char.OpenBrace;
        if (opens) depth++;
        if (code === Char.CloseBracket || code === Char.CloseBrace) {
          if (comma >= 0) extras.push([comma, comma + 1]);
          if (--depth === 0) return at + 1;
        }
        comma = code === Char.Comma && isAfterValue ? at : -1;
        isAfterValue = !opens && code !== Char.Comma && code !== Char.Colon;
        if (code === Char.Quote) state = State.String;
      }
    } else if (state === State.Escape) {
      state = State.String;
    } else if (state === State.AfterSlash) {
      // A lone slash is a fault, which the engine will meet before anything that follows it.
      state = code === Char.Slash ? State.LineComment : code === Char.Star ? State.BlockComment : State.Outside;
      if (state === State.Outside) comma = -1;
    } else if (state === State.LineComment ? isLineBreak(code) : state === State.AfterStar && code === Char.Slash) {
      extras.push([slash, state === State.LineComment ? at : at + 1]);
      state = State.Outside;
    } else if (state !== State.LineComment) {
      state = code === Char.Star ? State.AfterStar : State.BlockComment;
    }
  }
  Object.assign(search, { state, slash, comma, isAfterValue });
  return at;
}

/**
 * Calls `read` with plain JSON in which everything has the index that it has in `text`, and restates its error for `text`.
 * @param start If given, `read` gets only the array or object that starts there.
 */
export function readJsonc<Result>(text: string, read: (json: string) => Result, start?: number): Result {
  const search = newSearch();
  const extras: Extra[] = [];
  const from = start ?? 0;
  const stop = findExtras(text, from, text.length, search, extras, start === undefined ? Infinity : 0);
  if (search.state === State.LineComment) extras.push([search.slash, stop]);
  let json = '';
  let done = from;
  // A comma is known to trail only after the comments that follow it.
  for (const [first, end] of extras.sort((a, b) => a[0] - b[0])) {
    json += text.slice(done, first) + text.slice(first, end).replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length));
    done = end;
  }
  json += text.slice(done, stop);
  try {
    return read(json);
  } catch (error) {
    if (!(error instanceof JSONDecodeError) || error.doc !== json) throw error;
    const pos = from + error.pos;
    // A block comment that is never closed is not blanked, so the engine stops at it.
    if (search.state < State.BlockComment || pos !== search.slash)
      throw new JSONDecodeError(error.msg, text, pos, error);
    throw new JSONDecodeError(UNTERMINATED_COMMENT[0], text, pos, { code: UNTERMINATED_COMMENT[1], path: error.path });
  }
}
