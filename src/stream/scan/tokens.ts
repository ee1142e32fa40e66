// The kinds of token, and the functions that find where one ends. None reads past `to`.
import { Char, ESCAPE_LETTERS, hexValue, isDigit } from '../../core/chars.js';
import { findByte, findControl, findNonDigit, firstByte } from '../../core/words.js';

export const enum Token {
  /** The text between the quotes of a string or a key, escapes and all. */
  String,
  Integer,
  /** Also an unfinished number, whose kind is not known yet. */
  Float,
  Keyword,
}

export function skipDigits(view: DataView, from: number, to: number): number {
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const others = findNonDigit(view.getInt32(at, true));
    if (others !== 0) return at + firstByte(others);
  }
  while (at < to && isDigit(view.getUint8(at))) at++;
  return at;
}

/** Skips to the next quote, backslash or control character, four bytes at a time. */
export function skipUnescaped(view: DataView, from: number, to: number): number {
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true);
    const special = findControl(word) | findByte(word, Char.Quote) | findByte(word, Char.Backslash);
    if (special !== 0) return at + firstByte(special);
  }
  for (; at < to; at++) {
    const byte = view.getUint8(at);
    if (byte < Char.Space || byte === Char.Quote || byte === Char.Backslash) break;
  }
  return at;
}

export const enum Escape {
  Unfinished = 0,
  Invalid = -1,
}

/** The length of the escape at `at`, or else why it is invalid. */
export function escapeLength(bytes: Uint8Array, at: number, to: number): number {
  if (at + 1 === to) return Escape.Unfinished;
  const letter = bytes[at + 1];
  if (letter !== Char.LowerU) return ESCAPE_LETTERS.includes(String.fromCharCode(letter)) ? 2 : Escape.Invalid;
  for (let i = at + 2; i < at + 6 && i < to; i++) if (hexValue(bytes[i]) < 0) return Escape.Invalid;
  return at + 6 <= to ? 6 : Escape.Unfinished;
}

export function startsWith(bytes: Uint8Array, at: number, to: number, ascii: string): boolean {
  if (at + ascii.length > to) return false;
  for (let i = 0; i < ascii.length; i++) if (bytes[at + i] !== ascii.charCodeAt(i)) return false;
  return true;
}

/** Whether a value that starts with `byte` can follow a number directly, without being read as a part of it. */
export const startsOtherValue = (byte: number): boolean => '[{"tfnNI'.includes(String.fromCharCode(byte));
