// Finds the text of the values at a simple path, as the input arrives. It builds none of them.
import { Char } from '../../core/chars.js';
import { tooManyBytes } from '../../decode/faults.js';
import type { DecodeSettings } from '../../decode/options.js';
import type { Query } from '../../jsonpath/query.js';
import { Limit } from '../../kernel/contract.js';
import type { Chunk } from '../../stream/chunk.js';
import { type PathLink, pathOf } from '../../stream/path-link.js';
import type { MatchList } from '../../stream/scan/match-list.js';
import { type Framing, Scanner } from '../../stream/scan/scanner.js';
import { type MatchListener, type MatchOptions, PathMatcher } from '../../stream/select/path-matcher.js';
import type { Absence } from '../../stream/select/required.js';
import { Span } from '../../stream/span.js';
import { tryPush } from '../../stream/split/splitter.js';
import { bytesOf, concat } from '../../stream/utf8.js';

/** Values that the kernel has found in `chunk`, among the members of the container at `link`. */
export interface Members {
  readonly list: MatchList;
  readonly chunk: Chunk;
  readonly link: PathLink | undefined;
}

/** One value, many values, or the text of a document's skeleton. */
export type Found = Span | Members | Uint8Array;

export interface TextOptions extends MatchOptions {
  /** The caller takes the bytes of `unfinished` as they come, so a value may have any size. */
  readonly takesParts?: boolean;
  /** Each document ends with its skeleton. The path must be names, and may end with `*`. */
  readonly hasSkeletons?: boolean;
}

const EMPTY: Record<number, Uint8Array> = { [Char.OpenBrace]: bytesOf('{}'), [Char.OpenBracket]: bytesOf('[]') };

/** Puts `value` into objects that have only the keys of `link`. */
function skeletonOf(link: PathLink | undefined, value: Uint8Array): Uint8Array {
  const opening = pathOf(link).map((key) => `{${JSON.stringify(key)}:`);
  return concat(concat(bytesOf(opening.join('')), value), bytesOf('}'.repeat(opening.length)));
}

export class TextSplitter implements MatchListener {
  readonly runs: MatchListener['runs'];
  readonly scanner: Scanner;
  /** The selected value that has begun. */
  unfinished: Span | undefined = undefined;
  private readonly found: Found[] = [];
  private readonly maxBytes: number;
  /** For a skeleton: how many values on the path are open, the deepest so far, and its text. */
  private depth = 0;
  private deepest: PathLink | undefined = undefined;
  private stub: Uint8Array | Span | undefined = undefined;

  constructor(
    queries: readonly [Query],
    settings: DecodeSettings,
    framing: Framing,
    private readonly options: TextOptions,
  ) {
    this.scanner = new Scanner(settings, framing);
    this.scanner.listener = new PathMatcher(this.scanner, queries, this, options);
    this.maxBytes = options.takesParts ? Infinity : settings.maxBytes;
    const take = (list: MatchList, _: unknown, link: PathLink | undefined): void => {
      this.found.push({ list, chunk: this.scanner.chunk, link });
    };
    this.runs = this.maxBytes >= Limit.Window ? { needsTape: false, take } : undefined;
  }

  /** What these bytes complete. If the input goes wrong, the error follows. */
  *spans(bytes: Uint8Array, isLast: boolean): Generator<Found[]> {
    const failure = tryPush(this.scanner, bytes, isLast);
    if (this.found.length > 0) yield this.found.splice(0);
    if (failure) throw failure.error;
  }

  enter(at: number, byte: number, link: PathLink | undefined, isSelected: boolean): void {
    if (isSelected) this.unfinished = new Span(this.scanner.chunk, at, link);
    else if (this.options.hasSkeletons) {
      this.depth++;
      this.deepest = link;
      this.stub = EMPTY[byte] ?? new Span(this.scanner.chunk, at, link);
    }
  }

  leave(at: number, isSelected: boolean, absences: Absence[] | undefined): void {
    if (isSelected) this.found.push(this.extend(this.unfinished as Span, at));
    this.unfinished = undefined;
    if (absences) throw absences[0].error();
    if (isSelected || !this.stub) return;
    if (this.stub instanceof Span) this.stub = this.extend(this.stub, at).bytes().slice();
    if (--this.depth === 0) this.found.push(skeletonOf(this.deepest, this.stub));
  }

  endChunk(at: number): void {
    const open = this.stub instanceof Span ? this.stub : this.unfinished;
    if (open) this.extend(open, at).keep();
  }

  private extend(span: Span, end: number): Span {
    span.extend(this.scanner.chunk, end);
    if (span.size > this.maxBytes) throw span.error(tooManyBytes(this.maxBytes));
    return span;
  }
}
