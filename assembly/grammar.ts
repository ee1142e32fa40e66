// JSON's grammar (RFC 8259), with Python's NaN and infinities. It is compiled once for each `Visitor`: `Checker`, which
// only validates, `TapeWriter` and `Lister`. A routine returns the end offset of what it read. If the input is invalid
// or truncated, it returns the complement of the offset of the error, and the general engine takes over.
import { Address, Flag, Limit } from '../src/kernel/contract';
import { byteAt, CASE_BIT, Char, settings, skipSpace } from './bytes';

export const enum Expect {
  Key,
  Colon,
  Value,
  CommaOrCloser,
  /** The rest of a string that is longer than a window. */
  MoreString,
  Nothing,
}

/** Where `walk` stopped, so that it can resume in the next window. */
export namespace walker {
  export let expect: Expect = Expect.Value;
  export let depth: i32 = 0;
  export let maxDepth: i32 = 0;
}

/** The starts of keywords, as little-endian loads see them. */
const TRUE: i32 = 0x65757274;
const NULL: i32 = 0x6c6c756e;
const FALS: i32 = 0x736c6166;
const NAN: i32 = 0x4e614e;
const INFINITY: i64 = 0x7974696e69666e49;

/** @inline */
export function isOpener(code: i32): bool {
  return (code | CASE_BIT) === Char.OpenBrace;
}

/** In ASCII, each closing bracket is two after its opening one. @inline */
export function closerOf(opener: i32): i32 {
  return opener + 2;
}

function constant<Visitor>(visitor: Visitor, start: i32, first: i32): i32 {
  if (!(settings.flags & Flag.Constants)) return ~start;
  if ((load<i32>(start) & 0xffffff) === NAN) return visitor.constant(start, start + 3, NaN);
  if (load<i64>(first) !== INFINITY) return ~start;
  return visitor.constant(start, first + 8, first > start ? -Infinity : Infinity);
}

/** @inline */
function numeral<Visitor>(visitor: Visitor, start: i32): i32 {
  const first = start + i32(byteAt(start) === Char.Minus);
  const point = visitor.wholePart(first);
  if (point === first) return constant<Visitor>(visitor, start, first);
  if (byteAt(first) === Char.Zero && point > first + 1) return ~first;
  let digitsEnd = point;
  if (byteAt(point) === Char.Dot) {
    digitsEnd = visitor.fraction(point + 1);
    if (digitsEnd === point + 1) return ~digitsEnd;
  }
  let end = digitsEnd;
  if ((byteAt(end) | CASE_BIT) === Char.LowerE) {
    end += byteAt(end + 1) === Char.Plus || byteAt(end + 1) === Char.Minus ? 2 : 1;
    const exponent = end;
    while (((byteAt(end) - Char.Zero) as u32) < 10) end++;
    if (end === exponent) return ~end;
  }
  if (end === settings.cutAt) return ~end;
  if (end > point) return visitor.float(start, first, point, digitsEnd, end);
  return end - first > settings.maxDigits ? ~end : visitor.integer(start, first, end);
}

/** @inline */
function scalar<Visitor>(visitor: Visitor, at: i32): i32 {
  return byteAt(at) === Char.Quote ? visitor.string(at + 1) : numberOrKeyword<Visitor>(visitor, at);
}

/** @inline */
export function numberOrKeyword<Visitor>(visitor: Visitor, at: i32): i32 {
  if (byteAt(at) <= Char.UpperN) return numeral<Visitor>(visitor, at);
  const word = load<i32>(at);
  if (word === NULL) return visitor.keyword(0, at + 4);
  if (word === TRUE) return visitor.keyword(2, at + 4);
  return word === FALS && byteAt(at + 4) === Char.LowerE ? visitor.keyword(1, at + 5) : ~at;
}

/** The offset at which the last declined token failed. */
export let reached: i32 = 0;

/** Reads tokens until the outermost value ends or one is declined. Returns the end of the last valid one. */
export function walk<Visitor>(visitor: Visitor, from: i32): i32 {
  let expect = walker.expect;
  let depth = walker.depth;
  let at = from;
  let next = 0;
  while (expect !== Expect.Nothing) {
    if (expect === Expect.Key) {
      at = skipSpace(at);
      next = byteAt(at) === Char.Quote ? visitor.key(at + 1) : ~at;
      if (next < 0) break;
      at = next;
      expect = Expect.Colon;
    }
    if (expect === Expect.Colon) {
      at = skipSpace(at);
      if (byteAt(at) !== Char.Colon) break;
      at++;
      expect = Expect.Value;
    }
    if (expect === Expect.Value) {
      at = skipSpace(at);
      const code = byteAt(at);
      if (isOpener(code)) {
        next = skipSpace(at + 1);
        // What follows must be in the window, to tell an empty container.
        if (depth >= walker.maxDepth || next === settings.cutAt) break;
        store<u8>(depth++, closerOf(code), Address.Closers);
        visitor.open(code === Char.OpenBrace, at);
        at = next;
        if (byteAt(at) !== closerOf(code)) {
          expect = code === Char.OpenBrace ? Expect.Key : Expect.Value;
          continue;
        }
      } else {
        next = scalar<Visitor>(visitor, at);
        if (next < 0) break;
        at = next;
      }
    }
    expect = Expect.Nothing;
    for (; depth > 0; depth--, at++) {
      at = skipSpace(at);
      const closer = load<u8>(depth, Address.Closers - 1);
      if (byteAt(at) === Char.Comma) {
        expect = closer === Char.CloseBrace ? Expect.Key : Expect.Value;
        at++;
        break;
      }
      if (byteAt(at) !== closer) {
        expect = Expect.CommaOrCloser;
        break;
      }
      visitor.close(closer === Char.CloseBrace, at);
    }
    if (expect === Expect.CommaOrCloser) break;
  }
  walker.expect = expect;
  walker.depth = depth;
  reached = max(at, ~next);
  return at;
}

export function startValue(maxDepth: i32): void {
  walker.expect = Expect.Value;
  walker.depth = 0;
  walker.maxDepth = min(maxDepth, Limit.Depth);
}

/** Reads a value that lies wholly in the window, and nests no deeper than `maxDepth`. @inline */
export function wholeValue<Visitor>(visitor: Visitor, at: i32, maxDepth: i32): i32 {
  if (!isOpener(byteAt(at))) return scalar<Visitor>(visitor, at);
  startValue(maxDepth);
  const end = walk<Visitor>(visitor, at);
  return walker.expect === Expect.Nothing ? end : ~reached;
}

/** Reads as much of a document as the window has. The next window must start at the address that this returns. */
export function walkWindow<Visitor>(visitor: Visitor): i32 {
  let at = 0;
  // A string that starts the window may be longer than it, and is then read in parts.
  const startsString = walker.expect === Expect.Value && byteAt(at) === Char.Quote;
  if (startsString || walker.expect === Expect.MoreString) {
    at = visitor.stringPart(i32(startsString), startsString);
    walker.expect = at < 0 ? Expect.MoreString : Expect.CommaOrCloser;
    if (at < 0) return ~at;
  }
  at = walk<Visitor>(visitor, at);
  return walker.expect === Expect.Nothing ? skipSpace(at) : at;
}
