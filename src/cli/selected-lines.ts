import { Char } from '../core/chars.js';
import { Output } from '../encode/output.js';
import { QuerySplitter } from '../stream/query-splitter.js';
import { isPlain } from '../stream/segments.js';
import { isFault, NO_BYTES } from '../stream/utf8.js';
import type { Reading, Take } from './passes.js';

const PIECE_BYTES = 1 << 16;

/**
 * The pass that `make` gives, for any `--select`. A pass follows a plain path by itself, and holds no value. For
 * another path, it is given the selected values as JSON Lines.
 */
export function selecting(reading: Reading, make: (reading: Reading) => Take): Take {
  const { settings, select, framing, required } = reading;
  if (!select || isPlain(select)) return make(reading);
  const splitter = new QuerySplitter([select], { settings }, framing, required);
  const take = make({ settings, framing: 'lines' });
  const lines = new Output();

  function add(bytes: Uint8Array): void {
    const start = lines.length;
    lines.append(bytes);
    for (let at = bytes.indexOf(Char.Newline); at >= 0; at = bytes.indexOf(Char.Newline, at + 1)) {
      lines.bytes[start + at] = Char.Space;
    }
    lines.byte(Char.Newline);
  }

  function* flush(): ReturnType<Take> {
    if (lines.length > 0) yield* take(lines.bytes.subarray(0, lines.length));
    lines.length = 0;
  }

  return function* (piece) {
    if (piece && isFault(piece)) throw splitter.interrupt(piece);
    for (const spans of splitter.spans(piece ?? NO_BYTES, !piece)) {
      reading.onMatch?.();
      for (const span of spans) {
        add(span.bytes());
        if (lines.length >= PIECE_BYTES) yield* flush();
      }
      yield* flush();
    }
    if (!piece) yield* take(undefined);
  };
}
