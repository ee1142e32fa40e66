// Searches four bytes at once, as a little-endian word. Each test sets the high bit of the first byte that
// passes it, and perhaps of later ones.

const ONES = 0x01010101;
const SPACES = 0x20202020;
const QUOTES = 0x22222222;
export const ZEROS = 0x30303030;
/** Added to a byte, this sets its high bit if it comes after `9`. */
const PAST_NINES = 0x46464646;
const BACKSLASHES = 0x5c5c5c5c;
const HIGH_BITS = 0x80808080 | 0;

export function findByte(word: number, code: number): number {
  const difference = word ^ Math.imul(code, ONES);
  return (difference - ONES) & ~difference & HIGH_BITS;
}

export const findControl = (word: number): number => (word - SPACES) & ~word & HIGH_BITS;

/** Finds each byte that some option escapes: a control character, a quote, a backslash, DEL, or more than ASCII. */
export const findSpecial = (word: number): number =>
  ((word - SPACES) | ((word ^ QUOTES) - ONES) | ((word ^ BACKSLASHES) - ONES) | (word + ONES)) & HIGH_BITS;

export const findNonDigit = (word: number): number => ((word + PAST_NINES) | (word - ZEROS)) & HIGH_BITS;

/** The index of the first byte that a test has marked. */
export const firstByte = (marks: number): number => (31 - Math.clz32(marks & -marks)) >> 3;
