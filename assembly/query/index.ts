// The kernel's module for `pyjson query`: it checks documents that follow one another, and lists their results.
// `QueryExports` in src/cli/query/match/fast-matcher.ts describes the exports.
import { Flag } from '../../src/kernel/contract';
import { QueryAddress, Spacing } from '../../src/kernel/query-contract';
import { byteAt, Char, findNewline, settings, skipSpace } from '../bytes';
import { isOpener, wholeValue } from '../grammar';
import { fillTables } from '../tables';
import { MATCHER, Matcher, rows, startDocument } from './matcher';

export { openWindow } from '../bytes';

fillTables();
settings.flags = Flag.Constants;

const TAB: i32 = 0x09;
const RETURN: i32 = 0x0d;

let maxDepth: i32 = 0;
let spacing: Spacing = Spacing.Any;
/** Where the first document that was not taken went wrong, or met the end of the window. */
let stop: i32 = 0;

export function configure(captureCount: i32, documentSpacing: Spacing, depth: i32, digits: i32): void {
  rows.size = 8 * captureCount + 8;
  spacing = documentSpacing;
  maxDepth = depth;
  settings.maxDigits = digits;
}

/** Returns what the grammar's routines do. */
function readDocument(start: i32): i32 {
  startDocument();
  const end = wholeValue<Matcher>(MATCHER, start, maxDepth);
  if (end < 0) {
    // At a bracket it may have met its own limit of depth, and a record separator may start another document.
    if (isOpener(byteAt(~end)) || byteAt(~end) === Char.RecordSeparator) rows.isDeclined = true;
    return end;
  }
  if (isOpener(byteAt(start)) || byteAt(start) === Char.Quote || skipSpace(end) > end) return end;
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

/** Reads from `start` to a point at which the documents so far count. */
function readUnit(start: i32): i32 {
  let end = readDocument(start);
  if (end < 0 || spacing === Spacing.Any) return end;
  if (spacing === Spacing.OwnLine) {
    end = skipBlanks(end);
    end += i32(byteAt(end) === RETURN);
    return byteAt(end) === Char.Newline && findNewline(start) === end ? end + 1 : ~end;
  }
  while (end >= 0) {
    end = skipBlanks(end);
    if (byteAt(end) === Char.Newline || byteAt(end) === RETURN) break;
    end = readDocument(end);
  }
  return end;
}

export function readDocuments(from: i32): i32 {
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
