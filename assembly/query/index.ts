// The kernel's module for queries: it checks documents that follow one another, and lists the values that match.
// `QueryExports` in src/query/input/kernel-matcher.ts describes the exports.
import { QueryAddress, Spacing } from '../../src/kernel/query-contract';
import { byteAt, Char, findNewline, openWindow, settings, skipSpace } from '../bytes';
import { Expect, isOpener, walker, wholeValue } from '../grammar';
import { astrals, newlines } from '../reader/places';
import { fillTables } from '../tables';
import { MATCHER, Matcher, rows, startDocument } from './matcher';

export { countCharacters } from '../reader/places';

fillTables();

const TAB: i32 = 0x09;
const RETURN: i32 = 0x0d;

let maxDepth: i32 = 0;
let spacing: Spacing = Spacing.Any;
/** Where the first document that was not taken went wrong, or met the end of the window. */
let stop: i32 = 0;

export function configure(captureCount: i32, flags: i32, depth: i32, digits: i32): void {
  rows.size = 8 * captureCount + 8;
  settings.flags = flags;
  maxDepth = depth;
  settings.maxDigits = digits;
}

export function loadWindow(length: i32): void {
  openWindow(length, false);
  // A sentinel for `findNewline`.
  store<u8>(length + 1, Char.Newline);
}

/** Returns the end offset, or the complement of the offset of an error. */
function readDocument(start: i32): i32 {
  startDocument();
  const end = wholeValue<Matcher>(MATCHER, start, maxDepth);
  if (end < 0) {
    // A bracket where a value belongs is too deep or ends the window. A record separator may start another document.
    const code = byteAt(~end);
    if ((isOpener(code) && walker.expect === Expect.Value) || code === Char.RecordSeparator) rows.isDeclined = true;
    return end;
  }
  if (isOpener(byteAt(start)) || byteAt(start) === Char.Quote || skipSpace(end) > end) return end;
  if (spacing === Spacing.OwnLine) return end;
  // Of what else may follow a number or a keyword, only the punctuation of dates and times is sure to be wrong.
  const isDigit = ((byteAt(start) - Char.Zero) as u32) < 10;
  if (!isDigit || byteAt(end) < Char.Comma || byteAt(end) > Char.Colon) rows.isDeclined = true;
  return ~end;
}

/** @inline */
function skipBlanks(from: i32): i32 {
  let at = from;
  while (byteAt(at) === Char.Space || byteAt(at) === TAB) at++;
  return at;
}

/** The newline is hidden meanwhile, so that a line that is cut off does not run on into the next ones. */
function readLine(start: i32): i32 {
  const lineEnd = findNewline(start);
  if (lineEnd > settings.cutAt) return ~settings.cutAt;
  store<u8>(lineEnd, 0);
  let end = readDocument(start);
  if (end >= 0) end = skipSpace(end);
  store<u8>(lineEnd, Char.Newline);
  return end === lineEnd ? end + 1 : min(end, ~end);
}

/** Reads from `start` to a point at which the documents so far count. */
function readUnit(start: i32): i32 {
  if (spacing === Spacing.OwnLine) return readLine(start);
  let end = readDocument(start);
  while (end >= 0 && spacing === Spacing.WholeLines) {
    end = skipBlanks(end);
    if (byteAt(end) === Char.Newline || byteAt(end) === RETURN) break;
    end = readDocument(end);
  }
  return end;
}

export function readDocuments(from: i32, root: i32, documentSpacing: Spacing, flags: i32): i32 {
  spacing = documentSpacing;
  rows.root = root;
  rows.flags = flags;
  rows.end = QueryAddress.Rows;
  rows.isDeclined = false;
  let at = from;
  while (true) {
    const keptRows = rows.end;
    let start = skipSpace(at);
    while (spacing !== Spacing.OwnLine && byteAt(start) === Char.RecordSeparator) start = skipSpace(start + 1);
    const end = readUnit(start);
    if (end < 0 || rows.isDeclined) {
      stop = end < 0 ? ~end : start;
      rows.end = keptRows;
      return at;
    }
    at = end;
  }
}

export function rowsEnd(): i32 {
  return rows.end;
}

export function stoppedAt(): i32 {
  return stop;
}

export function hasDeclined(): bool {
  return rows.isDeclined;
}

export function countedNewlines(): i32 {
  return newlines;
}

export function countedAstrals(): i32 {
  return astrals;
}
