// What the compressed formats share: `node:zlib`, a way to drive its streams, and the errors of bad input.
import type { Transform } from 'node:stream';
import type { Zlib, ZlibOptions } from 'node:zlib';
import type { JSONDecodeError } from '../../../core/errors.js';
import { inputError, tooManyBytes } from '../../../decode/faults.js';
import { Hint } from '../../../decode/hints.js';
import type { Compression } from '../../compression.js';
import { ignore } from '../../steps.js';

export type ZlibStream = Transform & Zlib;

type ZstdOptions = ZlibOptions & { params: Record<number, number> };

/** The types of Node 20 lack these. */
interface Zstd {
  createZstdCompress(options: ZstdOptions): ZlibStream;
  createZstdDecompress(options: ZstdOptions): ZlibStream;
  zstdCompressSync(bytes: Uint8Array, options: ZstdOptions): Uint8Array;
  zstdDecompressSync(bytes: Uint8Array, options: ZstdOptions): Uint8Array;
  constants: Record<'ZSTD_c_checksumFlag' | 'ZSTD_d_windowLogMax', number>;
}

/** Loaded only when it is needed, since it would slow the start of every program. */
export const zlib = () => process.getBuiltinModule('node:zlib') as typeof import('node:zlib') & Zstd;

export const isSupported = ({ name }: Compression): boolean =>
  name === 'gzip' || (name === 'zstd' && typeof zlib().createZstdDecompress === 'function');

/**
 * Writes bytes to a stream, or ends it, and yields all the resulting output. While a chunk is consumed, zlib produces
 * the next in the thread pool.
 */
export async function* transform(stream: ZlibStream, bytes: Uint8Array | undefined): AsyncGenerator<Uint8Array> {
  let wake = ignore;
  let isDone = false;
  let failure: unknown;
  const onReadable = (): void => wake();
  const onDone = (error?: unknown): void => {
    isDone = true;
    failure ??= error;
    wake();
  };
  stream.on('readable', onReadable).on('end', onDone).on('error', onDone);
  if (bytes) stream.write(bytes, onDone);
  else stream.end();
  for (;;) {
    const chunk: Uint8Array | null = stream.read();
    if (chunk) yield chunk;
    else if (isDone) break;
    else
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
  }
  if (failure) throw failure;
  stream.off('readable', onReadable).off('end', onDone).off('error', onDone);
}

/** The most text that a small member may have, to be decompressed in one blocking call. */
export const SMALL_OUTPUT_BYTES = 1 << 22;

/** For `maxOutputLength`: enough to detect that `maxBytes` is exceeded. */
export const outputLimit = (maxBytes: number): number =>
  Math.min(maxBytes + 1, process.getBuiltinModule('node:buffer').constants.MAX_LENGTH);

export const truncated = (format: string): JSONDecodeError =>
  inputError([`The ${format} data ends too early`, 'truncated'], Hint.CutOff);

export const damaged = (format: string, reason: string): JSONDecodeError =>
  inputError(
    [`The ${format} data is damaged (${reason})`, 'encoding'],
    // A frame need not name its dictionary, and then cannot be told from a damaged one.
    `Check that it was written or downloaded unchanged${format === 'zstd' ? ', and made without a dictionary' : ''}.`,
  );

/** Converts an error of zlib. Any other, such as one of the source, stays as it is. */
export function decodeError(format: string, error: unknown, maxBytes = Infinity): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === 'ERR_BUFFER_TOO_LARGE') return inputError(tooManyBytes(maxBytes));
  if (code === 'Z_BUF_ERROR') return truncated(format);
  return /^(Z|ZSTD)_/.test(`${code}`) ? damaged(format, (error as Error).message) : error;
}
