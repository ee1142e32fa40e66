import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { isHighSurrogate } from '../../core/chars.js';
import { givenOptions } from '../../core/options.js';
import type { Path } from '../../core/paths.js';
import { outputOf } from '../../core/standard-schema.js';
import { utf8Encoder } from '../../core/strings.js';
import { encoderFor } from '../../encode/dumps.js';
import { JSONEncoder } from '../../encode/encoder.js';
import { type EncodeOptions, type EncodeSettings, encodeSettings } from '../../encode/options.js';
import { type Steps, wait, waitUnlessAborted } from '../steps.js';
import { TimeSlice } from '../time-slice.js';
import type { Sink, TransferOptions } from '../types.js';
import type { Feed } from './lazy-values.js';
import { StreamWriter } from './stream-writer.js';

/** A subclass's own way to make the text, if it has one. */
function overrideOf(encoder: JSONEncoder | undefined): ((value: unknown) => Iterable<string>) | undefined {
  if (!encoder) return undefined;
  if (encoder.encode !== JSONEncoder.prototype.encode) return (value) => [encoder.encode(value)];
  const isCustom = encoder.iterencode !== JSONEncoder.prototype.iterencode || encoder.schema;
  return isCustom ? (value) => encoder.iterencode(value) : undefined;
}

/** Whether a promise settles before the next timer. */
function settlesAtOnce(promise: PromiseLike<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, 1, false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settled, settled);
  });
}

/** For a `Coder`: turns a value into what is written. */
export type Pack = (value: unknown) => unknown;

type ExportOptions = EncodeOptions & TransferOptions & { end?: string };
type Writable = Pick<Sink, 'write'>;

/** Encodes values into a sink, one chunk at a time. */
export class Exporter {
  readonly output = new ByteBuffer();
  readonly settings: EncodeSettings;
  readonly timeSlice: TimeSlice;
  /** After an abort, settles once the iterators that were not busy have cleaned up. */
  released: Promise<unknown> | undefined;
  private readonly override: ((value: unknown) => Iterable<string>) | undefined;
  private written = 0;

  constructor(
    private readonly options: ExportOptions,
    private readonly isSync: boolean,
    private readonly pack: Pack = (value) => value,
  ) {
    const encoder = encoderFor(givenOptions(options, 'signal', 'onProgress', 'append', 'end'));
    this.settings = encodeSettings(encoder ?? options);
    this.override = overrideOf(encoder);
    this.timeSlice = new TimeSlice(options.signal, isSync);
  }

  /** What is to be written for a value: the schema's output, if there is a schema. */
  *prepare(value: unknown): Steps<unknown> {
    const { schema, signal } = this.options;
    return this.pack(schema ? outputOf(yield* waitUnlessAborted(schema['~standard'].validate(value), signal)) : value);
  }

  /** Writes all of a prepared value, and then the option `end`. */
  *writeDocument(value: unknown, sink: Writable): Steps {
    yield* this.write(value, sink);
    if (this.options.end) this.output.append(utf8Encoder.encode(this.options.end));
    yield* this.flush(sink);
  }

  /** Encodes a value. Its last bytes stay in `output`. */
  *write(value: unknown, sink: Writable, root?: Path): Steps {
    if (this.override) return yield* this.writeChunks(this.override(value), sink);
    const writer = new StreamWriter(value, this.settings, this.output, root);
    writer.timeSlice = this.timeSlice;
    try {
      while (!writer.run(CHUNK_BYTES)) yield* writer.waiting ? this.await(writer.waiting, sink) : this.flush(sink);
    } catch (error) {
      const feeds = writer.feeds.reverse();
      for (const feed of feeds) yield* this.release(feed, feed === feeds[0] && writer.waiting !== undefined);
      throw error;
    }
  }

  private *writeChunks(chunks: Iterable<string>, sink: Writable): Steps {
    let text = '';
    for (const chunk of chunks) {
      text += chunk;
      // A chunk may end in the middle of a surrogate pair.
      if (isHighSurrogate(text.charCodeAt(text.length - 1))) continue;
      this.output.append(utf8Encoder.encode(text));
      text = '';
      if (this.output.length >= CHUNK_BYTES) yield* this.flush(sink);
    }
    this.output.append(utf8Encoder.encode(text));
  }

  /** Waits for an iterator's next value. If that is slow, the buffered output is flushed meanwhile. */
  *await<Value>(next: PromiseLike<Value>, sink: Writable): Steps<Value> {
    if (!this.isSync && this.output.length > 0 && !(yield* wait(settlesAtOnce(next)))) yield* this.flush(sink);
    return yield* waitUnlessAborted(next, this.options.signal);
  }

  /** After an abort the iterator may still be busy, so its clean-up is not waited for. */
  *release(feed: Feed, isBusy = true): Steps {
    const released = feed.release();
    if (!isBusy) this.released = Promise.all([this.released, released]);
    if (!this.isSync && !this.options.signal?.aborted) yield* wait(released);
  }

  *flush(sink: Writable): Steps {
    const bytes = this.output.takeBytes();
    yield* this.timeSlice.checkpoint();
    if (bytes.length === 0) return;
    yield* sink.write(bytes);
    this.written += bytes.length;
    this.options.onProgress?.(this.written, undefined);
    yield* this.timeSlice.checkpoint();
  }
}
