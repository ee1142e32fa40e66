// The memory of the writing kernel, and the format of its tape. Both assembly/writer/ and the JavaScript import this.

export const enum WriterLimit {
  /** The most bytes in a separator, or in one level of indentation. */
  Separator = 16,
  /** How many levels of indentation are precomputed. */
  Depth = 32,
  /** The room for a cached key: a byte for its length, and then its text in quotes. */
  KeyBytes = 80,
}

export const enum WriterAddress {
  /** The output starts at 0, so that an index in it is an address. A little past its end may be overwritten. */
  OutputEnd = (1 << 20) - 64,
  /** UTF-16: the concatenated text of the tape's entries, or the whole output before it is converted to a string. */
  Units = 1 << 20,
  Tape = 3 << 20,
  /** A double for each entry of the tape. */
  Numbers = Tape + (1 << 12),
  KeySeparator = Tape + (1 << 14),
  /** The item separator, and with `indent` a newline and `WriterLimit.Depth` levels. */
  Gap = KeySeparator + 64,
  Keys = Tape + (1 << 15),
  /** The `memoryBase` of asconfig.json. */
  Tables = Tape + (1 << 18),
  End = Tables + (1 << 16),
}

/** The kinds of entry on the tape. An entry is a word: its kind, its `Prefix`, and the length of its text. */
export const enum Entry {
  String,
  /** A safe integer is written as one, and any other number as a float. */
  Number,
  Float,
  Null,
  True,
  False,
  OpenArray,
  OpenObject,
  CloseArray,
  CloseObject,
  /** A string and the key separator. */
  Key,
  /** Text without quotes: the digits of a number, or a slice of a long string. */
  Unquoted,
}

/** Where the parts of an entry start, in bits. */
export const enum Shift {
  Prefix = 4,
  Length = 16,
}

/** What is written before an entry. */
export const enum Prefix {
  None = 0,
  /** The item separator unless this is a first member, and the indentation. */
  Gap = 1 << Shift.Prefix,
  /** The gap and the first cached key. Each further key is `Gap` more. */
  FirstKey = 2 << Shift.Prefix,
}
