import { Char, isHighSurrogate, isLowSurrogate } from './chars.js';

/** A point in the input. CPython counts code points; JavaScript indexes UTF-16 units. */
export interface Place {
  readonly lineno: number;
  readonly colno: number;
  /** Code points before it. */
  readonly char: number;
  /** UTF-16 units before it. */
  readonly pos: number;
}

export const START: Place = { lineno: 1, colno: 1, char: 0, pos: 0 };

/** The place that follows `text.slice(from, to)`, if that slice begins at `origin`. */
export function placeAfter(origin: Place, text: string, from: number, to: number): Place {
  let { lineno, colno, char } = origin;
  let previous = 0;
  for (let i = from; i < to; i++) {
    const code = text.charCodeAt(i);
    if (!isLowSurrogate(code) || !isHighSurrogate(previous)) {
      char++;
      colno++;
    }
    if (code === Char.Newline) {
      lineno++;
      colno = 1;
    }
    previous = code;
  }
  return { lineno, colno, char, pos: origin.pos + to - from };
}

/** Converts `place`, which is relative to a part that starts at `origin`, to a place in the whole input. */
export function placeWithin(origin: Place, place: Place): Place {
  return {
    lineno: origin.lineno + place.lineno - 1,
    colno: place.lineno === 1 ? origin.colno + place.colno - 1 : place.colno,
    char: origin.char + place.char,
    pos: origin.pos + place.pos,
  };
}
