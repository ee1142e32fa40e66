// The overhead of calling `TextDecoder` and the parser equals the cost of a small item. So items that the kernel has
// not built are wrapped in brackets and decoded as one array.

import { borrowBuffer, returnBuffer } from '../core/byte-buffer.js';
import { Char, isSpace } from '../core/chars.js';
import { fastPaths } from '../core/fast-paths.js';
import { parseText } from '../decode/engine.js';
import type { DecodeSettings } from '../decode/options.js';
import type { Span } from './span.js';
import { textOf } from './utf8.js';

const LARGEST_BATCH = 1 << 19;

/** Whether only a comma lies between the two, so that one copy takes both. */
function areNeighbours(a: Span, b: Span): boolean {
  if (a.copy || b.copy || a.chunk !== b.chunk || a.end >= b.start) return false;
  const { bytes } = a.chunk;
  let commas = 0;
  for (let at = a.end; at < b.start; at++) {
    if (bytes[at] === Char.Comma) commas++;
    else if (!isSpace(bytes[at])) return false;
  }
  return commas === 1;
}

/** The values of spans that the scanner has validated in one chunk, or undefined to decline. */
export function fastDecodeJoined(spans: Span[], settings: DecodeSettings): unknown[] | undefined {
  if (!fastPaths.enabled) return undefined;
  if (spans.length < 2 || spans.reduce((size, span) => size + span.size, 0) > LARGEST_BATCH) return undefined;
  const output = borrowBuffer();
  for (let first = 0, last = 0; first < spans.length; first = ++last) {
    while (last + 1 < spans.length && areNeighbours(spans[last], spans[last + 1])) last++;
    const span = spans[first];
    output.byte(first === 0 ? Char.OpenBracket : Char.Comma);
    output.append(first === last ? span.bytes() : span.chunk.bytes.subarray(span.start, spans[last].end));
  }
  output.byte(Char.CloseBracket);
  const text = textOf(output.takeBytes());
  returnBuffer(output);
  try {
    // The scanner has already checked the depth.
    return parseText(text, { ...settings, maxDepth: Infinity }) as unknown[];
  } catch {
    // A repeated key. Decoding item by item yields the valid ones before the error.
    return undefined;
  }
}
