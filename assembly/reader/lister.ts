// Lists the tokens of valid JSON, so that a caller that needs them all does not scan them again.
import { Address, Entry, EntryField } from '../../src/kernel/contract';
import { byteAt, Char, skipSpace } from '../bytes';
import { Expect, isOpener, reached, startValue, walk, walker, wholeValue } from '../grammar';
import { skipDigits, skipWholePart } from '../numbers';
import { skipString } from '../strings';

/** The end of the list, which uses the tape's region. */
let top: i32 = 0;
/** How many containers are open inside the value or member that is being listed. */
let depth: i32 = 0;
/** The end of the entries of whole values or members, and how many those are. */
export let listEnd: i32 = 0;
export let listedCount: i32 = 0;

/** @inline */
function add(entry: Entry, start: i32, end: i32): void {
  store<i32>(top, (start << EntryField.Bits) | entry);
  store<i32>(top, end, 4);
  top += 8;
}

/** Adds the entry that ends a value. @inline */
function finish(entry: Entry, start: i32, end: i32): i32 {
  add(entry, start, end);
  if (depth === 0) {
    listEnd = top;
    listedCount++;
  }
  return end;
}

/** The visitor that writes the list. See `TapeWriter` for the arguments of each method. */
@unmanaged
class Lister {
  /** @inline */
  open(_isObject: bool, at: i32): void {
    add(Entry.Open, at, at + 1);
    depth++;
  }

  /** @inline */
  close(_isObject: bool, at: i32): void {
    depth--;
    finish(Entry.Close, at, at + 1);
  }

  /** @inline */
  key(from: i32): i32 {
    const end = skipString(from);
    add(Entry.Key, from - 1, end);
    return end;
  }

  /** @inline */
  string(from: i32): i32 {
    const end = skipString(from);
    return end < 0 ? end : finish(Entry.String, from - 1, end);
  }

  /** @inline */
  wholePart(from: i32): i32 {
    return skipWholePart(from);
  }

  /** @inline */
  fraction(from: i32): i32 {
    return skipDigits(from);
  }

  /** @inline */
  integer(start: i32, _first: i32, end: i32): i32 {
    return finish(Entry.Integer, start, end);
  }

  /** @inline */
  float(start: i32, _first: i32, _point: i32, _digitsEnd: i32, end: i32): i32 {
    return finish(Entry.Float, start, end);
  }

  /** Only `false` has five letters. @inline */
  keyword(index: i32, end: i32): i32 {
    return finish(Entry.Keyword, end - 4 - i32(index === 1), end);
  }

  constant(start: i32, end: i32, _value: f64): i32 {
    return finish(Entry.Keyword, start, end);
  }
}

const LISTER = changetype<Lister>(0);

function clear(): void {
  top = Address.Tape;
  listEnd = top;
  listedCount = 0;
  depth = 0;
}

/** Returns the end offset, or the complement of the offset of an error. */
export function listValue(start: i32, maxDepth: i32): i32 {
  clear();
  return wholeValue<Lister>(LISTER, start, maxDepth);
}

/** Lists consecutive arrays and objects, while they are complete and valid. */
export function listDocuments(start: i32, maxDepth: i32): void {
  clear();
  let at = start;
  while (at >= 0 && isOpener(byteAt(at))) {
    const end = wholeValue<Lister>(LISTER, at, maxDepth);
    at = end < 0 ? end : skipSpace(end);
  }
}

/** Lists members of the container that the caller is in, from the one at `start`. Returns where it stopped. */
export function listMembers(start: i32, closer: i32, maxDepth: i32): i32 {
  clear();
  // The walk starts as if it had just opened the container.
  startValue(min(maxDepth, i32.MAX_VALUE - 1) + 1);
  store<u8>(walker.depth++, closer, Address.Closers);
  if (closer === Char.CloseBrace) walker.expect = Expect.Key;
  const end = walk<Lister>(LISTER, start);
  return walker.expect === Expect.Nothing ? end : ~reached;
}
