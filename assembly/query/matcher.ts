// Follows the routes of some queries while the grammar reads a document. The first query selects the matches, and each
// of the others captures a value inside a match. A match that the filter does not rule out gets a row.
import { MatchFlag, QueryAddress, QueryLimit, Verdict } from '../../src/kernel/query-contract';
import { byteAt, Char } from '../bytes';
import { skipDigits, skipWholePart } from '../numbers';
import { findBranch, follow, Route } from '../routes';
import { decodedEnd, decodeString, skipString, skipUnescaped } from '../strings';
import { verdictOn } from './filter';

/** An open container that has a route. */
@unmanaged
class Frame {
  route: Route;
  start: i32;
  /** The index of an array's next element, or -1 for an object. */
  index: i32;
  /** Where its keys start. */
  keys: i32;
}

export namespace rows {
  /** The address of the route of a document, and the caller's `MatchFlag`s. */
  export let root: i32 = 0;
  export let flags: i32 = 0;
  /** The row that is being filled. */
  export let end: i32 = 0;
  export let size: i32 = 0;
  /** Something in the document needs the general engine: a repeated key, or too many keys or matches. */
  export let isDeclined: bool = false;
}

/** The innermost frame. The first stands around the document, as an object whose key has led to the root. */
let frame: Frame = changetype<Frame>(0);
/** The route that the latest key has led to. */
let keyRoute: i32 = 0;
let keysEnd: i32 = 0;
/** How many containers without a route are open. */
let skipping: i32 = 0;

/** @inline */
export function startDocument(): void {
  frame = changetype<Frame>(QueryAddress.Frames);
  frame.index = -1;
  keyRoute = rows.root;
  keysEnd = QueryAddress.Keys;
  skipping = 0;
}

/** Declines a repeated key, since its first value may already have rows. Equal hashes count as a repeat. */
function noteKey(hash: i32): void {
  if (keysEnd - frame.keys === 4 * QueryLimit.Keys) rows.isDeclined = true;
  if (rows.isDeclined) return;
  for (let at = frame.keys; at < keysEnd; at += 4) if (load<i32>(at) === hash) rows.isDeclined = true;
  store<i32>(keysEnd, hash);
  keysEnd += 4;
}

/** FNV-1a. */
function hashOf<Unit>(key: i32, length: i32): i32 {
  let hash: i32 = 0x811c9dc5;
  for (let i = 0; i < length; i++) hash = (hash ^ (load<Unit>(key + i * sizeof<Unit>()) as i32)) * 0x01000193;
  return hash;
}

/** @inline */
function followKey<Unit>(key: i32, length: i32): void {
  const branch = findBranch<Unit>(frame.route, length, key);
  keyRoute = follow(frame.route, branch);
  if (keyRoute && rows.flags & MatchFlag.DeclineRepeats) noteKey(branch < 0 ? hashOf<Unit>(key, length) : branch);
}

function followDecodedKey(from: i32): i32 {
  const end = decodeString(from, QueryAddress.Key);
  if (end >= 0) followKey<u16>(QueryAddress.Key, (decodedEnd - QueryAddress.Key) >> 1);
  return end;
}

/** The route of the value that begins. @inline */
function begin(): Route {
  const address = frame.index < 0 ? keyRoute : follow(frame.route, findBranch<u8>(frame.route, ~frame.index++, 0));
  const route = changetype<Route>(address);
  if (address && route.selector === 1) for (let i = 8; i < rows.size - 8; i += 8) store<i64>(rows.end + i, -1);
  return route;
}

function finish(route: Route, start: i32, end: i32): void {
  if (!route.selector) return;
  store<i32>(rows.end + 8 * (route.selector - 1), start);
  store<i32>(rows.end + 8 * (route.selector - 1), end, 4);
  if (route.selector !== 1) return;
  const verdict = rows.flags & MatchFlag.Filter ? verdictOn(rows.end) : Verdict.Unknown;
  if (verdict === Verdict.False) return;
  store<i32>(rows.end + rows.size - 8, verdict);
  if (rows.end + 2 * rows.size > QueryAddress.End) rows.isDeclined = true;
  else rows.end += rows.size;
}

/** @inline */
function scalar(start: i32, end: i32): i32 {
  if (skipping || end < 0) return end;
  const route = begin();
  if (changetype<i32>(route)) finish(route, start, end);
  return end;
}

/** See `TapeWriter` for what each method is given. */
@unmanaged
export class Matcher {
  /** @inline */
  open(isObject: bool, at: i32): void {
    const route = skipping ? changetype<Route>(0) : begin();
    if (!changetype<i32>(route)) {
      skipping++;
      return;
    }
    frame = changetype<Frame>(changetype<i32>(frame) + offsetof<Frame>());
    frame.route = route;
    frame.start = at;
    frame.index = isObject ? -1 : 0;
    frame.keys = keysEnd;
  }

  /** @inline */
  close(_isObject: bool, at: i32): void {
    if (skipping) {
      skipping--;
      return;
    }
    finish(frame.route, frame.start, at + 1);
    keysEnd = frame.keys;
    frame = changetype<Frame>(changetype<i32>(frame) - offsetof<Frame>());
  }

  /** @inline */
  key(from: i32): i32 {
    if (skipping) return skipString(from);
    const stop = skipUnescaped(from);
    if (byteAt(stop) !== Char.Quote) return followDecodedKey(from);
    followKey<u8>(from, stop - from);
    return stop + 1;
  }

  /** @inline */
  string(from: i32): i32 {
    return scalar(from - 1, skipString(from));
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
    return scalar(start, end);
  }

  /** @inline */
  float(start: i32, _first: i32, _point: i32, _digitsEnd: i32, end: i32): i32 {
    return scalar(start, end);
  }

  /** Only `false` has five letters. @inline */
  keyword(index: i32, end: i32): i32 {
    return scalar(end - 4 - i32(index === 1), end);
  }

  constant(start: i32, end: i32, _value: f64): i32 {
    return scalar(start, end);
  }
}

export const MATCHER = changetype<Matcher>(0);
