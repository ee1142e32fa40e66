// Tests a result by the program of a filter (RFC 9535, section 2.3.5.2), where its text alone gives the answer.
import { Instruction, Order, QueryAddress, Test, Verdict } from '../../src/kernel/query-contract';
import { byteAt, Char } from '../bytes';
import { floatSize, readDigits, readWholePart } from '../numbers';

/** A longer integer may be no double. */
const EXACT_DIGITS: i32 = 15;
const UNKNOWN: i32 = 0;
/** The start of `Infinity`. */
const UPPER_I: i32 = 0x49;

/** The order of UTF-8 bytes is that of code points. An escape before the first difference leaves it unknown. */
function compareText(start: i32, end: i32, literal: i32, length: i32): i32 {
  for (let i = 0; start + i < end; i++) {
    const code = byteAt(start + i);
    if (code === Char.Backslash) return UNKNOWN;
    if (i === length || code > byteAt(literal + i)) return Order.Greater;
    if (code < byteAt(literal + i)) return Order.Less;
  }
  return end - start === length ? Order.Equal : Order.Less;
}

function compareNumber(start: i32, end: i32, literal: f64): i32 {
  const first = start + i32(byteAt(start) === Char.Minus);
  const point = readWholePart(first);
  if (point === first) return byteAt(first) === UPPER_I ? UNKNOWN : Order.Unordered;
  if (point === end && point - first > EXACT_DIGITS) return UNKNOWN;
  const size = floatSize(first, point, byteAt(point) === Char.Dot ? readDigits(point + 1) : point, end);
  const value = first > start ? -size : size;
  return value < literal ? Order.Less : value > literal ? Order.Greater : Order.Equal;
}

/** @inline */
function compare(test: Test, instruction: i32, start: i32, end: i32): i32 {
  if (start < 0) return Order.Unordered;
  if (test === Test.Number) return compareNumber(start, end, load<f64>(instruction, Instruction.Literal));
  const literal = load<i32>(instruction, Instruction.Literal);
  if (test === Test.Keyword) return byteAt(start) === byteAt(literal) ? Order.Equal : Order.Unordered;
  if (byteAt(start) !== Char.Quote) return Order.Unordered;
  return compareText(start + 1, end - 1, literal, load<i32>(instruction, Instruction.Literal + 4));
}

/** The verdict on the result whose captures are at `row`. An empty program passes all. */
export function verdictOn(row: i32): Verdict {
  let top = QueryAddress.Verdicts;
  let verdict: i32 = Verdict.True;
  for (let at = QueryAddress.Program; load<i32>(at) !== Test.End; at += Instruction.Size) {
    const test = load<i32>(at);
    if (test === Test.Not) verdict = Verdict.True - verdict;
    else if (test === Test.And) verdict = min(verdict, byteAt(--top));
    else if (test === Test.Or) verdict = max(verdict, byteAt(--top));
    else {
      store<u8>(top++, verdict);
      const capture = row + 8 * load<i32>(at, Instruction.Capture);
      const start = load<i32>(capture);
      if (test === Test.Unknown) verdict = Verdict.Unknown;
      else if (test === Test.Exists) verdict = start < 0 ? Verdict.False : Verdict.True;
      else {
        const order = compare(test, at, start, load<i32>(capture, 4));
        if (order === UNKNOWN) verdict = Verdict.Unknown;
        else verdict = order & load<i32>(at, Instruction.Orders) ? Verdict.True : Verdict.False;
      }
    }
  }
  return verdict;
}
