import { type Fault, illFormed } from '../faults.js';
import type { Charset, CharsetDecoder } from './charsets.js';

const STREAM = { stream: true };
const BLOCK_BYTES = 1 << 16;
const LEAST_BLOCK_BYTES = 1 << 7;
const SCALE = 8;
/** More than any character takes, and a multiple of every unit. */
const TAIL_BYTES = 8;

/**
 * Decodes bytes in pieces, and finds the offset of ill-formed ones, which `TextDecoder` does not tell.
 * A decoder that has thrown has lost its state. So one decoder, the probe, goes first, and a second follows it:
 * in bulk where the probe got through, and unit by unit where it did not.
 */
export class TextReader {
  readonly #charset: Charset;
  #probe: CharsetDecoder | undefined;
  #decoder: CharsetDecoder;
  /** The offset in the input of the next byte, and of the character that it belongs to. */
  #offset: number;
  #boundary: number;

  constructor(charset: Charset, offset: number) {
    this.#charset = charset;
    this.#probe = charset.createDecoder();
    this.#decoder = charset.createDecoder();
    this.#offset = offset;
    this.#boundary = offset;
  }

  /** Yields text, and a fault in the place of each ill-formed sequence. Only the last `bytes` may end mid-unit. */
  *read(bytes: Uint8Array, isLast: boolean): Generator<string | Fault> {
    // Blocks shrink to close in on a fault, since going unit by unit is slow, and are large again after it.
    for (let start = 0, size = BLOCK_BYTES; start < bytes.length; ) {
      const block = bytes.subarray(start, start + (this.#hasProbe() ? size : LEAST_BLOCK_BYTES));
      const whole = block.length - (block.length % this.#charset.unit);
      const isWellFormed = this.#isWellFormed(block.subarray(0, whole));
      if (!isWellFormed && block.length > LEAST_BLOCK_BYTES) {
        size = Math.max(LEAST_BLOCK_BYTES, size / SCALE);
        continue;
      }
      // The tail always goes unit by unit, to learn where a character that the block cuts begins.
      const bulk = isWellFormed ? Math.max(0, whole - TAIL_BYTES) : 0;
      if (bulk > 0) yield this.#decoder.decode(block.subarray(0, bulk), STREAM);
      this.#offset += bulk;
      yield* this.#readUnits(block.subarray(bulk));
      start += block.length;
      if (!isWellFormed) size = BLOCK_BYTES / SCALE;
    }
    if (!isLast) return;
    try {
      this.#decoder.decode(new Uint8Array(), { stream: false });
    } catch {
      yield illFormed(this.#charset.name, this.#boundary);
    }
  }

  #hasProbe(): boolean {
    // Between two characters, a new probe is in step with the decoder again, unless escapes have shifted that one.
    if (this.#offset === this.#boundary && this.#charset.name !== 'iso-2022-jp')
      this.#probe ??= this.#charset.createDecoder();
    return this.#probe !== undefined;
  }

  #isWellFormed(block: Uint8Array): boolean {
    try {
      return this.#probe?.decode(block, STREAM) !== undefined;
    } catch {
      this.#probe = undefined;
      return false;
    }
  }

  *#readUnits(bytes: Uint8Array): Generator<string | Fault> {
    const { unit, name } = this.#charset;
    const base = this.#offset;
    let text = '';
    while (this.#offset - base < bytes.length) {
      const at = this.#offset - base;
      try {
        const piece = this.#decoder.decode(bytes.subarray(at, at + unit), STREAM);
        this.#offset += unit;
        if (piece) this.#boundary = this.#offset;
        text += piece;
      } catch {
        yield text;
        yield illFormed(name, this.#boundary);
        text = '';
        // A unit that only cut a character short may itself start a good one.
        if (this.#offset === this.#boundary) this.#offset += unit;
        this.#boundary = this.#offset;
        this.#decoder = this.#charset.createDecoder();
      }
    }
    yield text;
  }
}
