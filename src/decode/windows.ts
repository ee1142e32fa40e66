// Parses a large text a window at a time, so that it is never held as one string.
import { type DecodeErrorDetails, JSONDecodeError } from '../core/errors.js';
import { decodePieces, type Encoded, encodingHint, MAX_STRING_LENGTH } from './input.js';
import type { Windows } from './lexer.js';
import { placesIn } from './locate.js';
import type { DecodeSettings } from './options.js';
import { Parser, Validator } from './parser.js';

/** A text that is decoded on demand. */
export interface LazyText {
  /** Starts from the beginning at each call. */
  pieces(): Iterable<string>;
  /** If not, the `doc` of an error is empty. */
  readonly fitsInString?: boolean;
}

/** An error whose `doc` is decoded only if somebody reads it, since it may not fit in the heap. */
function errorIn(text: LazyText, msg: string, pos: number, details: DecodeErrorDetails): JSONDecodeError {
  const error = new JSONDecodeError(msg, '', pos, { ...details, place: placesIn(text.pieces(), [pos])[0] });
  let doc: string | undefined;
  const get = (): string => {
    doc ??= [...text.pieces()].join('');
    return doc;
  };
  return text.fitsInString ? Object.defineProperty(error, 'doc', { get }) : error;
}

/** Checks that the bytes are well formed, and keeps none of their text. */
export function decodeLazily(encoded: Encoded): LazyText {
  const text: LazyText = {
    *pieces() {
      for (const piece of decodePieces(encoded)) {
        if (typeof piece !== 'string') return;
        yield piece;
      }
    },
    fitsInString: encoded.bytes.length <= MAX_STRING_LENGTH,
  };
  let length = 0;
  for (const piece of decodePieces(encoded)) {
    if (typeof piece !== 'string')
      throw errorIn(text, piece[0], length, { code: piece[1], hint: encodingHint(encoded) });
    length += piece.length;
  }
  return text;
}

export function windowsOf(text: LazyText): Windows {
  const windows = text.pieces()[Symbol.iterator]();
  return { next: () => windows.next().value, error: (msg, pos, details) => errorIn(text, msg, pos, details) };
}

/**
 * The value of a large document that the kernel has declined. That mostly means that it is invalid, so the error is
 * looked for first, with nothing built. But hooks must run up to the error, and without `strict` valid text is declined.
 */
export function parseDeclined(text: string | LazyText, settings: DecodeSettings): unknown {
  const parseWith = (Reader: typeof Parser): unknown =>
    (typeof text === 'string' ? new Reader(text, settings) : new Reader('', settings, windowsOf(text))).document();
  if (settings.strict && !settings.hasHooks) parseWith(Validator);
  return parseWith(Parser);
}
