// Builds the errors of streams, with a position and an excerpt, although earlier chunks are gone.
import { JSONDecodeError } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { type Place, placeWithin } from '../core/place.js';
import type { Fault } from '../decode/faults.js';
import { HINT_CONTEXT, Hint } from '../decode/hints.js';
import type { Chunk } from './chunk.js';
import { concat, isContinuation, textOf, wholeCharacters } from './utf8.js';

/** A little of the text around a point. */
export interface Excerpt {
  readonly text: string;
  readonly index: number;
}

/** A position in the input, in a form that outlives its chunk. */
export interface Mark extends Excerpt {
  readonly place: Place;
}

const excerpts = /* @__PURE__ */ new WeakMap<JSONDecodeError, Excerpt>();

/** The text around an error, for one from a stream too. */
export const excerptOf = (error: JSONDecodeError): Excerpt =>
  excerpts.get(error) ?? { text: error.doc, index: error.pos };

export function errorAt([msg, code]: Fault, mark: Mark, path: Path, hint?: string): JSONDecodeError {
  const error = new JSONDecodeError(msg, '', mark.place.pos, { code, path, hint, place: mark.place });
  excerpts.set(error, mark);
  return error;
}

/** Restates an error in a part of the input for the whole. A line's error keeps the line as its `doc`. */
export function moveError(error: JSONDecodeError, origin: Place, parentPath: Path, isLine = false): JSONDecodeError {
  const { message, msg, code, doc, pos, lineno, colno, hint, cause } = error;
  // Only the message has the count of code points.
  const char = Number(/(\d+)\)$/.exec(message)?.[1] ?? pos);
  const place = placeWithin(origin, { lineno, colno, char, pos });
  const path = [...parentPath, ...error.path];
  if (!isLine) return errorAt([msg, code], { place, text: doc, index: pos }, path, hint);
  return new JSONDecodeError(msg, doc, pos, { code, path, place, cause, hint: hintForLine(hint, doc.slice(0, pos)) });
}

const LINE_HINTS = {
  cutOff:
    'The line ends in the middle of a value. It is cut off, or this is not JSON Lines: then read it with loadAll.',
  carriageReturns: 'These lines end with a carriage return alone. Read them with loadAll.',
  documents: 'This is a sequence of documents, and not JSON Lines. Read it with loadAll.',
};

/** The hint for a fault in one of JSON Lines, where the text before the fault ends with `before`. */
export function hintForLine(hint: string | undefined, before: string): string | undefined {
  if (hint === Hint.CutOff) return LINE_HINTS.cutOff;
  if (hint !== Hint.Documents) return hint;
  return before.endsWith('\r') ? LINE_HINTS.carriageReturns : LINE_HINTS.documents;
}

/** Remembers the last bytes of the chunks that are gone. */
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
