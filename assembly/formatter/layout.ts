// Writes separators, indentation and colours. Each function writes at `out`, and returns the end address. It may
// overwrite up to 16 bytes more.
import {
  Colour,
  FormatterAddress,
  FormatterFlag,
  FormatterLimit,
  IndentMark,
  RawMark,
} from '../../src/kernel/formatter-contract';

let flags: i32 = 0;
let keySeparatorLength: i32 = 0;
let itemSeparatorLength: i32 = 0;
/** Both are 0 without `indent`. */
let newlineLength: i32 = 0;
let indentLength: i32 = 0;
/** The deepest level whose indentation is written out. */
let deepest: i32 = 0;
export let hasMarks: bool = false;

/** `indent` is the length of one level, or -1 for none. */
export function setLayout(newFlags: i32, keySeparator: i32, itemSeparator: i32, indent: i32): void {
  flags = newFlags;
  hasMarks = false;
  keySeparatorLength = keySeparator;
  itemSeparatorLength = itemSeparator;
  newlineLength = i32(indent >= 0);
  indentLength = max(indent, 0);
  deepest = indent > 0 ? FormatterLimit.Indentation / indent : i32.MAX_VALUE;
}

/** @inline */
export function has(flag: FormatterFlag): bool {
  return (flags & flag) !== 0;
}

/** @inline */
export function copy(out: i32, from: i32, length: i32): i32 {
  v128.store(out, v128.load(from));
  for (let i = 16; i < length; i += 16) v128.store(out + i, v128.load(from + i));
  return out + length;
}

/** @inline */
export function putKeySeparator(out: i32): i32 {
  v128.store(out, v128.load(FormatterAddress.KeySeparator));
  return out + keySeparatorLength;
}

function putMark(out: i32, depth: i32): i32 {
  hasMarks = true;
  store<u8>(out, IndentMark.Byte);
  for (let i = 0; i < IndentMark.Digits; i++) store<u8>(out + i, (depth >> (7 * i)) & 0x7f, 1);
  return out + 1 + IndentMark.Digits;
}

/** Starts the line of a member or a closing bracket that is `depth` levels in, after an item separator or not. @inline */
export function putGap(out: i32, depth: i32, isSeparated: bool): i32 {
  const from = FormatterAddress.ItemSeparator + (isSeparated ? 0 : itemSeparatorLength);
  const length = (isSeparated ? itemSeparatorLength : 0) + newlineLength;
  if (depth > deepest) return putMark(copy(out, from, length), depth);
  return copy(out, from, length + depth * indentLength);
}

/** The length of the separator and indentation between two members that are `depth` levels in. */
export function gapLength(depth: i32): i32 {
  return itemSeparatorLength + newlineLength + (depth > deepest ? 1 + IndentMark.Digits : depth * indentLength);
}

export function putRawMark(out: i32): i32 {
  store<u8>(out, RawMark.Byte);
  return out + i32(has(FormatterFlag.MarkRawStrings));
}

function putEscapeSequence(out: i32, colour: Colour): i32 {
  const length = 4 - (clz(colour as i32) >> 3);
  store<u16>(out, 0x5b1b);
  store<i32>(out, colour, 2);
  store<u8>(out + length, 0x6d, 2);
  return out + length + 3;
}

/** @inline */
export function putColour(out: i32, colour: Colour): i32 {
  return has(FormatterFlag.Colour) ? putEscapeSequence(out, colour) : out;
}
