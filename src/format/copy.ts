// Copies ranges of bytes, most of which are short.
import type { ByteBuffer } from '../core/byte-buffer.js';
import type { Chunk } from '../stream/chunk.js';

function copyBytes(output: ByteBuffer, view: DataView, start: number, end: number): void {
  output.reserve(end - start);
  const target = output.view;
  const shift = output.length - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) target.setUint8(at + shift, view.getUint8(at));
  } else {
    // Whole words, of which the last may overlap the one before it.
    for (let at = start; at < end - 4; at += 4) target.setInt32(at + shift, view.getInt32(at, true), true);
    target.setInt32(end - 4 + shift, view.getInt32(end - 4, true), true);
  }
  output.length = end + shift;
}

/** From this length on, the engine's own copy repays the cost of calling it. */
const LONG_COPY = 128;

export function copyRange(output: ByteBuffer, source: Pick<Chunk, 'bytes' | 'view'>, start: number, end: number): void {
  if (end - start < LONG_COPY) copyBytes(output, source.view, start, end);
  else output.append(source.bytes.subarray(start, end));
}
