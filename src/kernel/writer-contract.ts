// The memory of the writing kernel. Both assembly/writer/ and the JavaScript import this.

export const enum WriterAddress {
  /** The output starts at 0, so that an index in it is an address. A little past its end may be overwritten. */
  OutputEnd = (1 << 19) - 64,
  /** UTF-16: a string on its way in, or the whole output on its way out. */
  Units = 1 << 19,
  /** The `memoryBase` of asconfig.json. */
  Tables = 3 << 19,
  End = Tables + (1 << 16),
}
