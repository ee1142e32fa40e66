/** Character codes. A const enum, so that hot loops compare with literals and not with imports. */
export const enum Char {
  End = -1,
  Tab = 0x09,
  Newline = 0x0a,
  FormFeed = 0x0c,
  Return = 0x0d,
  RecordSeparator = 0x1e,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  Dollar = 0x24,
  OpenParen = 0x28,
  CloseParen = 0x29,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  UpperE = 0x45,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerN = 0x6e,
  LowerT = 0x74,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  Delete = 0x7f,
  ByteOrderMark = 0xfeff,
}

/** Never reads out of bounds: after one such read, V8 stops inlining `charCodeAt` at that site. */
export const codeAt = (text: string, index: number): number =>
  index < text.length ? text.charCodeAt(index) : Char.End;

export const isDigit = (code: number): boolean => code >= Char.Zero && code <= Char.Nine;

export const isExponent = (code: number): boolean => code === Char.LowerE || code === Char.UpperE;

/** RFC 8259, section 2. */
export const isSpace = (code: number): boolean =>
  code === Char.Space || code === Char.Newline || code === Char.Return || code === Char.Tab;

export const isSurrogate = (code: number): boolean => code >= 0xd800 && code < 0xe000;

export const isHighSurrogate = (code: number): boolean => (code & 0xfc00) === 0xd800;

export const isLowSurrogate = (code: number): boolean => (code & 0xfc00) === 0xdc00;

export const isLineBreak = (code: number): boolean => code === Char.Newline || code === Char.Return;

/** The value of a hexadecimal digit, or -1. */
export function hexValue(code: number): number {
  if (isDigit(code)) return code - Char.Zero;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/** RFC 8259, section 7: the letter after a backslash, and at the same index the character that it encodes. */
export const ESCAPE_LETTERS = '"\\bfnrt/';
export const ESCAPED_CHARS = '"\\\b\f\n\r\t/';
