import { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { isSimplePath } from '../jsonpath/query.js';
import { QuerySplitter } from '../stream/split/query-splitter.js';
import { isFault, NO_BYTES } from '../stream/utf8.js';
import { copyRange } from './format/respell.js';
import type { Reading, Take } from './passes.js';

const PIECE_BYTES = 1 << 16;

/**
 * The pass that `make` gives, for any `--select`. A pass follows a simple path by itself, and holds no value. For
 * another path, it is given the selected values as a sequence of documents.
 */
export function selecting(reading: Reading, make: (reading: Reading) => Take): Take {
  const { settings, select, framing, required } = reading;
  if (!select || isSimplePath(select)) return make(reading);
  const splitter = new QuerySplitter([select], { settings }, framing, required);
  const take = make({ settings, framing: 'sequence' });
  const text = new ByteBuffer();

  function* flush(): ReturnType<Take> {
    if (text.length > 0) yield* take(text.bytes.subarray(0, text.length));
    text.length = 0;
  }

  return function* (piece) {
    if (piece && isFault(piece)) throw splitter.interrupt(piece);
    for (const spans of splitter.spans(piece ?? NO_BYTES, !piece)) {
      reading.onMatch?.();
      for (const span of spans) {
        if (span.copy) text.append(span.bytes());
        else copyRange(text, span.chunk, span.start, span.end);
        text.byte(Char.Newline);
        if (text.length >= PIECE_BYTES) yield* flush();
      }
      yield* flush();
    }
    if (!piece) yield* take(undefined);
  };
}
