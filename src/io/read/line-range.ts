// The lines of a file that start within a range of bytes. Ranges that meet share no line and miss none, wherever they meet.
import { JSONDecodeError, JSONValidationError } from '../../core/errors.js';
import type { Rule } from '../../core/options.js';
import { type Place, START } from '../../core/place.js';
import { type Charset, DETECTION_BYTES, detectCharset, newlineOf } from '../../decode/charset/charsets.js';
import { Chunk } from '../../stream/chunk.js';
import { moveError } from '../../stream/diagnostics.js';
import { isFault } from '../../stream/utf8.js';
import { catCommand, compressionOf } from '../compression.js';
import type { Steps } from '../steps.js';
import type { Reader, Seekable } from '../types.js';
import { Input } from './input.js';
import { readAhead } from './read-ahead.js';
import { awaitSource } from './readers.js';
import { openSeekable } from './seekable.js';
import { type Midstream, Transcoder } from './transcoder.js';

export type ByteRange = readonly [start: number, end: number];

export const RANGE: Rule = [
  '[start, end] in bytes: whole numbers from 0, in order, of which end may be Infinity',
  (value) => {
    if (!Array.isArray(value) || value.length !== 2) return false;
    const [start, end] = value;
    return Number.isSafeInteger(start) && (Number.isInteger(end) || end === Infinity) && start >= 0 && end >= start;
  },
];

/** A multiple of every code unit. */
const SEARCH_BYTES = 1 << 16;

const unseekable = (): TypeError =>
  new TypeError(
    'Option range needs a source that can seek: a regular file, by its path or a FileHandle, a Blob, or bytes. A stream or a pipe cannot.',
  );

function indexOfUnit(bytes: Uint8Array, unit: Uint8Array): number {
  const lead = unit.findIndex((byte) => byte !== 0);
  for (let at = bytes.indexOf(unit[lead]); at >= 0; at = bytes.indexOf(unit[lead], at + 1)) {
    const start = at - lead;
    if (start % unit.length === 0 && unit.every((byte, i) => bytes[start + i] === byte)) return start;
  }
  return -1;
}

export class LineRange {
  /** Where the first line starts, and where the last one ends. */
  from = 0;
  to = 0;
  private origin: Place | undefined;

  /** @throws TypeError for a source that is compressed, or cannot seek. */
  static *open(source: unknown, range: ByteRange, encoding?: string, signal?: AbortSignal): Steps<LineRange> {
    const file = yield* openSeekable(yield* awaitSource(source, signal), signal);
    if (!file) throw unseekable();
    return yield* LineRange.of(file, range, encoding, signal);
  }

  /** The same for a file that is open. A failure closes it. */
  static *of(file: Seekable, range: ByteRange, encoding?: string, signal?: AbortSignal): Steps<LineRange> {
    try {
      const buffer = new Uint8Array(DETECTION_BYTES);
      const head = buffer.subarray(0, yield* file.read(buffer, 0));
      // Files under /proc claim to be empty.
      if (file.size === 0 && head.length > 0) throw unseekable();
      const format = compressionOf(head);
      if (format) {
        throw new TypeError(
          `Option range cannot seek in a file that is compressed with ${format.name}. Read it whole, or decompress it first with ${catCommand(format)}.`,
        );
      }
      const lines = new LineRange(file, ...detectCharset(head, encoding), signal);
      yield* lines.find(range);
      return lines;
    } catch (error) {
      yield* file.close();
      throw error;
    }
  }

  private constructor(
    private readonly file: Seekable,
    private readonly charset: Charset,
    private readonly markLength: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** What a `Transcoder` needs to start at `from`. */
  get start(): Midstream {
    return { charset: this.charset, offset: this.from };
  }

  /** Reads the lines. Closing it closes the file. */
  reader(): Reader {
    return this.readerOf(this.from, this.to, () => this.file.close());
  }

  /** Restates an error that counts from `from` for the whole file. */
  *relocate<Failure>(error: Failure): Steps<Failure> {
    if (error instanceof JSONDecodeError) return moveError(error, yield* this.place(), [], error.doc !== '') as Failure;
    if (!(error instanceof JSONValidationError)) return error;
    const linesBefore = (yield* this.place()).lineno - 1;
    const issues = error.issues.map((issue) => ({ ...issue, lineno: (issue.lineno ?? 1) + linesBefore }));
    return new JSONValidationError(issues, error.hasMore, error.hint) as Failure;
  }

  /** The place of `from`. That takes reading all that comes before it, so only an error asks. */
  *place(): Steps<Place> {
    if (this.origin) return this.origin;
    const { charset, markLength, signal } = this;
    const before = this.readerOf(markLength, this.from, function* () {});
    const input = new Input(before, false, { signal });
    const transcoder = new Transcoder({}, 'lines', { charset, offset: markLength });
    let place = START;
    try {
      for (let chunk = yield* input.read(); chunk; chunk = yield* input.read()) {
        for (const piece of transcoder.push(chunk)) {
          if (!isFault(piece)) place = new Chunk(piece, place).placeAt(piece.length);
        }
      }
    } finally {
      yield* input.close();
    }
    this.origin = place;
    return place;
  }

  private *find([start, end]: ByteRange): Steps {
    const { size } = this.file;
    const first = yield* this.lineStart(start, Math.min(end, size));
    // A byte-order mark belongs to the first line, and is no part of its text.
    this.from = Math.max(first, this.markLength);
    this.to = first < Math.min(end, size) ? yield* this.lineStart(end, size) : this.from;
  }

  /** The first offset from `offset` on at which a line starts, or `limit` if none does before that. */
  *lineStart(offset: number, limit: number): Steps<number> {
    if (offset === 0 || offset >= limit) return Math.min(offset, limit);
    const newline = newlineOf(this.charset);
    const unit = newline.length;
    const buffer = new Uint8Array(SEARCH_BYTES);
    for (let at = (Math.ceil(offset / unit) - 1) * unit; at < limit; ) {
      this.signal?.throwIfAborted();
      const count = yield* this.file.read(buffer, at);
      const found = indexOfUnit(buffer.subarray(0, count), newline);
      if (found >= 0) return Math.min(at + found + unit, limit);
      if (count < unit) break;
      at += count - (count % unit);
    }
    return limit;
  }

  private readerOf(from: number, to: number, close: () => Steps): Reader {
    const { file } = this;
    let at = from;
    function* read(buffer: Uint8Array): Steps<number> {
      const count = at < to ? yield* file.read(buffer.subarray(0, to - at), at) : 0;
      at += count;
      return count;
    }
    return readAhead({ read, close }, to - from);
  }
}
