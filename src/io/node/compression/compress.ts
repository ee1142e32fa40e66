// The formats that can be written.
import { type Compression, unsupported } from '../../compression.js';
import type { Steps } from '../../steps.js';
import type { Sink } from '../../types.js';
import { GZIP_LAST_BYTE_MARK, GZIP_TRAILER_BYTES, gzipMember, gzipSink } from './gzip.js';
import { isSupported } from './zlib.js';
import { ZSTD_LAST_BYTE_MARK, zstdFrames, zstdSink } from './zstd.js';

export interface Compressor {
  readonly format: Compression;
  /** Compresses what is written to `sink`. */
  sink(sink: Sink, isSync: boolean): Sink;
  /** Compresses a batch so that it can be appended to an archive. */
  batch(bytes: Uint8Array): Steps<Uint8Array>;
  /** A batch ends with these bytes, then the last byte of its text, and then `trailerBytes` more. */
  readonly lastByteMark: readonly number[];
  readonly trailerBytes: number;
}

/** @throws TypeError for a format that cannot be written. */
export function compressorFor(format: Compression, path: string | URL): Compressor {
  if (!isSupported(format)) {
    throw new TypeError(
      `Cannot write ${path}: it needs ${unsupported(format)}. Use .gz, or write plain text and compress that with ${format.name}.`,
    );
  }
  return format.name === 'gzip'
    ? { format, sink: gzipSink, batch: gzipMember, lastByteMark: GZIP_LAST_BYTE_MARK, trailerBytes: GZIP_TRAILER_BYTES }
    : { format, sink: zstdSink, batch: zstdFrames, lastByteMark: ZSTD_LAST_BYTE_MARK, trailerBytes: 0 };
}
