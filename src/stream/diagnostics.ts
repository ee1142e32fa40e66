// Builds the errors of streams, with a position and an excerpt, although earlier chunks have been released.
import { type Excerpt, JSONDecodeError, placeOf, relocate } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { type Place, placeWithin } from '../core/place.js';
import type { Fault } from '../decode/faults.js';
import { HINT_CONTEXT, Hint } from '../decode/hints.js';
import type { Chunk } from './chunk.js';
import { concat, isContinuation, textOf, wholeCharacters } from './utf8.js';

/** A place in the input and the text around it, which stay valid after the chunk is released. */
export interface Mark extends Excerpt {
  readonly place: Place;
}

export const errorAt = ([msg, code]: Fault, mark: Mark, path: Path, hint?: string): JSONDecodeError =>
  new JSONDecodeError(msg, '', mark.place.pos, { code, path, hint, place: mark.place, excerpt: mark });

/** Relocates an error from a part that starts at `origin` to the whole input. A line's error keeps the line as its `doc`. */
export function moveError(error: JSONDecodeError, origin: Place, parentPath: Path, isLine = false): JSONDecodeError {
  const place = placeWithin(origin, placeOf(error));
  const path = [...parentPath, ...error.path];
  if (!isLine) return relocate(error, { place, path });
  const { doc, pos, hint } = error;
  return relocate(error, { doc, pos, place, path, hint: hintForLine(hint, doc.slice(0, pos)) });
}

const LINE_HINTS = {
  cutOff:
    'The line ends in the middle of a value. It is cut off, or this is not JSON Lines: then read it with loadAll.',
  carriageReturns: 'These lines end with a carriage return alone. Read them with loadAll.',
  documents: 'This is a sequence of documents, and not JSON Lines. Read it with loadAll.',
};

/** The hint for an error in a line of JSON Lines, where the text before the error ends with `before`. */
export function hintForLine(hint: string | undefined, before: string): string | undefined {
  if (hint === Hint.CutOff) return LINE_HINTS.cutOff;
  if (hint !== Hint.Documents) return hint;
  return before.endsWith('\r') ? LINE_HINTS.carriageReturns : LINE_HINTS.documents;
}

/** Remembers the last bytes of earlier chunks. */
export class Lookbehind {
  /** Reused, since making an array for each chunk costs more than scanning one of a few bytes. */
  private readonly tail = new Uint8Array(2 * HINT_CONTEXT);
  private length = 0;

  advance({ bytes }: Chunk, end: number): void {
    const { tail } = this;
    if (this.length > HINT_CONTEXT) {
      tail.copyWithin(0, this.length - HINT_CONTEXT, this.length);
      this.length = HINT_CONTEXT;
    }
    for (let at = Math.max(0, end - HINT_CONTEXT); at < end; at++) tail[this.length++] = bytes[at];
  }

  /** The point at `offset`, with text from no further than `limit`. */
  mark(chunk: Chunk, offset: number, limit: number): Mark {
    const before = textOf(this.before(chunk, offset));
    const end = wholeCharacters(chunk.bytes, Math.min(limit, offset + HINT_CONTEXT));
    return {
      place: chunk.placeAt(offset),
      text: before + textOf(chunk.bytes.subarray(offset, end)),
      index: before.length,
    };
  }

  private before({ bytes }: Chunk, offset: number): Uint8Array {
    const earlier = this.tail.subarray(0, this.length);
    const recent = concat(earlier, bytes.subarray(Math.max(0, offset - HINT_CONTEXT), offset));
    let start = Math.max(0, recent.length - HINT_CONTEXT);
    while (start < recent.length && isContinuation(recent[start])) start++;
    return recent.subarray(start);
  }
}
