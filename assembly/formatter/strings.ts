// Rewrites the contents of a valid string as the encoder would write its value.
import { FormatterFlag } from '../../src/kernel/formatter-contract';
import { byteAt, Char, matches, settings } from '../bytes';
import { putCharacter } from '../spell/characters';
import { codePointAt, escapedUnit, escapeLength, utf8Length } from '../strings';
import { has } from './layout';

/** Where the text that `respellString` wrote ends. */
export let respelledEnd: i32 = 0;

/** Adding this puts the bytes from the space to 0xFF in order as signed numbers, with the control characters last. */
const SHIFT: i32 = 0x60;

/** In each lane, the last byte that is copied as it is, shifted. @inline */
export function lastCopiedByte(): v128 {
  return i8x16.splat(((has(FormatterFlag.EnsureAscii) ? Char.Delete - 1 : 0xff) + SHIFT) as i8);
}

/** A bit for each byte that cannot just be copied. The zero after the window is one. @inline */
function specialBytes(block: v128, lastCopied: v128): i32 {
  const isBeyond = i8x16.gt_s(i8x16.add(block, i8x16.splat(SHIFT as i8)), lastCopied);
  return i8x16.bitmask(v128.or(isBeyond, v128.or(matches(block, Char.Quote), matches(block, Char.Backslash))));
}

/** Copies sixteen bytes at a time, and returns how many come before the first special one. @inline */
export function copyPlain(from: i32, out: i32, lastCopied: v128): i32 {
  let size = -16;
  let special = 0;
  do {
    size += 16;
    const block = v128.load(from + size);
    v128.store(out + size, block);
    special = specialBytes(block, lastCopied);
  } while (!special);
  return size + ctz(special);
}

/** @inline */
function isCutEscape(at: i32): bool {
  return at + escapeLength(at) > settings.cutAt;
}

/**
 * Copies up to the closing quote, and returns its address. If the window ends first, it returns the complement of the
 * address at which to resume. With `isRaw` it escapes nothing that UTF-8 can encode.
 */
export function respellString(from: i32, target: i32, isRaw: bool): i32 {
  const ensureAscii = has(FormatterFlag.EnsureAscii) && !isRaw;
  const lastCopied = lastCopiedByte();
  let at = from;
  let out = target;
  while (true) {
    const code = byteAt(at);
    if (code === Char.Quote || code === 0) break;
    if (code === Char.Backslash) {
      if (isCutEscape(at)) break;
      let point = escapedUnit(at);
      let next = at + escapeLength(at);
      if ((point & 0xfc00) === 0xd800) {
        const isEscape = byteAt(next) === Char.Backslash;
        if (next === settings.cutAt || (isEscape && isCutEscape(next))) break;
        const low = isEscape ? escapedUnit(next) : 0;
        if ((low & 0xfc00) === 0xdc00) {
          point = ((point - 0xd7c0) << 10) + (low & 0x3ff);
          next += 6;
        }
      }
      if (isRaw && point < Char.Delete) store<u8>(out++, point);
      else out = putCharacter(out, point, ensureAscii);
      at = next;
    } else if (code >= Char.Delete && has(FormatterFlag.EnsureAscii)) {
      const point = code === Char.Delete ? code : codePointAt(at);
      out = putCharacter(out, point, ensureAscii);
      at += code === Char.Delete ? 1 : utf8Length(point);
    } else {
      const size = copyPlain(at, out, lastCopied);
      at += size;
      out += size;
    }
  }
  respelledEnd = out;
  return byteAt(at) === Char.Quote ? at : ~at;
}
