// Reads the members of a container that the caller is in, and picks out the values at some paths.
import { Limit } from '../../src/kernel/contract';
import { byteAt, Char, skipSpace } from '../bytes';
import { CHECKER, Checker } from '../checker';
import { closerOf, isOpener, wholeValue } from '../grammar';
import { findBranch, follow, Route } from '../routes';
import { decodedEnd, decodeString, skipUnescaped } from '../strings';
import { addMatch, endRun, keep, MAX_STEPS, setStep, startRun } from './matches';
import { ends } from './tape';
import { resetLevels, TAPE_WRITER, TapeWriter } from './tape-writer';

let writesTape: bool = false;
/** How deep a member of the outermost container may nest. */
let maxDepth: i32 = 0;
/** The bytes that have been put on the tape. Selected values may nest, so this can exceed the size of the window. */
let taped: i32 = 0;
/** The index and the end of the last whole member of the outermost container. */
export let lastIndex: i32 = 0;
export let lastEnd: i32 = 0;

function skipValue(at: i32, depth: i32): i32 {
  return wholeValue<Checker>(CHECKER, at, maxDepth - depth);
}

function matchValue(start: i32, route: Route, depth: i32): i32 {
  let end = start;
  if ((route.other || route.branchCount) && isOpener(byteAt(start))) {
    if (depth >= maxDepth || depth + 1 === MAX_STEPS) return ~start;
    const closer = closerOf(byteAt(start));
    end = skipSpace(start + 1);
    end = byteAt(end) === closer ? end + 1 : matchMembers(end, closer, route, depth + 1, 0);
  } else if (!(route.selector && writesTape)) {
    end = skipValue(start, depth);
  }
  if (end < 0 || !route.selector) return end;
  if (writesTape) {
    if (taped > Limit.Window) return ~end;
    resetLevels();
    end = wholeValue<TapeWriter>(TAPE_WRITER, start, maxDepth - depth);
    if (end < 0) return end;
    taped += end - start;
  }
  return addMatch(start, end, depth + 1) ? end : ~end;
}

/** Reads from the start of a member to the end of its container. */
function matchMembers(from: i32, closer: i32, route: Route, depth: i32, firstIndex: i32): i32 {
  let at = from;
  let index = firstIndex;
  /** A bit for each branch that a key has matched. */
  let taken = 0;
  while (true) {
    let branch = 0;
    if (closer === Char.CloseBracket) {
      branch = findBranch<u8>(route, ~index, 0);
      setStep(depth, index, -1);
    } else {
      if (byteAt(at) !== Char.Quote) return ~at;
      const key = at + 1;
      at = skipUnescaped(key) + 1;
      if (byteAt(at - 1) === Char.Quote) {
        branch = findBranch<u8>(route, at - 1 - key, key);
      } else {
        at = decodeString(key, ends.texts);
        if (at < 0) return at;
        branch = findBranch<u16>(route, (decodedEnd - ends.texts) >> 1, ends.texts);
      }
      // The caller decides how to handle a repeated name.
      if (branch >= 0 && taken & (1 << branch)) return ~at;
      taken |= i32(branch >= 0) << branch;
      setStep(depth, key, at - 1);
      at = skipSpace(at);
      if (byteAt(at) !== Char.Colon) return ~at;
      at = skipSpace(at + 1);
    }
    const next = follow(route, branch);
    const end = next
      ? matchValue(at, changetype<Route>(next), depth)
      : wholeValue<Checker>(CHECKER, at, maxDepth - depth);
    if (end < 0) return end;
    at = skipSpace(end);
    if (byteAt(at) !== Char.Comma && byteAt(at) !== closer) return ~at;
    if (depth === 0) {
      keep();
      lastIndex = index;
      lastEnd = end;
    }
    if (byteAt(at) === closer) return at + 1;
    at = skipSpace(at + 1);
    index++;
  }
}

/**
 * Reads complete members from the one at `start`, which has `index`, until the window or the container ends. Returns
 * the end offset, or the complement of the offset of an error. `lastEnd` is the end of the last member, or 0.
 */
export function readMembers(start: i32, closer: i32, index: i32, route: i32, room: i32, withTape: bool): i32 {
  writesTape = withTape;
  maxDepth = room;
  taped = 0;
  lastEnd = 0;
  startRun();
  const end = matchMembers(start, closer, changetype<Route>(route), 0, index);
  endRun();
  return end;
}
