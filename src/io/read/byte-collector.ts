import { ByteBuffer } from '../../core/byte-buffer.js';
import { tagOf } from '../../core/values.js';

/** A view of a shorter chunk would take a notable share of the memory of its bytes. */
const MIN_KEPT_BYTES = 1 << 12;

/** Whether a source, or its body, is a web stream of bytes. That takes over each chunk's buffer, so none is reused. */
export function isByteStream(source: unknown): boolean {
  const stream = /^(Response|Request)$/.test(tagOf(source)) ? (source as Response).body : source;
  // An imitation of a stream may ignore the mode.
  if (tagOf(stream) !== 'ReadableStream') return false;
  try {
    (stream as ReadableStream).getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

/** Collects the chunks of a source into one array, with as few copies as the source allows. */
export class ByteCollector {
  /** The chunks that are kept as they came. They precede the contents of `buffer`. */
  private readonly kept: Uint8Array[] = [];
  private buffer: ByteBuffer | undefined;

  constructor(
    size: number | undefined,
    private readonly mayKeepChunks: boolean,
  ) {
    if (size) this.buffer = new ByteBuffer(new Uint8Array(size));
  }

  /** Where the next chunk belongs. */
  room(): Uint8Array | undefined {
    return this.buffer?.bytes.subarray(this.buffer.length);
  }

  add(chunk: Uint8Array): void {
    const { buffer } = this;
    // A chunk may be a small part of a large buffer, which it would keep alive.
    if (this.mayKeepChunks && chunk.length >= Math.max(MIN_KEPT_BYTES, chunk.buffer.byteLength / 2)) {
      if (buffer?.length) this.kept.push(buffer.takeBytes().slice());
      this.kept.push(chunk);
    } else if (buffer && chunk.buffer === buffer.bytes.buffer) {
      buffer.length += chunk.length;
    } else {
      this.buffer ??= new ByteBuffer();
      this.buffer.append(chunk);
    }
  }

  join(): Uint8Array {
    const parts = this.buffer?.length ? [...this.kept, this.buffer.takeBytes()] : this.kept;
    if (parts.length === 1) return parts[0];
    const whole = new ByteBuffer(new Uint8Array(parts.reduce((size, part) => size + part.length, 0)));
    for (const part of parts) whole.append(part);
    return whole.bytes;
  }
}
