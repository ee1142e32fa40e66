import { ByteBuffer } from '../../core/byte-buffer.js';
import { type Match, WHOLE } from '../match.js';

const LENGTH_BYTES = 4;

/** The results that a table holds until it knows its columns. They may be millions, so none is on the heap. */
export class Sample {
  /** The bytes of their text. */
  private size = 0;
  /** Each text, after its length. */
  private readonly held = new ByteBuffer();

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** The columns are those of the results in this much text. */
  get isFull(): boolean {
    return this.size > 1 << 24;
  }

  add(result: Match): void {
    const { held } = this;
    const length = result.end(WHOLE) - result.start(WHOLE);
    held.reserve(LENGTH_BYTES + length);
    held.view.setUint32(held.length, length);
    held.length += LENGTH_BYTES;
    result.copy(WHOLE, held);
    this.size += length;
  }

  *[Symbol.iterator](): Generator<Uint8Array> {
    const { bytes, view, length } = this.held;
    for (let at = 0, end = 0; at < length; at = end) {
      end = at + LENGTH_BYTES + view.getUint32(at);
      yield bytes.subarray(at + LENGTH_BYTES, end);
    }
  }
}
