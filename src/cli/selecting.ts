// `--select`: a stage before any other pass, which then reads the selected values as a sequence of documents.
import { CHUNK_BYTES } from '../core/byte-buffer.js';
import { JSONDecodeError } from '../core/errors.js';
import type { Pass, Reading } from '../io/pass.js';
import type { Query } from '../jsonpath/query.js';
import { extractorFor } from '../stream/split/extractor.js';
import { isFault, NO_BYTES } from '../stream/utf8.js';

export function selecting(
  { settings, framing, required }: Reading,
  query: Query,
  makePass: (reading: Reading) => Pass,
  onMatch?: () => void,
): Pass {
  const extractor = extractorFor(query, settings, framing, required);
  const pass = makePass({ settings, framing: 'sequence' });
  return function* (piece) {
    if (piece && isFault(piece)) throw extractor.scanner.errorAtEnd(piece);
    for (const { text, isWhole } of extractor.push(piece ?? NO_BYTES, !piece)) {
      onMatch?.();
      try {
        yield* pass(text, isWhole && (piece?.length ?? 0) <= CHUNK_BYTES);
      } catch (error) {
        // The next pass has met one of its limits, at a place in the selected text and not in the input.
        throw error instanceof JSONDecodeError ? extractor.scanner.error([error.msg, error.code]) : error;
      }
    }
    if (!piece) yield* pass(undefined);
  };
}
