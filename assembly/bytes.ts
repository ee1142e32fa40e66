// The input window, and helpers that scan it. An address in the window is also an offset in it.
import { Address, Encoding } from '../src/kernel/contract';

export const enum Char {
  Newline = 0x0a,
  RecordSeparator = 0x1e,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  UpperN = 0x4e,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerE = 0x65,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  Delete = 0x7f,
}

/** Setting this bit makes a letter lower case, and a square bracket curly. */
export const CASE_BIT: i32 = 0x20;

/** The caller's settings. */
export namespace settings {
  export let encoding: Encoding = Encoding.Trusted;
  export let flags: i32 = 0;
  export let maxDigits: i32 = 0;
  /** The end of the window if more input follows, and otherwise -1. A number that ends there may be incomplete. */
  export let cutAt: i32 = -1;
}

/** @inline */
export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

/** @inline */
export function matches(block: v128, code: i32): v128 {
  return i8x16.eq(block, i8x16.splat(code as i8));
}

/** RFC 8259, section 2. @inline */
export function skipSpace(at: i32): i32 {
  if (byteAt(at) > Char.Space) return at;
  return byteAt(at) === Char.Space && byteAt(at + 1) > Char.Space ? at + 1 : skipLongSpace(at);
}

function skipLongSpace(from: i32): i32 {
  // The four white space characters differ in their low four bits, which index a lookup table.
  const spaces = i8x16(0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0x09, 0x0a, 0, 0, 0x0d, 0, 0);
  let at = from;
  while (true) {
    const block = v128.load(at);
    const others = i8x16.bitmask(i8x16.ne(block, i8x16.swizzle(spaces, v128.and(block, i8x16.splat(15)))));
    if (others) return at + ctz(others);
    at += 16;
  }
}

/** The first newline from `from` on. There must be one. */
export function findNewline(from: i32): i32 {
  let at = from;
  while (true) {
    const found = i8x16.bitmask(matches(v128.load(at), Char.Newline));
    if (found) return at + ctz(found);
    at += 16;
  }
}

/** Narrows each UTF-16 unit to a byte, saturating at 0xFF. */
export function narrow(target: i32, source: i32, length: i32): void {
  const largest = i16x8.splat(0xff);
  for (let i = 0; i < length; i += 16) {
    const low = i16x8.min_u(v128.load(source + 2 * i), largest);
    const high = i16x8.min_u(v128.load(source + 2 * i, 16), largest);
    v128.store(target + i, i8x16.narrow_i16x8_u(low, high));
  }
}

/**
 * Prepares the window that the caller has copied in. JSON's grammar is all ASCII, so UTF-16 is read through a narrowed
 * copy with the same offsets, and only string contents come from the original.
 */
export function openWindow(length: i32, isLast: bool): void {
  if (settings.encoding === Encoding.Utf16) {
    narrow(Address.Input, Address.Units, length);
    store<u16>(Address.Units + 2 * length, 0);
  }
  store<u8>(length, 0);
  settings.cutAt = isLast ? -1 : length;
}
