// `--width`: leads the formatter's output through the encoder's filter.
import { ByteBuffer } from '../core/byte-buffer.js';
import { WidthFilter } from '../encode/width.js';
import type { Sink } from '../io/types.js';
import { RawMark } from '../kernel/formatter-contract.js';

/** Takes documents that each end with a newline. A raw string may look like JSON, so its text goes past the filter. */
export function widthSink(width: number, sink: Sink): Sink {
  const output = new ByteBuffer();
  const filter = new WidthFilter(width, output);
  let isRaw = false;
  return {
    *write(bytes) {
      for (let from = 0; from < bytes.length; ) {
        const mark = bytes.indexOf(RawMark.Byte, from);
        const part = bytes.subarray(from, mark < 0 ? bytes.length : mark);
        if (isRaw) output.append(part);
        else filter.write(part);
        if (mark >= 0) isRaw = !isRaw;
        from += part.length + 1;
      }
      if (output.length > 0) yield* sink.write(output.takeBytes());
    },
    close: (succeeded) => sink.close(succeeded),
  };
}
