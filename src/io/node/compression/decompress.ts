// Readers that decompress. A truncated or damaged archive is a JSONDecodeError.
import { ByteBuffer } from '../../../core/byte-buffer.js';
import { inputError, tooManyBytes } from '../../../decode/faults.js';
import { type Compression, cannotDecompress } from '../../compression.js';
import { wait } from '../../steps.js';
import type { Reader } from '../../types.js';
import { hasCode } from '../file-system.js';
import { CompressedInput } from './compressed-input.js';
import { gunzip, gunzipAll } from './gunzip.js';
import { TextPosition } from './text-position.js';
import { unzstd, unzstdAll } from './unzstd.js';
import { decodeError, isSupported } from './zlib.js';

/** Decompresses only as fast as it is read. All the text before an error comes first. */
export function streamingReader(compressed: Reader, { name }: Compression): Reader & { input: CompressedInput } {
  const input = new CompressedInput(compressed);
  const chunks = name === 'gzip' ? gunzip(input) : unzstd(input);
  const position = new TextPosition();
  return {
    input,
    *read() {
      try {
        const { value } = yield* wait(chunks.next());
        if (value) position.advance(value);
        return value;
      } catch (error) {
        throw position.locate(decodeError(name, error));
      }
    },
    progress: () => [input.count, compressed.size],
    *close() {
      yield chunks.return(undefined);
      yield* compressed.close();
    },
  };
}

/** Node's synchronous decompression is not streaming. */
function blockingReader(compressed: Reader, { name }: Compression, maxBytes: number): Reader {
  const held = new ByteBuffer();
  let texts: Iterator<Uint8Array> | undefined;

  /** `isWhole` is false for the start of an archive, which is decompressed only to see whether it is too large. */
  function decompressHeld(isWhole: boolean): Uint8Array[] {
    const parts: Uint8Array[] = [];
    let size = 0;
    try {
      for (const part of (name === 'gzip' ? gunzipAll : unzstdAll)(held.bytes.subarray(0, held.length), maxBytes)) {
        size += part.length;
        if (size > maxBytes) throw inputError(tooManyBytes(maxBytes));
        // A short part is a view of a much larger buffer.
        parts.push(part.length < part.buffer.byteLength / 2 ? new Uint8Array(part) : part);
      }
    } catch (cause) {
      const error = decodeError(name, cause, maxBytes);
      if (!isWhole && hasCode(error, 'truncated')) return parts;
      const position = new TextPosition();
      for (const part of parts) position.advance(part);
      throw position.locate(error);
    }
    return parts;
  }

  return {
    *read() {
      for (let nextCheck = maxBytes; !texts; ) {
        const chunk = yield* compressed.read();
        if (chunk) held.append(chunk as Uint8Array);
        else texts = decompressHeld(true).values();
        if (held.length <= nextCheck) continue;
        decompressHeld(false);
        nextCheck = 2 * held.length;
      }
      return texts.next().value;
    },
    progress: () => [held.length, compressed.size],
    close: () => compressed.close(),
  };
}

/** With `maxBytes`, the reader is synchronous. */
export function decompress(compressed: Reader, format: Compression, maxBytes?: number): Reader {
  if (!isSupported(format)) throw cannotDecompress(format);
  return maxBytes === undefined ? streamingReader(compressed, format) : blockingReader(compressed, format, maxBytes);
}
