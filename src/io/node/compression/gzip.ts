// Writes gzip (RFC 1952). Node's gzip stream is asynchronous, so the text is deflated a block at a time, each with the
// end of the previous block as its dictionary. Together they are one member, and several can be deflated in parallel.
import { ByteBuffer } from '../../../core/byte-buffer.js';
import { NO_BYTES } from '../../../stream/utf8.js';
import { type Steps, wait } from '../../steps.js';
import type { Sink } from '../../types.js';
import { withSink } from '../../write/sinks.js';
import { zlib } from './zlib.js';

const BLOCK_BYTES = 1 << 18;
const WINDOW_BYTES = 1 << 15;
/** Node's thread pool has four threads, and file I/O needs one. */
const BLOCKS_AT_ONCE = 3;
/** Deflate, with no name and no time, so that the same text gives the same file. */
const HEADER = /* @__PURE__ */ Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
/**
 * The start of a final block that stores one byte as it is (RFC 1951, section 3.2.4). We end each member so, which
 * lets an append see whether the last line has its newline without decompressing the file.
 */
export const GZIP_LAST_BYTE_MARK = [1, 1, 0, 0xfe, 0xff];
const EMPTY_LAST_BLOCK = [3, 0];
export const GZIP_TRAILER_BYTES = 8;

type Pending = Uint8Array | Promise<Uint8Array>;

function deflate(block: Uint8Array, dictionary: Uint8Array, isSync: boolean): Pending {
  const { constants, deflateRaw, deflateRawSync } = zlib();
  // A flush ends the block on a whole byte, and does not mark it as the final one.
  const options = {
    finishFlush: constants.Z_SYNC_FLUSH,
    chunkSize: BLOCK_BYTES / 2,
    ...(dictionary.length > 0 && { dictionary }),
  };
  if (isSync) return deflateRawSync(block, options);
  const result = new Promise<Uint8Array>((resolve, reject) =>
    deflateRaw(block, options, (error, bytes) => (error ? reject(error) : resolve(bytes))),
  );
  // After a failure elsewhere, nothing awaits it.
  result.catch(() => {});
  return result;
}

/** A sink that compresses its input as one gzip member. */
export function gzipSink(sink: Sink, isSync: boolean): Sink {
  const held = new ByteBuffer();
  const queue: Pending[] = [HEADER];
  let window = NO_BYTES;
  let crc = 0;
  let size = 0;

  /** Starts deflating all but the last buffered byte, and writes until `most` blocks are pending. */
  function* advance(most: number): Steps {
    const bytes = held.takeBytes();
    const block = bytes.slice(0, -1);
    held.append(bytes.slice(-1));
    if (block.length > 0) queue.push(deflate(block, window, isSync));
    window = block.subarray(-WINDOW_BYTES);
    while (queue.length > most) yield* sink.write(yield* wait(queue.shift() as Pending));
  }

  function* finish(): Steps {
    yield* advance(0);
    const last = held.length > 0 ? [...GZIP_LAST_BYTE_MARK, held.bytes[0]] : EMPTY_LAST_BLOCK;
    const tail = new Uint8Array(last.length + GZIP_TRAILER_BYTES);
    const view = new DataView(tail.buffer);
    tail.set(last);
    view.setUint32(last.length, crc, true);
    view.setUint32(last.length + 4, size % 2 ** 32, true);
    yield* sink.write(tail);
  }

  return {
    *write(bytes) {
      if (bytes.length > 0) crc = zlib().crc32(bytes, crc);
      size += bytes.length;
      held.append(bytes);
      if (held.length >= BLOCK_BYTES) yield* advance(BLOCKS_AT_ONCE - 1);
    },
    close: (succeeded) => (succeeded ? withSink(sink, finish()) : sink.close(false)),
  };
}

/** Some bytes as a whole gzip member. */
export function* gzipMember(bytes: Uint8Array): Steps<Uint8Array> {
  const member = new ByteBuffer();
  const sink = gzipSink({ write: (part) => wait(member.append(part)), *close() {} }, false);
  yield* withSink(sink, sink.write(bytes));
  return member.takeBytes();
}
