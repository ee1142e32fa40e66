// What the formatter's output goes through on its way to the sink: the escapes for a terminal, and `width`.
import { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { WidthFilter } from '../encode/width.js';
import type { Sink } from '../io/types.js';
import { RawMark } from '../kernel/formatter-contract.js';
import { type FormatSettings, needsEscapes } from './formatter.js';
import { appendPrintable } from './printable.js';

/** Takes documents that each end with a newline. A raw string may look like JSON, so its text goes past the filters. */
export function filteringSink(settings: FormatSettings, sink: Sink): Sink {
  const { width } = settings.encode;
  const output = new ByteBuffer();
  const escaped = needsEscapes(settings) ? new ByteBuffer() : undefined;
  const filter = width === undefined ? undefined : new WidthFilter(width, output);
  let isRaw = false;
  function writeJson(json: Uint8Array): void {
    // The control characters before DEL are layout and colour, since those in strings have been escaped.
    if (escaped) appendPrintable(escaped, json, Char.Delete);
    const text = escaped?.takeBytes() ?? json;
    if (filter) filter.write(text);
    else output.append(text);
  }
  return {
    *write(bytes) {
      for (let from = 0; from < bytes.length; ) {
        const mark = bytes.indexOf(RawMark.Byte, from);
        const part = bytes.subarray(from, mark < 0 ? bytes.length : mark);
        if (isRaw) output.append(part);
        else writeJson(part);
        if (mark >= 0) isRaw = !isRaw;
        from += part.length + 1;
      }
      if (output.length > 0) yield* sink.write(output.takeBytes());
    },
    close: (succeeded) => sink.close(succeeded),
  };
}
