// The constants that the formatter's module (assembly/formatter/) and its caller share. Both compilers read this file.

export const enum FormatterLimit {
  /** An object with more input than this is not buffered, so its members must already be in their final order. */
  SmallObject = 1 << 17,
  /** The bytes of indentation that are written out. Wider indentation is only marked. */
  Indentation = 64,
}

/**
 * The module's memory, which never grows. The first megabyte has the window, as in contract.ts, and the tables.
 * Each region is sized for the worst case of a small object and a window. Untouched pages cost nothing.
 */
export const enum FormatterAddress {
  /** The caller writes these two: the key separator, of up to 16 bytes, and the item separator with a newline and indentation after it. */
  KeySeparator = 1 << 20,
  ItemSeparator = KeySeparator + 64,
  /** The open objects that are held. */
  Objects = ItemSeparator + 192,
  /** Their members: see `MemberField`. */
  Members = Objects + 16 * FormatterLimit.SmallObject,
  /** A bit for each open container, which is set for an object. */
  Kinds = Members + 16 * FormatterLimit.SmallObject,
  Output = Kinds + (1 << 24),
  End = Output + 256 * FormatterLimit.SmallObject,
}

/** A member's record starts with its address in the output. */
export const enum MemberField {
  KeyLength = 4,
  Size = 16,
}

export const enum FormatterFlag {
  EnsureAscii = 1,
  RawNumbers = 2,
  /** A document that is a string is written as its text. */
  RawStrings = 4,
  Colour = 8,
  /** The caller is asked to reorder each object that may repeat a key, or else every object. */
  ReorderRepeats = 16,
  ReorderAll = 32,
  MarkRawStrings = 64,
  /** A float that a double cannot hold keeps its spelling. */
  PreserveDigits = 128,
}

/**
 * A placeholder for wide indentation. It never occurs in UTF-8. The depth follows it in seven-bit digits, lowest first.
 */
export const enum IndentMark {
  Byte = 0xff,
  Digits = 4,
}

/** For the filters, this is written before a raw string and after its newline. It never occurs in UTF-8. */
export const enum RawMark {
  Byte = 0xfe,
}

/** The colours of `python -m json.tool`, as the parameters of their escape sequences: `1`, `32`, `33` and `1;34`. */
export const enum Colour {
  Key = 0x31,
  String = 0x3233,
  Number = 0x3333,
  Keyword = 0x34333b31,
  Reset = 0x30,
}
