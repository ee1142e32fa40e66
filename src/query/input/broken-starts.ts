// After an invalid line, reading starts again on the next. If many lines in a row are cut off, as `{"id":1,"data":` is,
// each reads as the start of a document that contains all the others, and trying them one by one would take quadratic
// time. One scan of the first finds them all: a value that is still open at the error would fail there too.
import { CHUNK_BYTES } from '../../core/byte-buffer.js';
import { JSONDecodeError } from '../../core/errors.js';
import type { DecodeSettings } from '../../decode/options.js';
import { IGNORE } from '../../stream/scan/listener.js';
import { Scanner } from '../../stream/scan/scanner.js';
import { NO_BYTES, slices } from '../../stream/utf8.js';

const STOP = Symbol('stop');

/** Scans a document that is known to be invalid. */
export class BrokenStarts {
  /** How many bytes it has been given. */
  length = 0;
  private readonly scanner: Scanner;
  /** The offsets of the values that have begun, outermost first. */
  private readonly open: number[] = [];

  constructor(private readonly settings: DecodeSettings) {
    // At twice the limit, the outer half of the open values are too deep even as documents of their own.
    this.scanner = new Scanner({ ...settings, maxDepth: 2 * settings.maxDepth }, 'sequence');
    let offset = 0;
    this.scanner.listener = {
      ...IGNORE,
      begin: (at) => this.open.push(offset + at) > 0,
      end: () => {
        this.open.pop();
        if (this.open.length === 0) throw STOP;
      },
      endChunk(at) {
        offset += at;
      },
    };
  }

  /** Takes the next bytes. Returns the offsets at which no valid document starts, or undefined if it needs more. */
  take(bytes: Uint8Array, isLast: boolean): number[] | undefined {
    const { scanner, open } = this;
    this.length += bytes.length;
    try {
      for (const slice of slices(bytes, CHUNK_BYTES)) scanner.push(slice, false);
      if (!isLast) return undefined;
      scanner.push(NO_BYTES, true);
    } catch (error) {
      if (error !== STOP && !(error instanceof JSONDecodeError)) throw error;
      if (error !== STOP && error.code === 'max-depth') return open.slice(0, this.settings.maxDepth);
    }
    // The innermost may be a number that is valid by itself.
    return open.slice(0, scanner.nesting.depth);
  }
}
