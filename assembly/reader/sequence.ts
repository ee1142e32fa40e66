import { byteAt, Char, skipSpace } from '../bytes';
import { isOpener, wholeValue } from '../grammar';
import { addMatch, endRun, keep, startRun } from './matches';
import { resetLevels, TAPE_WRITER, TapeWriter } from './tape-writer';

/**
 * Reads consecutive documents, with record separators between them if `hasRecords`.
 * Returns the end of the last one that is now on the tape, or `from`.
 */
export function readDocuments(from: i32, hasRecords: bool, maxDepth: i32): i32 {
  let at = from;
  startRun();
  while (true) {
    let start = skipSpace(at);
    while (hasRecords && byteAt(start) === Char.RecordSeparator) start = skipSpace(start + 1);
    resetLevels();
    const end = wholeValue<TapeWriter>(TAPE_WRITER, start, maxDepth);
    if (end < 0) break;
    // The scanner decides whether anything else may follow a number.
    const isDelimited = isOpener(byteAt(start)) || byteAt(start) === Char.Quote || skipSpace(end) > end;
    if (!isDelimited || !addMatch(start, end, 0)) break;
    keep();
    at = end;
  }
  endRun();
  return at;
}
