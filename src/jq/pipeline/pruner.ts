// Reads a large document as it arrives, and keeps only the text that a program can read. So `.meta`, `.rows | length`
// and `map(.id)` need little memory, whatever else the document has.
import { appendRange, ByteBuffer } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import type { Place } from '../../core/place.js';
import { tooManyBytes } from '../../decode/faults.js';
import type { DecodeSettings } from '../../decode/options.js';
import { type Matches, MatchKind, matchWithoutCaptures, oneMatch } from '../../query/match.js';
import type { Matcher, Scan } from '../../query/selection.js';
import { errorAt } from '../../stream/diagnostics.js';
import type { Listener } from '../../stream/scan/listener.js';
import { type Framing, Scanner } from '../../stream/scan/scanner.js';
import { tryPush } from '../../stream/split/splitter.js';
import { bytesOf } from '../../stream/utf8.js';
import { type Reads, readsOfMember, WHOLE } from '../analysis/reads.js';

/** A container of which only a part is kept. */
interface Level {
  readonly reads: Reads;
  readonly closer: number;
  isEmpty: boolean;
}

const NOT_COPYING = -1;

class Pruner implements Listener, Scan {
  private readonly kept = new ByteBuffer();
  private readonly levels: Level[] = [];
  /** Whether the value that has begun is kept whole or dropped, and if it is kept, from where it is to be copied. */
  private isInLeaf = false;
  private copyFrom = NOT_COPYING;
  private isComplete = false;

  constructor(
    readonly scanner: Scanner,
    private readonly reads: Reads,
    private readonly maxBytes: number,
    private readonly place: Place,
  ) {
    scanner.listener = this;
  }

  readonly push = (bytes: Uint8Array, isLast: boolean): Iterable<Matches> => this.matchesIn(bytes, isLast);

  private *matchesIn(bytes: Uint8Array, isLast: boolean): Generator<Matches> {
    const { kept, place, maxBytes } = this;
    const failure = tryPush(this.scanner, bytes, isLast);
    if (kept.length > maxBytes) throw errorAt(tooManyBytes(maxBytes), { place, text: '', index: 0 }, []);
    if (this.isComplete) {
      this.isComplete = false;
      const match = matchWithoutCaptures().setText(kept.takeBytes());
      yield oneMatch(Object.assign(match, { kind: MatchKind.Skeleton, place: () => place }));
    }
    if (failure) throw failure.error;
  }

  /** What is read of the value that begins. If that is anything, this writes what comes before it. */
  private enter(): Reads | undefined {
    const { levels, kept, scanner } = this;
    const level = levels.at(-1);
    if (!level) return this.reads;
    const key = scanner.nesting.keyAt(levels.length - 1, scanner.chunk.bytes);
    const reads = typeof key === 'string' ? readsOfMember(level.reads, key) : level.reads.everyElement;
    if (!reads) return undefined;
    if (!level.isEmpty) kept.byte(Char.Comma);
    level.isEmpty = false;
    if (typeof key === 'string') kept.append(bytesOf(`${JSON.stringify(key)}:`));
    return reads;
  }

  begin(at: number, byte: number): boolean {
    const reads = this.enter();
    this.isInLeaf = !reads || reads === WHOLE || (byte !== Char.OpenBrace && byte !== Char.OpenBracket);
    if (reads && this.isInLeaf) this.copyFrom = at;
    if (!reads || this.isInLeaf) return false;
    this.kept.byte(byte);
    this.levels.push({ reads, closer: byte === Char.OpenBrace ? Char.CloseBrace : Char.CloseBracket, isEmpty: true });
    // The scanner has the kernel pass over a container of which nothing is wanted.
    return Boolean(byte === Char.OpenBrace ? reads.everyMember || reads.members.size : reads.everyElement);
  }

  end(at: number): void {
    if (this.isInLeaf) this.endChunk(at);
    else this.kept.byte((this.levels.pop() as Level).closer);
    this.isInLeaf = false;
    this.copyFrom = NOT_COPYING;
    this.isComplete = this.levels.length === 0;
  }

  endChunk(at: number): void {
    if (this.copyFrom === NOT_COPYING) return;
    appendRange(this.kept, this.scanner.chunk.bytes, this.copyFrom, at);
    this.copyFrom = 0;
  }

  beginKey(): void {}

  text(): void {}
}

/** Each scan must be of one document. */
export const pruning = (reads: Reads, settings: DecodeSettings, framing: Framing): Matcher => ({
  open(origin, toInput) {
    const scanner = new Scanner(settings, framing);
    scanner.origin = origin;
    return new Pruner(scanner, reads, settings.maxBytes, toInput?.(origin) ?? origin);
  },
  close() {},
});
