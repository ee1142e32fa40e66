// JSON's grammar (RFC 8259), with Python's NaN and infinities. It is compiled once for each `Taker`: `Checker`,
// which only follows it, `TapeWriter` and `Lister`. A routine returns the address after what it read. Where the input
// is invalid or cut off, it returns the complement of how far it got, and the caller's general engine takes over.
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

/** Where `walk` stopped, so that it can go on in the next window. */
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

function constant<Taker>(taker: Taker, start: i32, first: i32): i32 {
  if (!(settings.flags & Flag.Constants)) return ~start;
  if ((load<i32>(start) & 0xffffff) === NAN) return taker.constant(start, start + 3, NaN);
  if (load<i64>(first) !== INFINITY) return ~start;
  return taker.constant(start, first + 8, first > start ? -Infinity : Infinity);
}

/** @inline */
function numeral<Taker>(taker: Taker, start: i32): i32 {
  const first = start + i32(byteAt(start) === Char.Minus);
  const point = taker.wholePart(first);
  if (point === first) return constant<Taker>(taker, start, first);
  if (byteAt(first) === Char.Zero && point > first + 1) return ~first;
  let digitsEnd = point;
  if (byteAt(point) === Char.Dot) {
    digitsEnd = taker.fraction(point + 1);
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
  if (end > point) return taker.float(start, first, point, digitsEnd, end);
  return end - first > settings.maxDigits ? ~end : taker.integer(start, first, end);
}

/** @inline */
function scalar<Taker>(taker: Taker, at: i32): i32 {
  return byteAt(at) === Char.Quote ? taker.string(at + 1) : numberOrKeyword<Taker>(taker, at);
}

/** @inline */
export function numberOrKeyword<Taker>(taker: Taker, at: i32): i32 {
  if (byteAt(at) <= Char.UpperN) return numeral<Taker>(taker, at);
  const word = load<i32>(at);
  if (word === NULL) return taker.keyword(0, at + 4);
  if (word === TRUE) return taker.keyword(2, at + 4);
  return word === FALS && byteAt(at + 4) === Char.LowerE ? taker.keyword(1, at + 5) : ~at;
}

/** How far the latest token that was declined had been read. */
export let reached: i32 = 0;

/** Reads token after token, until the outermost value ends or one is declined. Returns the end of the last good one. */
export function walk<Taker>(taker: Taker, from: i32): i32 {
  let expect = walker.expect;
  let depth = walker.depth;
  let at = from;
  let next = 0;
  while (expect !== Expect.Nothing) {
    if (expect === Expect.Key) {
      at = skipSpace(at);
      next = byteAt(at) === Char.Quote ? taker.key(at + 1) : ~at;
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
        taker.open(code === Char.OpenBrace, at);
        at = next;
        if (byteAt(at) !== closerOf(code)) {
          expect = code === Char.OpenBrace ? Expect.Key : Expect.Value;
          continue;
        }
      } else {
        next = scalar<Taker>(taker, at);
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
      taker.close(closer === Char.CloseBrace, at);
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
export function wholeValue<Taker>(taker: Taker, at: i32, maxDepth: i32): i32 {
  if (!isOpener(byteAt(at))) return scalar<Taker>(taker, at);
  startValue(maxDepth);
  const end = walk<Taker>(taker, at);
  return walker.expect === Expect.Nothing ? end : ~reached;
}

/** Reads as much of a document as the window has. The next window must start at the address that this returns. */
export function walkWindow<Taker>(taker: Taker): i32 {
  let at = 0;
  // A string that starts the window may be longer than it, and is then taken in parts.
  const startsString = walker.expect === Expect.Value && byteAt(at) === Char.Quote;
  if (startsString || walker.expect === Expect.MoreString) {
    at = taker.stringPart(i32(startsString), startsString);
    walker.expect = at < 0 ? Expect.MoreString : Expect.CommaOrCloser;
    if (at < 0) return ~at;
  }
  at = walk<Taker>(taker, at);
  return walker.expect === Expect.Nothing ? skipSpace(at) : at;
}
