import { platform } from '#platform';
import { utf8Length } from '../../core/strings.js';
import { asBytes, typeName } from '../../core/values.js';
import { type Steps, signalCheck } from '../steps.js';
import { isBunFile, isPath } from '../type-guards.js';
import type { Reader, TransferOptions } from '../types.js';
import { awaitSource, openReader } from './readers.js';

interface DecompressOptions {
  /** Looks for gzip in any source. Otherwise only a file is decompressed: a stream may be untrusted input. */
  always?: boolean;
  /** For a caller that cannot wait: the most that is decompressed, which is then done in one go. */
  maxBytes?: number;
}

/** An open source that gives only strings or only bytes, and sees to `signal` and `onProgress`. */
export class Input {
  /** The size of the whole source in bytes, where it is known. */
  readonly size: number | undefined;
  /** The bytes read so far, after decompressing. */
  bytes = 0;
  private readonly checkSignal: () => Steps;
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
    if (!decompress.always && !isPath(source) && !isBunFile(source)) return input;
    try {
      return new Input(yield* platform.gunzipIfGzip(reader, decompress.maxBytes), isSync, options);
    } catch (error) {
      yield* input.close();
      throw error;
    }
  }

  private constructor(
    private readonly reader: Reader,
    isSync: boolean,
    private readonly options: TransferOptions,
  ) {
    this.checkSignal = signalCheck(options.signal, isSync);
    this.size = reader.size;
  }

  /** The next chunk, which is valid until the next call, or undefined at the end. */
  *read(): Steps<string | Uint8Array | undefined> {
    yield* this.checkSignal();
    let chunk: string | Uint8Array | undefined = '';
    while (chunk.length === 0) {
      const value = yield* this.reader.read();
      yield* this.checkSignal();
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
