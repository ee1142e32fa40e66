// A large file is read in ranges of whole lines. This is what the main thread and the workers share.
import type { Place } from '../../core/place.js';
import type { Charset } from '../../decode/charset/charsets.js';
import type { Pieces } from '../../io/pieces.js';
import { Transcoder } from '../../io/read/transcoder.js';
import type { Steps } from '../../io/steps.js';
import { READ_BYTES, type Seekable } from '../../io/types.js';
import type { Tally } from '../tally.js';

export const RANGE_BYTES = 2 ** 22;
/** The room for the output of one range. Pages that are never touched cost nothing. */
export const OUTPUT_BYTES = 2.5 * RANGE_BYTES;

/** The last range ends at `Infinity`, since a writer may still be adding to the file. */
export interface Bounds {
  readonly from: number;
  readonly to: number;
}

export interface Task extends Bounds {
  readonly output: SharedArrayBuffer;
}

/** The answer to a task. It is null unless the range held only whole documents, gave no error and fitted the room. */
export type Outcome = {
  readonly length: number;
  readonly tally: Tally;
  /** The place of the range's end, counted from its start. */
  readonly end: Place;
} | null;

/** Reads ranges into one buffer, which stays in the processor's cache. */
export class RangeReader {
  /** The offset of the next read. */
  at = 0;
  /** Whether a read has met the end of the file. */
  isAtEnd = false;
  private to = 0;
  private transcoder: Transcoder | undefined;
  private readonly buffer = new Uint8Array(READ_BYTES);

  constructor(
    private readonly file: Seekable,
    private readonly charset: Charset,
  ) {}

  start({ from, to }: Bounds): void {
    this.at = from;
    this.to = to;
    this.transcoder = new Transcoder({}, 'lines', { charset: this.charset, offset: from });
  }

  /** The pieces of the next chunk of the range, or undefined at its end. */
  *read(): Steps<Pieces | undefined> {
    const { buffer, transcoder, at, to } = this;
    if (!transcoder) return undefined;
    const count = at < to ? yield* this.file.read(buffer.subarray(0, Math.min(buffer.length, to - at)), at) : 0;
    this.at += count;
    if (count > 0) return transcoder.push(buffer.subarray(0, count));
    this.transcoder = undefined;
    this.isAtEnd = at < to;
    return [...transcoder.push(undefined), ...(this.isAtEnd ? [undefined] : [])];
  }
}
