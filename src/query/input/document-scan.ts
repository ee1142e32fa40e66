import { CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import type { Listener } from '../../stream/scan/listener.js';
import type { Scanner } from '../../stream/scan/scanner.js';
import { NO_BYTES, slices } from '../../stream/utf8.js';
import type { Matches } from '../match.js';
import type { Scan } from '../selection.js';

/** Thrown through the scanner, which has no other way to stop. */
const STOP = Symbol('stop');

/** A scan that only checks. */
export const checkingScan = (scanner: Scanner): Scan => ({
  scanner,
  push(bytes, isLast) {
    scanner.push(bytes, isLast);
    return [];
  },
});

/** Runs a scan over one document of many, and stops it at the end of that. */
export class DocumentScan {
  readonly scanner: Scanner;
  /** How many bytes it has been given. */
  length = 0;
  private end = -1;

  /**
   * `mayEndAt` is asked at the end of each document, with its offset in all the bytes given. Without it, the scan is
   * of one line.
   */
  constructor(
    private readonly scan: Scan,
    private readonly mayEndAt: ((offset: number) => boolean) | undefined,
  ) {
    this.scanner = scan.scanner;
    if (mayEndAt) this.scanner.listener = this.stopping(this.scanner.listener, mayEndAt);
  }

  /** Takes the next bytes. Returns the offset of the end in all the bytes given, or -1 if that is yet to come. */
  *take(bytes: Uint8Array, isLast: boolean): Generator<Matches, number> {
    const { push } = this.scan;
    const lineLength = this.mayEndAt ? 0 : bytes.indexOf(Char.Newline) + 1;
    try {
      for (const slice of slices(lineLength > 0 ? bytes.subarray(0, lineLength) : bytes, CHUNK_BYTES)) {
        this.length += slice.length;
        yield* push(slice, false);
      }
      if (lineLength > 0) return this.length;
      if (isLast) yield* push(NO_BYTES, true);
      return isLast ? this.length : -1;
    } catch (error) {
      if (error === STOP) return this.end;
      throw error;
    }
  }

  private stopping(inner: Listener, mayEndAt: (offset: number) => boolean): Listener {
    const { scanner } = this;
    return {
      begin: inner.begin.bind(inner),
      fastMembers: inner.fastMembers?.bind(inner),
      beginKey: inner.beginKey.bind(inner),
      text: inner.text.bind(inner),
      endChunk: inner.endChunk.bind(inner),
      end: (at) => {
        inner.end(at);
        if (scanner.nesting.depth > 0) return;
        this.end = this.length - scanner.chunk.bytes.length + at;
        if (mayEndAt(this.end)) throw STOP;
      },
    };
  }
}
