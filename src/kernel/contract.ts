// The constants that the kernel and its callers share. Both compilers read this file, so it contains only enums.

export const enum Limit {
  /** The most bytes, or UTF-16 units, that the kernel reads at a time. */
  Window = 1 << 17,
  /** It declines deeper nesting. */
  Depth = 1 << 12,
  Shapes = 1 << 14,
  /** The keys of one shape. From this many on, V8 keeps an object as a hash table. */
  Keys = 1 << 7,
  /** From this length on, V8 makes a slice a view that keeps its parent alive. So only shorter strings are pooled. */
  PooledLength = 13,
}

/**
 * The layout of the kernel's memory, which never grows. Each region is sized for the worst case of two windows, plus
 * the overrun of a last vector store. Pages that are never touched cost nothing.
 */
export const enum Address {
  /** The window, with a zero byte after it, which ends every loop. */
  Input = 0,
  /** For a string, the window in UTF-16. `Input` then has one byte for each unit. */
  Units = Input + Limit.Window + 64,
  Tables = Units + 2 * Limit.Window + 64,
  /** For each open container, the bracket that closes it. */
  Closers = Tables + (1 << 13),
  Levels = Closers + Limit.Depth,
  Tape = Levels + 16 * Limit.Depth + 64,
  /** Eight bytes for each operand, in the order of the tape. */
  Operands = Tape + 24 * Limit.Window,
  Latin1Pool = Operands + 16 * Limit.Window,
  Utf16Pool = Latin1Pool + 2 * Limit.Window + 64,
  /** Strings that had to be decoded, and are too long for a pool. */
  Texts = Utf16Pool + 4 * Limit.Window + 64,
  /** Three words for each shape: its parent, and the address and length of its last key in UTF-16. */
  ShapeIndex = Texts + 6 * Limit.Window + 64,
  ShapeBuckets = ShapeIndex + 12 * Limit.Shapes,
  ShapeNodes = ShapeBuckets + 4 * Limit.Shapes,
  /** See assembly/routes.ts and assembly/reader/matches.ts. */
  Routes = ShapeNodes + 128 * Limit.Shapes,
  Matches = Routes + (1 << 16),
  /** See assembly/reader/quoted.ts. The first byte of each is for the opening bracket. */
  QuotedAscii = Matches + 16 * Limit.Window,
  QuotedUtf8 = QuotedAscii + 3 * Limit.Window,
  End = QuotedUtf8 + 3 * Limit.Window,
}

export const enum Encoding {
  /** Bytes from outside, which have to be validated. */
  Utf8,
  /** UTF-8 that is known to be well formed, but for lone surrogates. */
  Trusted,
  Utf16,
}

export const enum Flag {
  /** Accept `NaN` and the infinities. */
  Constants = 1,
  // Each of the next five asks for the `Conversion` of the same name.
  IntegerText = 2,
  FloatText = 4,
  ConstantText = 8,
  WholeFloat = 16,
  Array = 32,
  /** Read `-0` as negative zero. */
  SignedZero = 64,
}

/**
 * The tape is a program for a stack machine: members come before their container. Each word has one of these
 * in its low `OpField.Bits` bits, and a number `n` in the rest.
 */
export const enum Op {
  /** Push the next operand: a double that is a 32-bit integer, or any double. */
  Integer,
  Double,
  /** Push the next operand as a 64-bit integer, which is signed if `n` is 1. */
  Int64,
  /** Push null, false or true, for an `n` of 0, 1 or 2. */
  Keyword,
  /** Push the next `n` characters of a pool. */
  PooledLatin1,
  PooledUtf16,
  /** Push the `n` bytes of text whose address is the next operand. */
  Latin1,
  Utf16,
  /** Push the last key of the shape `n`. */
  Key,
  /** Push an array of the next `n` operands. */
  Integers,
  Doubles,
  /** Replace the top `n` values with an array of them. */
  Array,
  /** Replace the top `n` strings, or arrays, with the one that they are the parts of. */
  Join,
  /** Replace a value for each key of the shape `n` with an object. */
  Object,
  /** The same, where more members follow those, each as a key and a value. The next operand counts them. */
  LooseObject,
  /** Replace the top value, by the `Conversion` `n`. */
  Convert,
  /** Push the next of the quoted strings: those of ASCII for an `n` of 0, and the others for 1. */
  Quoted,
}

export const enum OpField {
  Bits = 5,
  Mask = 31,
}

export const enum Conversion {
  /** The text of an integer that 64 bits cannot hold. */
  LongInteger,
  IntegerText,
  FloatText,
  ConstantText,
  /** A float whose value is a safe integer. */
  WholeFloat,
  Array,
}

/**
 * The token list takes the place of the tape. It has two words for each token: its start, with one of these in the
 * low `EntryField.Bits` bits, and its end.
 */
export const enum Entry {
  Key,
  String,
  Integer,
  Float,
  Keyword,
  Open,
  Close,
}

export const enum EntryField {
  Bits = 4,
  Mask = 15,
}
