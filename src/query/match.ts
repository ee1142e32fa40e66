import type { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { parseText } from '../decode/engine.js';
import type { DecodeSettings } from '../decode/options.js';
import type { PathLink } from '../stream/path-link.js';
import { appendRange } from '../stream/span.js';
import { NO_BYTES, textOf } from '../stream/utf8.js';

/** The capture that is the result itself. */
export const WHOLE = 0;

/** Where the text of a result lies, and that of each value captured in it. One object serves for many in turn. */
export class Result {
  bytes: Uint8Array = NO_BYTES;
  link: PathLink | undefined = undefined;
  /** Where its own bounds start. */
  row = 0;

  /** `bounds` has a start and an end for each capture. The start is -1 for one that is absent. */
  constructor(readonly bounds: Int32Array | Float64Array) {}

  start(capture: number): number {
    return this.bounds[this.row + 2 * capture];
  }

  end(capture: number): number {
    return this.bounds[this.row + 2 * capture + 1];
  }

  has(capture: number): boolean {
    return this.start(capture) >= 0;
  }

  firstByte(capture: number): number {
    return this.bytes[this.start(capture)];
  }

  copy(capture: number, target: ByteBuffer): void {
    appendRange(target, this.bytes, this.start(capture), this.end(capture));
  }

  slice(capture: number): Uint8Array {
    return this.bytes.subarray(this.start(capture), this.end(capture));
  }

  value(capture: number, settings: DecodeSettings): unknown {
    const text = textOf(this.slice(capture));
    return this.firstByte(capture) === Char.Quote && !text.includes('\\')
      ? text.slice(1, -1)
      : parseText(text, settings);
  }
}
