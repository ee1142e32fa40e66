// A large file is read in ranges of whole lines. This is what the main thread and the workers share.
import { closeSync, openSync, readSync } from 'node:fs';
import type { Request, Tally } from '../../cli/query/request.js';
import type { Place } from '../../core/place.js';
import { LineRange } from '../../io/read/line-range.js';
import { Transcoder } from '../../io/read/transcoder.js';
import type { Steps } from '../../io/steps.js';
import { TimeSlice } from '../../io/time-slice.js';
import { READ_BYTES } from '../../io/types.js';
import type { DocumentReader } from '../input/document-reader.js';
import type { Column } from '../output/columns.js';

const RANGE_BYTES = 2 ** 22;
/** The workers are started once the main thread has read the first range, so that one is short. */
const FIRST_BYTES = 2 ** 16;
/** The room for the output of one range. Pages that are never touched cost nothing. */
export const OUTPUT_BYTES = 2.5 * RANGE_BYTES;

/** What a worker is started with. */
export interface Assignment {
  readonly file: string;
  readonly request: Request;
  readonly columns: readonly Column[];
}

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

/** Every thread is busy, so it reads by blocking calls, into one buffer that stays in the processor's cache. */
export class RangedFile {
  private readonly buffer = new Uint8Array(READ_BYTES);
  private readonly fd: number;
  /** Where the next range starts. */
  private at: number;

  static *open(path: string, { decode }: Request): Steps<RangedFile> {
    return new RangedFile(path, yield* LineRange.open(path, [0, Infinity], decode.encoding));
  }

  private constructor(
    private readonly path: string,
    private readonly lines: LineRange,
  ) {
    this.fd = openSync(path, 'r');
    this.at = lines.from;
  }

  get size(): number {
    return this.lines.to;
  }

  /** Cuts off the next range, if there is one. */
  *next(): Steps<Bounds | undefined> {
    const { at: from, lines } = this;
    if (from === lines.to) return undefined;
    this.at = yield* lines.lineStart(from + (from === lines.from ? FIRST_BYTES : RANGE_BYTES), lines.to);
    return { from, to: this.at };
  }

  *read({ from, to }: Bounds, reader: DocumentReader, signal?: AbortSignal): Steps {
    const { buffer } = this;
    const timeSlice = new TimeSlice(signal, !signal);
    const transcoder = new Transcoder({}, 'lines', { ...this.lines.start, offset: from });
    for (let at = from; at < to && !reader.isDone; ) {
      yield* timeSlice.checkpoint();
      const count = readSync(this.fd, buffer, 0, Math.min(buffer.length, to - at), at);
      if (count === 0) throw new Error(`'${this.path}' shrank while it was being read`);
      at += count;
      yield* reader.pushAll(transcoder.push(buffer.subarray(0, count)));
    }
    yield* reader.pushAll(transcoder.push(undefined));
  }

  *close(): Steps {
    closeSync(this.fd);
    yield* this.lines.reader().close();
  }
}
