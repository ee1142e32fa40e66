// The kernel only marks wide indentation, since deep nesting could turn one window of input into gigabytes.
// It is filled in here, on the way to the sink.

import { ByteBuffer } from '../core/byte-buffer.js';
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { IndentMark } from '../kernel/formatter-contract.js';

/** Indentation is written in parts of about this size. */
const PART_BYTES = 1 << 16;

export function* writeWithIndentation(output: Uint8Array, indent: Uint8Array, sink: Sink): Steps {
  const part = Buffer.alloc(Math.ceil(PART_BYTES / indent.length) * indent.length, indent);
  const filled = new ByteBuffer();
  let from = 0;
  for (let at = output.indexOf(IndentMark.Byte); at >= 0; at = output.indexOf(IndentMark.Byte, from)) {
    filled.append(output.subarray(from, at));
    from = at + 1 + IndentMark.Digits;
    let depth = 0;
    for (let digit = from - 1; digit > at; digit--) depth = depth * 0x80 + output[digit];
    for (let rest = depth * indent.length; rest > 0; rest -= part.length) {
      filled.append(part.subarray(0, rest));
      if (filled.length >= PART_BYTES) yield* sink.write(filled.takeBytes());
    }
  }
  filled.append(output.subarray(from));
  if (filled.length > 0) yield* sink.write(filled.takeBytes());
}
