// Copies the text of the values at a JSONPath, as a sequence of documents. It builds none of them.
import { appendRange, ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import type { DecodeSettings } from '../../decode/options.js';
import { isSimplePath, type Query } from '../../jsonpath/query.js';
import type { PathLink } from '../path-link.js';
import type { MatchList } from '../scan/match-list.js';
import { type Framing, Scanner } from '../scan/scanner.js';
import { PathMatcher, type Selection } from '../select/path-matcher.js';
import type { Absence } from '../select/required.js';
import { QuerySplitter } from './query-splitter.js';
import { tryPush } from './splitter.js';

export interface Extract {
  readonly text: Uint8Array;
  /** It is whole documents, each with a newline and no larger than the chunk that it came from. */
  readonly isWhole: boolean;
}

export interface Extractor {
  readonly scanner: Scanner;
  /** The text that these bytes select, in parts. Each is valid until the next. An error follows the last good part. */
  push(bytes: Uint8Array, isLast: boolean): Iterable<Extract>;
}

const NOT_COPYING = -1;
/** The output of a longer line is emitted before the line has ended. */
const MAX_HELD_BYTES = 1 << 24;

/** A simple path is decided at a value's start, so the value is copied as it arrives, and may have any size. */
class StreamingExtractor implements Extractor, Selection {
  readonly runs: Selection['runs'] = { needsTape: false, take: (matches) => this.takeRun(matches) };
  private readonly text = new ByteBuffer();
  private copyFrom = NOT_COPYING;
  /** Whether the value being copied began in an earlier chunk. */
  private isCut = false;
  /** The part of the text that comes from values which lie wholly in the current chunk. */
  private wholeStart = 0;
  private wholeEnd = 0;
  /** For JSON Lines: how much of the text comes from lines that have ended, and where the latest one starts. */
  private goodLength = 0;
  private lineStart = 0;

  constructor(
    readonly scanner: Scanner,
    private readonly isLines: boolean,
  ) {}

  *push(bytes: Uint8Array, isLast: boolean): Generator<Extract> {
    const { text, scanner } = this;
    this.wholeStart = this.wholeEnd = text.length;
    const failure = tryPush(scanner, bytes, isLast);
    const holdsLine = this.isLines && text.length < MAX_HELD_BYTES && !(isLast && !failure) && !this.hasLineEnded();
    const length = holdsLine ? this.goodLength : text.length;
    const cuts = [0, this.wholeStart, this.wholeEnd, length].map((cut) => Math.min(cut, length));
    for (let i = 0; i < 3; i++) {
      if (cuts[i] < cuts[i + 1]) yield { text: text.bytes.subarray(cuts[i], cuts[i + 1]), isWhole: i === 1 };
    }
    if (failure) throw failure.error;
    if (length > 0) text.bytes.copyWithin(0, length, text.length);
    text.length -= length;
    this.goodLength = this.lineStart = 0;
  }

  private hasLineEnded(): boolean {
    const { chunk, stop } = this.scanner;
    return chunk.bytes.subarray(this.lineStart, stop).includes(Char.Newline);
  }

  enter(at: number, _byte: number, link: PathLink | undefined, isSelected: boolean): void {
    if (isSelected) this.copyFrom = at;
    if (link) return;
    this.goodLength = this.text.length;
    this.lineStart = at;
  }

  leave(at: number, isSelected: boolean, absences: Absence[] | undefined): void {
    if (absences) throw absences[0].error();
    if (!isSelected) return;
    this.finish(this.copyFrom, at);
    if (this.isCut) this.wholeStart = this.wholeEnd;
    this.isCut = false;
    this.copyFrom = NOT_COPYING;
  }

  endChunk(at: number): void {
    if (this.copyFrom === NOT_COPYING) return;
    appendRange(this.text, this.scanner.chunk.bytes, this.copyFrom, at);
    this.copyFrom = 0;
    this.isCut = true;
  }

  private takeRun(matches: MatchList): void {
    while (matches.next()) this.finish(matches.start, matches.end);
  }

  private finish(start: number, end: number): void {
    appendRange(this.text, this.scanner.chunk.bytes, start, end);
    this.text.byte(Char.Newline);
    this.wholeEnd = this.text.length;
  }
}

/** With any other path, a value is buffered until it is known to be selected. */
function bufferingExtractor(splitter: QuerySplitter): Extractor {
  const text = new ByteBuffer();
  return {
    scanner: splitter.scanner,
    *push(bytes, isLast) {
      for (const spans of splitter.spans(bytes, isLast)) {
        for (const span of spans) {
          if (span.copy) text.append(span.bytes());
          else appendRange(text, span.chunk.bytes, span.start, span.end);
          text.byte(Char.Newline);
          if (text.length >= CHUNK_BYTES) yield { text: text.takeBytes(), isWhole: false };
        }
        if (text.length > 0) yield { text: text.takeBytes(), isWhole: false };
      }
    },
  };
}

export function extractorFor(query: Query, settings: DecodeSettings, framing: Framing, required = false): Extractor {
  if (!isSimplePath(query)) return bufferingExtractor(new QuerySplitter([query], { settings }, framing, { required }));
  const scanner = new Scanner(settings, framing);
  const extractor = new StreamingExtractor(scanner, framing === 'lines');
  scanner.listener = new PathMatcher(scanner, [query], extractor, { required });
  return extractor;
}
