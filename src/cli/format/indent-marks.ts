import { ByteBuffer } from '../../core/byte-buffer.js';
import { Layout, READY_LEVELS } from '../../encode/layout.js';
import type { EncodeSettings } from '../../encode/options.js';
import type { Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';

const WIDEST_WRITTEN = 64;
/** Not a byte of UTF-8. Seven-bit digits of a width follow it, so that none of those can be taken for one. */
const MARK = 0xff;
const MARK_DIGITS = 7;
const WRITE_BYTES = 1 << 18;

/**
 * Writes what stands between values. A wide margin is only marked, and is filled in on its way to the sink,
 * since deep nesting could otherwise turn one chunk of input into gigabytes.
 */
export class Margins {
  private readonly output: ByteBuffer;
  private readonly layout: Layout;
  private readonly indent: string;
  /** The deepest level whose margin is written out. */
  private readonly deepest: number;
  private hasMarks = false;
  private readonly filled = new ByteBuffer();

  /** The indent is one character, repeated. */
  constructor(output: ByteBuffer, settings: EncodeSettings) {
    this.output = output;
    this.layout = new Layout(settings);
    this.indent = settings.indent ?? '';
    this.deepest = Math.min(Math.floor(WIDEST_WRITTEN / this.indent.length), READY_LEVELS);
  }

  afterKey(): void {
    this.output.snippet(this.layout.afterKey);
  }

  /** Starts a member of a container that is `depth` levels in, and returns how many bytes that took. */
  startMember(depth: number, isFirst: boolean): number {
    if (depth >= this.deepest) return this.deepMargin(depth + 1, isFirst);
    const gap = this.layout.gap(depth + 1, isFirst);
    this.output.snippet(gap);
    return gap.length;
  }

  /** Ends a container that is `depth` levels in. */
  close(depth: number, isEmpty: boolean, bracket: number): void {
    if (!isEmpty) this.startMember(depth - 1, true);
    this.output.byte(bracket);
  }

  private deepMargin(depth: number, isFirst: boolean): number {
    const { output } = this;
    const before = output.length;
    output.snippet(this.layout.gap(0, isFirst));
    if (this.indent) {
      output.byte(MARK);
      for (let i = 0, rest = depth; i < MARK_DIGITS; i++, rest >>>= 7) output.byte(rest & 0x7f);
      this.hasMarks = true;
    }
    return output.length - before;
  }

  /** Writes a part of the output, with its margins filled in. */
  *writeTo(sink: Sink, bytes: Uint8Array): Steps {
    const { filled, indent } = this;
    let from = 0;
    for (let at = this.hasMarks ? bytes.indexOf(MARK) : -1; at >= 0; at = bytes.indexOf(MARK, from)) {
      filled.append(bytes.subarray(from, at));
      from = at + 1 + MARK_DIGITS;
      let depth = 0;
      for (let digit = from - 1; digit > at; digit--) depth = depth * 0x80 + bytes[digit];
      for (let rest = depth * indent.length; rest > 0; rest -= WRITE_BYTES) {
        const count = Math.min(rest, WRITE_BYTES);
        filled.reserve(count);
        filled.bytes.fill(indent.charCodeAt(0), filled.length, filled.length + count);
        filled.length += count;
        if (filled.length >= WRITE_BYTES) yield* sink.write(filled.takeBytes());
      }
    }
    if (filled.length > 0) yield* sink.write(filled.takeBytes());
    if (from < bytes.length) yield* sink.write(bytes.subarray(from));
  }
}
