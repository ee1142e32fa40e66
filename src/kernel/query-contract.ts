// What the query module (assembly/query/) and its caller agree on. Both compilers read this file.

export const enum QueryLimit {
  /** The most bytes that it reads at a time. With two sentinels, that fits before the tables of contract.ts. */
  Window = 3 << 17,
  /** It declines an object in which it would have to remember more keys to find a repeat. */
  Keys = 256,
  Captures = 1 << 10,
}

/** The module's memory, which never grows. The first megabyte is as in contract.ts. */
export const enum QueryAddress {
  /** The caller writes these two. */
  Routes = 1 << 20,
  Program = Routes + (1 << 16),
  /** The verdicts that the program has yet to combine. */
  Verdicts = Program + (1 << 16),
  /** The open containers that have a route, and the keys that they have had. */
  Frames = Verdicts + (1 << 12),
  Keys = Frames + (1 << 17),
  /** A key with escapes, in UTF-16. */
  Key = Keys + QueryLimit.Window,
  /** A row for each match: the start and end of each capture, or -1 twice, and then its `Verdict`. */
  Rows = Key + 2 * QueryLimit.Window + 64,
  End = Rows + (1 << 22),
}

/** What may follow a document. */
export const enum Spacing {
  /** Anything: it counts as soon as it ends. */
  Any,
  /** The same, but it counts only once the documents after it on its last line are valid too. */
  WholeLines,
  /** JSON Lines: it fills exactly one line. */
  OwnLine,
}

export const enum MatchFlag {
  /** Without this, every verdict is `Unknown`. */
  Filter = 1,
  /** Without this, each value of a repeated key matches. */
  DeclineRepeats = 2,
}

/** The order makes `&&` the minimum and `||` the maximum. The caller decides what is unknown. */
export const enum Verdict {
  False,
  Unknown,
  True,
}

/** A filter is a program for a stack machine. An instruction has one of these, a capture, an `Order` and a literal. */
export const enum Test {
  End,
  Unknown,
  Exists,
  /** The literal is the address and the length of UTF-8 text: a string without its quotes, or a keyword. */
  String,
  Keyword,
  /** The literal is a double. */
  Number,
  Not,
  And,
  Or,
}

export const enum Instruction {
  Capture = 4,
  Orders = 8,
  Literal = 16,
  Size = 24,
}

/** How a value stands to a literal. A comparison is the set of these for which it holds. */
export const enum Order {
  Less = 1,
  Equal = 2,
  Greater = 4,
  Unordered = 8,
}
