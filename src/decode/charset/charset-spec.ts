/** How to read an encoding: by `table`, or else by the runtime's decoder for `name`. */
export interface CharsetSpec {
  readonly name: string;
  /** The characters of the last bytes, up to 0xFF. Those before stand for themselves; U+FFFD is none. */
  readonly table?: string;
  /** Corrects the runtime's text. Throws where the runtime has let through bytes that stand for nothing. */
  readonly correct?: (text: string) => string;
}
