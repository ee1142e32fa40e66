import { Char, findNewline, skipSpace } from '../bytes';
import { wholeValue } from '../grammar';
import { addMatch, endRun, keep, startRun } from './matches';
import { resetLevels, TAPE_WRITER, TapeWriter } from './tape-writer';

/** Whether the line from `start` to `end` is blank, or is a value that is now on the tape. */
function readLine(start: i32, end: i32, maxDepth: i32): bool {
  const first = skipSpace(start);
  if (first === end) return true;
  resetLevels();
  const last = wholeValue<TapeWriter>(TAPE_WRITER, first, maxDepth);
  return last >= 0 && skipSpace(last) === end && addMatch(start, end, 0);
}

/** Reads JSON Lines from `from` to `to`, which follows a newline. Returns `to`, or the start of a line that it declines. */
export function readLines(from: i32, to: i32, maxDepth: i32): i32 {
  let at = from;
  startRun();
  while (at < to) {
    const end = findNewline(at);
    // The grammar treats a newline as white space, so it is temporarily replaced by a zero byte.
    store<u8>(end, 0);
    const isRead = readLine(at, end, maxDepth);
    store<u8>(end, Char.Newline);
    if (!isRead) break;
    keep();
    at = end + 1;
  }
  endRun();
  return at;
}
