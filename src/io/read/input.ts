import { utf8Length } from '../../core/strings.js';
import { asBytes, typeName } from '../../core/values.js';
import type { Steps } from '../steps.js';
import { TimeSlice } from '../time-slice.js';
import { isBunFile, isPath } from '../type-guards.js';
import type { Reader, TransferOptions } from '../types.js';
import { type DecompressOptions, decompressed } from './detect-compression.js';
import { awaitSource, openReader } from './readers.js';

/** An open source that gives only strings or only bytes, and sees to `signal` and `onProgress`. */
export class Input {
  /** The size of the whole source in bytes, where it is known. */
  readonly size: number | undefined;
  /** The bytes read so far, after decompressing. */
  bytes = 0;
  readonly timeSlice: TimeSlice;
  private isText: boolean | undefined;

  static *open(
    given: unknown,
    isSync: boolean,
    options: TransferOptions,
    decompress: DecompressOptions = {},
  ): Steps<Input> {
    const source = yield* awaitSource(given, options.signal);
    // A source that is already aborted is still opened, so that closing releases it.
    const reader = yield* openReader(source, isSync, options.signal);
    const input = new Input(reader, isSync, options);
    const path = isBunFile(source) ? source.name : isPath(source) ? source : undefined;
    try {
      return new Input(yield* decompressed(reader, path, decompress, input.timeSlice), isSync, options);
    } catch (error) {
      yield* input.close();
      throw error;
    }
  }

  constructor(
    private readonly reader: Reader,
    isSync: boolean,
    private readonly options: TransferOptions,
  ) {
    this.timeSlice = new TimeSlice(options.signal, isSync);
    this.size = reader.size;
  }

  /** The next chunk, which is valid until the next call, or undefined at the end. See `Reader` for `target`. */
  *read(target?: Uint8Array): Steps<string | Uint8Array | undefined> {
    yield* this.timeSlice.checkpoint();
    let chunk: string | Uint8Array | undefined = '';
    while (chunk.length === 0) {
      const value = yield* this.reader.read(target);
      yield* this.timeSlice.checkpoint();
      if (value === undefined) return undefined;
      chunk = typeof value === 'string' ? value : asBytes(value);
      if (chunk === undefined) throw new TypeError(`A source must give strings or bytes, not ${typeName(value)}`);
    }
    this.isText ??= typeof chunk === 'string';
    if (this.isText !== (typeof chunk === 'string')) throw new TypeError('A source must not mix strings and bytes');
    this.bytes += typeof chunk === 'string' ? utf8Length(chunk) : chunk.length;
    this.options.onProgress?.(...(this.reader.progress?.() ?? [this.bytes, this.size]));
    return chunk;
  }

  /** The result, or the error that stopped the reading, matters more than a failure to clean up. */
  *close(): Steps {
    try {
      yield* this.reader.close();
    } catch {}
  }
}
