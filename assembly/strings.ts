// The contents of strings (RFC 8259, section 7). A reader starts after the opening quote. It returns the address after
// the closing one, or the complement of the address of the first invalid character.
import { Address, Encoding } from '../src/kernel/contract';
import { byteAt, Char, matches, settings } from './bytes';
import { hexValue, shortEscape } from './tables';
import { blocksEnd, decodeBlocks } from './utf8';

/** A bit for each quote, backslash, control character, and byte beyond ASCII. @inline */
function specialBytes(block: v128): i32 {
  const controlOrHigh = i8x16.lt_s(block, i8x16.splat(Char.Space as i8));
  return i8x16.bitmask(v128.or(controlOrHigh, v128.or(matches(block, Char.Quote), matches(block, Char.Backslash))));
}

/** Skips unescaped ASCII, and with a mask of `trusted` other bytes too. @inline */
export function skipUnescaped(from: i32, trusted: i32 = 0): i32 {
  let at = from - 16;
  let special = 0;
  do {
    at += 16;
    const block = v128.load(at);
    special = specialBytes(block) & ~(i8x16.bitmask(block) & trusted);
  } while (!special);
  return at + ctz(special);
}

/** The UTF-16 unit that the escape at `at` encodes, or a negative number. @inline */
export function escapedUnit(at: i32): i32 {
  if (byteAt(at + 1) !== Char.LowerU) return shortEscape(byteAt(at + 1));
  const high = (hexValue(byteAt(at + 2)) << 12) | (hexValue(byteAt(at + 3)) << 8);
  return high | (hexValue(byteAt(at + 4)) << 4) | hexValue(byteAt(at + 5));
}

/** @inline */
export function escapeLength(at: i32): i32 {
  return byteAt(at + 1) === Char.LowerU ? 6 : 2;
}

/** The code point of the UTF-8 sequence of several bytes at `at`, or -1 if it is ill-formed (RFC 3629). @inline */
export function codePointAt(at: i32): i32 {
  const word = load<i32>(at);
  const two = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
  if ((word & 0xc0e0) === 0x80c0) return two >= 0x80 ? two : -1;
  const three = (two << 6) | ((word >> 16) & 0x3f);
  if ((word & 0xc0c0f0) === 0x8080e0) {
    const isSurrogate = (three & 0xf800) === 0xd800;
    return three < 0x800 || (isSurrogate && settings.encoding === Encoding.Utf8) ? -1 : three;
  }
  const four = ((three & 0x7fff) << 6) | ((word >> 24) & 0x3f);
  return (word & 0xc0c0c0f8) === 0x808080f0 && four >= 0x10000 && four <= 0x10ffff ? four : -1;
}

/** @inline */
export function utf8Length(point: i32): i32 {
  return point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** @inline */
export function skipString(from: i32): i32 {
  const end = skipUnescaped(from);
  return byteAt(end) === Char.Quote ? end + 1 : skipRest(end);
}

function skipRest(from: i32): i32 {
  const trusted = settings.encoding === Encoding.Utf8 ? 0 : 0xffff;
  let at = from;
  while (true) {
    const code = byteAt(at);
    if (code === Char.Backslash) {
      if (escapedUnit(at) < 0) return ~at;
      at += escapeLength(at);
    } else if (code >= 0x80 && !trusted) {
      const point = codePointAt(at);
      if (point < 0) return ~at;
      at += utf8Length(point);
    } else if (code === Char.Quote || code < Char.Space) {
      return code === Char.Quote ? at + 1 : ~at;
    } else {
      at = skipUnescaped(at, trusted);
    }
  }
}

/** Where the text that `decodeString` wrote ends. */
export let decodedEnd: i32 = 0;

/** Writes a string to `target` in UTF-16. */
export function decodeString(from: i32, target: i32): i32 {
  const hasUnits = settings.encoding === Encoding.Utf16;
  let at = from;
  let out = target;
  while (true) {
    const code = byteAt(at);
    if (code === Char.Backslash) {
      const unit = escapedUnit(at);
      if (unit < 0) break;
      store<u16>(out, unit);
      out += 2;
      at += escapeLength(at);
    } else if (code >= 0x80 && !hasUnits) {
      const reached = code < 0xf0 ? decodeBlocks(at, out) : at;
      if (reached > at) {
        at = reached;
        out = blocksEnd;
        continue;
      }
      const point = codePointAt(at);
      if (point < 0) break;
      if (point > 0xffff) {
        store<u16>(out, 0xd7c0 + (point >> 10));
        out += 2;
      }
      store<u16>(out, point > 0xffff ? 0xdc00 + (point & 0x3ff) : point);
      out += 2;
      at += utf8Length(point);
    } else if (code === Char.Quote || code < Char.Space) {
      break;
    } else {
      // Sixteen characters are copied each time, and those up to the first special one count.
      let special = 0;
      while (true) {
        const block = v128.load(at);
        special = specialBytes(block);
        if (hasUnits) {
          special &= ~i8x16.bitmask(block);
          v128.store(out, v128.load(2 * at, Address.Units));
          v128.store(out, v128.load(2 * at, Address.Units + 16), 16);
        } else {
          v128.store(out, i16x8.extend_low_i8x16_u(block));
          v128.store(out, i16x8.extend_high_i8x16_u(block), 16);
        }
        if (special) break;
        at += 16;
        out += 32;
      }
      at += ctz(special);
      out += 2 * ctz(special);
    }
  }
  decodedEnd = out;
  return byteAt(at) === Char.Quote ? at + 1 : ~at;
}

/** Whether every unit from `start` to `end` fits a byte. It overwrites what follows them. */
export function isLatin1(start: i32, end: i32): bool {
  v128.store(end, i8x16.splat(0));
  for (let at = start; at < end; at += 16) if (v128.any_true(i16x8.shr_u(v128.load(at), 8))) return false;
  return true;
}
