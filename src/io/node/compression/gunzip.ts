// Reads gzip (RFC 1952), of any number of members. A cut or damaged archive is a JSONDecodeError.
import type { Gunzip } from 'node:zlib';
import { ByteBuffer } from '../../../core/byte-buffer.js';
import type { JSONDecodeError } from '../../../core/errors.js';
import { asBytes } from '../../../core/values.js';
import { inputError, tooManyBytes } from '../../../decode/faults.js';
import { Hint } from '../../../decode/hints.js';
import { NO_BYTES } from '../../../stream/utf8.js';
import type { Steps } from '../../steps.js';
import { READ_BYTES, type Reader } from '../../types.js';
import { hasCode } from '../file-system.js';
import { zlib } from './gzip.js';

const damaged = (reason: string): JSONDecodeError =>
  inputError(
    [`The gzip data is damaged (${reason})`, 'encoding'],
    'Check that it was written or downloaded unchanged.',
  );

const errorFor = (error: unknown): JSONDecodeError =>
  hasCode(error, 'Z_BUF_ERROR')
    ? inputError(['The gzip data ends too early', 'truncated'], Hint.CutOff)
    : damaged((error as Error).message);

/** zlib stops at a zero byte after a member, taking it for padding, and would drop whatever follows. */
function checkPadding(rest: Uint8Array): void {
  if (rest.some((byte) => byte !== 0)) throw damaged('data follows its end');
}

/** Decompresses a reader of bytes, only as fast as it is read. zlib works on the next chunk meanwhile, on another thread. */
export const gunzipReader = (gzipped: Reader): GunzipReader => new GunzipReader(gzipped);

class GunzipReader implements Reader {
  /** Whether zeros follow the last member. */
  isPadded = false;
  private readonly stream: Gunzip = zlib().createGunzip({ chunkSize: READ_BYTES });
  /** The gzipped bytes that zlib was last given, and the count of all. */
  private last: Uint8Array = NO_BYTES;
  private count = 0;
  private isBusy = false;
  private isOver = false;
  private failure: JSONDecodeError | undefined;
  private wake = (): void => {};

  constructor(private readonly gzipped: Reader) {
    this.stream.on('readable', () => this.wake());
    this.stream.on('error', (error) => {
      this.failure ??= errorFor(error);
      this.wake();
    });
    this.stream.on('end', () => {
      this.isOver = true;
      this.wake();
    });
  }

  *read(): Steps<Uint8Array | undefined> {
    for (;;) {
      const chunk: Uint8Array | null = this.stream.read();
      if (chunk) return chunk;
      if (this.failure) throw this.failure;
      if (this.isOver) return yield* this.readPadding();
      // Bytes that zlib has left unused mean that its end is near.
      if (this.isBusy || this.count > this.stream.bytesWritten) yield this.nextEvent();
      else yield* this.feed();
    }
  }

  progress(): [number, number | undefined] {
    return [this.count, this.gzipped.size];
  }

  close(): Steps {
    this.stream.destroy();
    return this.gzipped.close();
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  private *feed(): Steps {
    const bytes = asBytes(yield* this.gzipped.read());
    this.isBusy = true;
    if (!bytes) return void this.stream.end();
    this.last = bytes;
    this.count += bytes.length;
    this.stream.write(bytes, () => {
      this.isBusy = false;
      this.wake();
    });
  }

  private *readPadding(): Steps<undefined> {
    const unused = this.count - this.stream.bytesWritten;
    this.isPadded = unused > 0;
    let rest = this.isPadded ? this.last.subarray(-unused) : undefined;
    for (; rest; rest = asBytes(yield* this.gzipped.read())) checkPadding(rest);
    return undefined;
  }
}

/** `isWhole` is false for the start of an archive, which is decompressed only to see whether it is too large. */
function gunzipAtOnce(bytes: Uint8Array, maxBytes: number, isWhole: boolean): Uint8Array {
  const { constants, gunzipSync } = zlib();
  let result: { buffer: Uint8Array; engine: Gunzip };
  try {
    result = gunzipSync(bytes, {
      info: true,
      chunkSize: READ_BYTES,
      maxOutputLength: Math.min(maxBytes + 1, process.getBuiltinModule('node:buffer').constants.MAX_LENGTH),
      finishFlush: isWhole ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    }) as never;
  } catch (error) {
    throw hasCode(error, 'ERR_BUFFER_TOO_LARGE') ? inputError(tooManyBytes(maxBytes)) : errorFor(error);
  }
  checkPadding(bytes.subarray(result.engine.bytesWritten));
  return result.buffer;
}

/** Node can decompress without waiting only all at once. */
export function blockingGunzipReader(gzipped: Reader, maxBytes: number): Reader {
  const held = new ByteBuffer();
  let isOver = false;
  return {
    *read() {
      if (isOver) return undefined;
      isOver = true;
      let nextCheck = maxBytes;
      for (let chunk = yield* gzipped.read(); chunk; chunk = yield* gzipped.read()) {
        held.append(chunk as Uint8Array);
        if (held.length <= nextCheck) continue;
        gunzipAtOnce(held.bytes.subarray(0, held.length), maxBytes, false);
        nextCheck = 2 * held.length;
      }
      return gunzipAtOnce(held.bytes.subarray(0, held.length), maxBytes, true);
    },
    progress: () => [held.length, gzipped.size],
    close: () => gzipped.close(),
  };
}
