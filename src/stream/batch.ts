import type { Decoding } from '../decode/loads.js';
import type { Chunk } from './chunk.js';
import { fastDecodeJoined } from './fast-joined.js';
import type { PathLink } from './path-link.js';
import { keyBetween } from './scan/nesting.js';
import { Span } from './span.js';

/** Some values of one chunk, in order. They must be used before the next chunk is read. */
export interface Batch {
  readonly length: number;
  /** All of them, where they could be built in advance. */
  readonly values: unknown[] | undefined;
  /** Otherwise this builds one, so that its hooks run when it is asked for. */
  valueAt(index: number): unknown;
  spanAt(index: number): Span;
}

/** Whether building values before they are asked for would run no code of the caller's. */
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

/** The key or index of the step at `at` in the kernel's list of matches. */
export const keyOfStep = (matches: Int32Array, at: number, bytes: Uint8Array): string | number =>
  matches[at + 1] < 0 ? matches[at] : keyBetween(bytes, matches[at], matches[at + 1]);

/** The spans of the kernel's list of matches, whose steps start from `parent`. */
export function spansOfMatches(matches: Int32Array, chunk: Chunk, parent?: PathLink): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < matches.length; ) {
    const start = matches[at++];
    const end = matches[at++];
    let trail = parent;
    for (let steps = matches[at++]; steps > 0; steps--, at += 2) {
      trail = { parent: trail, key: keyOfStep(matches, at, chunk.bytes) };
    }
    const span = new Span(chunk, start, trail);
    span.extend(chunk, end);
    spans.push(span);
  }
  return spans;
}

/** Values that the kernel has read. Most callers never ask where they are, so that is worked out only then. */
export function batchOfValues(values: unknown[], findSpans: () => Span[]): Batch {
  let spans: Span[] | undefined;
  function spanAt(index: number): Span {
    spans ??= findSpans();
    return spans[index];
  }
  return { length: values.length, values, valueAt: (index) => values[index], spanAt };
}
