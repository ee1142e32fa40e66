import { asBytes } from '../../../core/values.js';
import { concat, NO_BYTES } from '../../../stream/utf8.js';
import { runAsync } from '../../steps.js';
import type { Reader } from '../../types.js';

/** Buffers the bytes of an archive, for a decoder that consumes them in its own amounts. */
export class CompressedInput {
  /** What has been read and is not used yet. It is valid until the next `fill`. */
  bytes: Uint8Array = NO_BYTES;
  /** The number of bytes read so far. */
  count = 0;
  /** Whether zeros follow the last member, which gzip allows. */
  isPadded = false;
  private isOver = false;

  constructor(private readonly reader: Reader) {}

  /** Reads until `bytes` has at least `length`. Returns false if the input ends first. */
  async fill(length = 1): Promise<boolean> {
    while (this.bytes.length < length && !this.isOver) {
      const earlier = new Uint8Array(this.bytes);
      const chunk = asBytes(await runAsync(this.reader.read()));
      this.isOver = !chunk;
      this.count += chunk?.length ?? 0;
      this.bytes = chunk && earlier.length === 0 ? chunk : concat(earlier, chunk ?? NO_BYTES);
    }
    return this.bytes.length >= length;
  }

  take(length: number): Uint8Array {
    const taken = this.bytes.subarray(0, length);
    this.bytes = this.bytes.subarray(length);
    return taken;
  }
}
