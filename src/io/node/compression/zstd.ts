// Writes Zstandard (RFC 8878), as one frame where it can: some versions of Node read no further than the first.
import { ByteBuffer } from '../../../core/byte-buffer.js';
import { concat } from '../../../stream/utf8.js';
import { type Steps, wait } from '../../steps.js';
import { READ_BYTES, type Sink } from '../../types.js';
import { withSink } from '../../write/sinks.js';
import { transform, zlib } from './zlib.js';

/**
 * Node's stream is asynchronous. So a synchronous writer buffers up to this much text, and compresses it as one frame.
 */
const FRAME_BYTES = 1 << 26;

/**
 * The header of a skippable frame of one byte (section 3.1.2). We end each append with one that repeats the last byte of
 * the text, which lets the next see whether the last line has its newline without decompressing the file.
 */
export const ZSTD_LAST_BYTE_MARK = [0x5a, 0x2a, 0x4d, 0x18, 1, 0, 0, 0];

const options = () => ({ chunkSize: READ_BYTES, params: { [zlib().constants.ZSTD_c_checksumFlag]: 1 } });

const frameOf = (bytes: Uint8Array): Uint8Array => zlib().zstdCompressSync(bytes, options());

function blockingSink(sink: Sink): Sink {
  const held = new ByteBuffer();
  function* flush(): Steps {
    yield* sink.write(frameOf(held.takeBytes()));
  }
  return {
    *write(bytes) {
      if (held.length + bytes.length > FRAME_BYTES && held.length > 0) yield* flush();
      held.append(bytes);
    },
    close: (succeeded) => (succeeded ? withSink(sink, flush()) : sink.close(false)),
  };
}

function streamingSink(sink: Sink): Sink {
  const stream = zlib().createZstdCompress(options());
  function* write(bytes: Uint8Array | undefined): Steps {
    const chunks = transform(stream, bytes);
    for (let next = yield* wait(chunks.next()); !next.done; next = yield* wait(chunks.next()))
      yield* sink.write(next.value);
  }
  return {
    write,
    *close(succeeded) {
      try {
        yield* succeeded ? withSink(sink, write(undefined)) : sink.close(false);
      } finally {
        stream.destroy();
      }
    },
  };
}

/** A sink that compresses its input as Zstandard. */
export const zstdSink = (sink: Sink, isSync: boolean): Sink => (isSync ? blockingSink(sink) : streamingSink(sink));

/** Some bytes as whole frames, for appending. */
export function* zstdFrames(bytes: Uint8Array): Steps<Uint8Array> {
  const mark = bytes.length > 0 ? [...ZSTD_LAST_BYTE_MARK, bytes[bytes.length - 1]] : [];
  return yield* wait(concat(frameOf(bytes), Uint8Array.from(mark)));
}
