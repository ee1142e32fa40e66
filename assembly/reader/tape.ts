// The tape, and the regions that its words refer to. `Op` in src/kernel/contract.ts says what each word means.
import { Address, Conversion, Limit, Op, OpField } from '../../src/kernel/contract';
import { narrow } from '../bytes';
import { decodedEnd, decodeString, isLatin1 } from '../strings';

/** Where each region's contents end. */
export namespace ends {
  export let tape: i32 = 0;
  export let operands: i32 = 0;
  export let latin1: i32 = 0;
  export let utf16: i32 = 0;
  export let texts: i32 = 0;
  export let quotedAscii: i32 = 0;
  export let quotedUtf8: i32 = 0;
}

export function clearTape(): void {
  ends.tape = Address.Tape;
  ends.operands = Address.Operands;
  ends.latin1 = Address.Latin1Pool;
  ends.utf16 = Address.Utf16Pool;
  ends.texts = Address.Texts;
  ends.quotedAscii = Address.QuotedAscii + 1;
  ends.quotedUtf8 = Address.QuotedUtf8 + 1;
}

/** @inline */
export function put(op: Op, n: i32): void {
  store<i32>(ends.tape, op | (n << OpField.Bits));
  ends.tape += 4;
}

/** @inline */
export function putWithOperand<Operand>(op: Op, n: i32, operand: Operand): void {
  put(op, n);
  store<Operand>(ends.operands, operand);
  ends.operands += 8;
}

/** @inline */
export function convert(conversion: Conversion): void {
  put(Op.Convert, conversion);
}

/** Adds text with one byte per character. It is not copied, so it must stay valid until the tape is read. @inline */
export function putLatin1(start: i32, length: i32): void {
  if (length >= Limit.PooledLength) {
    putWithOperand<f64>(Op.Latin1, length, start);
  } else {
    put(Op.PooledLatin1, length);
    v128.store(ends.latin1, v128.load(start));
    ends.latin1 += length;
  }
}

/** Reads a string onto the tape. With `keepsPart`, its valid prefix is kept even if the rest is declined. */
export function putDecoded(from: i32, keepsPart: bool): i32 {
  const start = ends.texts;
  const end = decodeString(from, start);
  if (end < 0 && !keepsPart) return end;
  const size = decodedEnd - start;
  const length = size >> 1;
  // A string of one byte a character takes half the memory, and is what `JSON.parse` makes.
  if (isLatin1(start, decodedEnd)) {
    narrow(start, start, length);
    putLatin1(start, length);
    if (length >= Limit.PooledLength) ends.texts += (length + 1) & ~1;
  } else if (length >= Limit.PooledLength) {
    putWithOperand<f64>(Op.Utf16, size, start);
    ends.texts += size;
  } else {
    put(Op.PooledUtf16, length);
    v128.store(ends.utf16, v128.load(start));
    v128.store(ends.utf16, v128.load(start, 16), 16);
    ends.utf16 += size;
  }
  return end;
}

/** If the last `length` words are all numbers, merges them into one array, whose elements need no boxing. @inline */
export function gatherNumbers(length: i32): bool {
  const start = ends.tape - 4 * length;
  if (length === 0 || start < Address.Tape) return false;
  // `Op.Integer` is 0, and `Op.Double` is 1.
  let kinds: u32 = 0;
  for (let at = start; at < ends.tape && kinds <= 1; at += 4) kinds |= load<u32>(at);
  if (kinds > 1) return false;
  ends.tape = start;
  put(kinds ? Op.Doubles : Op.Integers, length);
  return true;
}
