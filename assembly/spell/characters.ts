// Writes the characters of a string. Each function returns the address after its text, and may overwrite 16 bytes in all.
import { Char } from '../bytes';

/** The two hexadecimal digits of each byte. */
const HEX_PAIRS = memory.data(2 * 256, 2);
/** For each ASCII character, eight bytes: how it is written under `ensureAscii`, and in the last one the length of that. */
const ASCII = memory.data(8 * 128, 8);

/** Writes a UTF-16 unit as `\uXXXX`. @inline */
export function putHex(at: i32, unit: i32): i32 {
  const digits = load<u16>(2 * (unit >> 8), HEX_PAIRS) | ((load<u16>(2 * (unit & 0xff), HEX_PAIRS) as u32) << 16);
  store<u16>(at, Char.Backslash | (Char.LowerU << 8));
  store<u32>(at, digits, 2);
  return at + 6;
}

/** Writes any ASCII character, escaped if `ensureAscii` would escape it. @inline */
export function putAscii(at: i32, code: i32): i32 {
  store<u64>(at, load<u64>(8 * code, ASCII));
  return at + load<u8>(8 * code, ASCII + 7);
}

/** Writes a code point from U+007F on as UTF-8. @inline */
export function putUtf8(at: i32, point: i32): i32 {
  if (point < 0x80) {
    store<u8>(at, point);
    return at + 1;
  }
  const last = point & 0x3f;
  if (point < 0x800) {
    store<u16>(at, 0x80c0 | (point >> 6) | (last << 8));
    return at + 2;
  }
  const lastTwo = ((point >> 6) & 0x3f) | (last << 8);
  if (point < 0x10000) {
    store<u32>(at, 0x8080e0 | (point >> 12) | (lastTwo << 8));
    return at + 3;
  }
  store<u32>(at, 0x808080f0 | (point >> 18) | (((point >> 12) & 0x3f) << 8) | (lastTwo << 16));
  return at + 4;
}

/** Writes any code point. A lone surrogate is always escaped, since UTF-8 has no bytes for it. @inline */
export function putCharacter(at: i32, point: i32, ensureAscii: bool): i32 {
  if (point < Char.Delete) return putAscii(at, point);
  if (!ensureAscii && (point & ~0x7ff) !== 0xd800) return putUtf8(at, point);
  if (point <= 0xffff) return putHex(at, point);
  return putHex(putHex(at, 0xd7c0 + (point >> 10)), 0xdc00 + (point & 0x3ff));
}

function hexDigit(value: i32): i32 {
  return value + (value < 10 ? Char.Zero : 0x61 - 10);
}

function setAscii(code: i32, text: i32, length: i32): void {
  store<u16>(8 * code, text, ASCII);
  store<u8>(8 * code, length, ASCII + 7);
}

function setShortEscape(code: i32, letter: i32): void {
  setAscii(code, Char.Backslash | (letter << 8), 2);
}

export function fillCharacters(): void {
  for (let byte = 0; byte < 256; byte++) {
    store<u16>(2 * byte, hexDigit(byte >> 4) | (hexDigit(byte & 15) << 8), HEX_PAIRS);
  }
  for (let code = 0; code < 128; code++) {
    const entry = (ASCII as i32) + 8 * code;
    if (code >= Char.Space && code < Char.Delete) setAscii(code, code, 1);
    else store<u8>(entry, putHex(entry, code) - entry, 7);
  }
  // RFC 8259, section 7.
  setShortEscape(Char.Quote, Char.Quote);
  setShortEscape(Char.Backslash, Char.Backslash);
  setShortEscape(0x08, 0x62); // b
  setShortEscape(0x09, 0x74); // t
  setShortEscape(0x0a, 0x6e); // n
  setShortEscape(0x0c, 0x66); // f
  setShortEscape(0x0d, 0x72); // r
}
