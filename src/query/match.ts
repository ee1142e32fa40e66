import { appendRange, type ByteBuffer, CHUNK_BYTES } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { type Place, START } from '../core/place.js';
import { parseText } from '../decode/engine.js';
import type { DecodeSettings } from '../decode/options.js';
import type { PathLink } from '../stream/path-link.js';
import { NO_BYTES, textOf } from '../stream/utf8.js';

/** The capture that is the matched value itself. */
export const WHOLE = 0;

/** The input has been checked against the limits by the time that a value is built. */
export const NO_LIMITS = { maxDepth: Infinity, maxIntDigits: 0, maxBytes: Infinity };

export const enum MatchKind {
  /** A selected value, or the last part of one. */
  Value,
  /** The start of a large value, or more of it. Only a selection that `takesParts` gets these. */
  Part,
  /** A value inside a large document. Only a selection with `large` gets these. */
  Element,
  /** Ends such a document. It is the document without its elements, or without what is not read: `{"rows":[]}`. */
  Skeleton,
}

/**
 * The text of a selected value, and of each value that is captured inside it. One object is reused for many matches,
 * so it is valid only until the next one.
 */
export class Match {
  bytes: Uint8Array = NO_BYTES;
  /** The index of its first bound. */
  row = 0;
  kind = MatchKind.Value;
  /** Whether the kernel has found that it passes the selection's filter. */
  hasPassed = false;
  /** Whether it is known that no key is repeated on the way to a capture. */
  hasDistinctKeys = false;
  /** Decodes a range of ASCII, where `bytes` has a quicker way to do so than the general one. */
  ascii: ((start: number, end: number) => string) | undefined = undefined;
  /** Its path, if the selection `needsPaths`. */
  link: PathLink | undefined = undefined;
  /** Finds its place in the input. That takes counting, so it is done only on demand. */
  place: () => Place = () => START;

  /** `bounds` has a start and an end offset for each capture. The start is -1 for one that is absent. */
  constructor(readonly bounds: Int32Array | Float64Array) {}

  start(capture: number): number {
    return this.bounds[this.row + 2 * capture];
  }

  end(capture: number): number {
    return this.bounds[this.row + 2 * capture + 1];
  }

  has(capture: number): boolean {
    return this.start(capture) >= 0;
  }

  firstByte(capture: number): number {
    return this.bytes[this.start(capture)];
  }

  copy(capture: number, target: ByteBuffer): void {
    appendRange(target, this.bytes, this.start(capture), this.end(capture));
  }

  slice(capture: number): Uint8Array {
    return this.bytes.subarray(this.start(capture), this.end(capture));
  }

  /** The value of a capture that is a short string without escapes. Undefined for any other. */
  plainString(capture: number): string | undefined {
    const { bytes } = this;
    const start = this.start(capture) + 1;
    const end = this.end(capture) - 1;
    if (bytes[start - 1] !== Char.Quote || end - start > CHUNK_BYTES) return undefined;
    let bits = 0;
    for (let at = start; at < end; at++) {
      if (bytes[at] === Char.Backslash) return undefined;
      bits |= bytes[at];
    }
    return bits < 0x80 && this.ascii ? this.ascii(start, end) : textOf(bytes.subarray(start, end));
  }

  value(capture: number, settings: DecodeSettings): unknown {
    return this.plainString(capture) ?? parseText(textOf(this.slice(capture)), settings);
  }

  /** Makes it a match of these bytes. */
  setText(bytes: Uint8Array, start = 0, end = bytes.length): this {
    this.bytes = bytes;
    this.bounds[0] = start;
    this.bounds[1] = end;
    return this;
  }
}

export const matchWithoutCaptures = (): Match => new Match(new Float64Array(2));

/** A cursor over some matches. It must be used up before the next one is asked for. */
export interface Matches {
  next(): Match | undefined;
}

export function oneMatch(match: Match): Matches {
  const left = [match];
  return { next: () => left.pop() };
}
