import type { Decoding } from '../decode/loads.js';
import type { Chunk } from './chunk.js';
import { fastDecodeJoined } from './fast-joined.js';
import type { PathLink } from './path-link.js';
import type { MatchList } from './scan/match-list.js';
import { Span } from './span.js';

/** Some values of one chunk, in order. They must be used before the next chunk is read. */
export interface Batch {
  readonly length: number;
  /** All of them, where they could be built in advance. */
  readonly values: unknown[] | undefined;
  /** Otherwise this builds one on demand, so that its hooks run only then. */
  valueAt(index: number): unknown;
  spanAt(index: number): Span;
}

/** Whether values can be built eagerly without running any user code. */
export const canBuildAhead = ({ settings, override, revive }: Decoding): boolean =>
  !(settings.hasHooks || override || revive);

export function batchOfSpans(spans: Span[], values: unknown[] | undefined, decode: (span: Span) => unknown): Batch {
  return {
    length: spans.length,
    values,
    valueAt: (index) => (values ? values[index] : decode(spans[index])),
    spanAt: (index) => spans[index],
  };
}

/** The values of spans that the scanner has checked. */
export function batchOfItems(spans: Span[], decoding: Decoding): Batch {
  const values = canBuildAhead(decoding) ? fastDecodeJoined(spans, decoding.settings) : undefined;
  return batchOfSpans(spans, values, (span) => span.decode(decoding));
}

/** The spans of the kernel's matches, whose paths start from `parent`. */
export function spansOfMatches(matches: MatchList, chunk: Chunk, parent?: PathLink): Span[] {
  const spans: Span[] = [];
  while (matches.next()) {
    let link = parent;
    for (let step = 0; step < matches.depth; step++) link = { parent: link, key: matches.keyAt(step) };
    const span = new Span(chunk, matches.start, link);
    span.extend(chunk, matches.end);
    spans.push(span);
  }
  return spans;
}

/** Values that the kernel has read. Most callers never need their positions, so those are computed lazily. */
export function batchOfValues(values: unknown[], findSpans: () => Span[]): Batch {
  let spans: Span[] | undefined;
  function spanAt(index: number): Span {
    spans ??= findSpans();
    return spans[index];
  }
  return { length: values.length, values, valueAt: (index) => values[index], spanAt };
}
