// The kernel checks, matches and tests many documents in one pass over their text, and lists where the matches are.
// That is several times as fast as the scanner, which makes a call for each member on the way.
import { Char } from '../../core/chars.js';
import { fastPaths } from '../../core/fast-paths.js';
import type { DecodeSettings } from '../../decode/options.js';
import type { Query } from '../../jsonpath/query.js';
import { queryBase64 } from '../../kernel/binaries/query.js';
import { Address, Flag } from '../../kernel/contract.js';
import { type Instance, instantiate } from '../../kernel/instantiate.js';
import { asInt32 } from '../../kernel/kernel.js';
import { Instruction, MatchFlag, QueryAddress, QueryLimit, Spacing, Verdict } from '../../kernel/query-contract.js';
import type { Counts } from '../../stream/chunk.js';
import { Route, routeTable } from '../../stream/select/route.js';
import { Match, type Matches } from '../match.js';

/** An offset in the window is also an address. */
interface QueryExports {
  configure(captureCount: number, flags: number, maxDepth: number, maxDigits: number): void;
  loadWindow(length: number): void;
  /** Reads documents for as long as it can, and returns the end of the last that counts, or `from`. */
  readDocuments(from: number, root: number, spacing: Spacing, flags: MatchFlag): number;
  rowsEnd(): number;
  /** Where the next document went wrong, or met the end of the window. If it was declined, it may be valid. */
  stoppedAt(): number;
  hasDeclined(): boolean;
  countCharacters(from: number, to: number): number;
  countedNewlines(): number;
  countedAstrals(): number;
}

/** Instances that no matcher is using. A query may read thousands of files, each in less time than a new one takes. */
const idle: Instance<QueryExports>[] = [];

function borrowInstance(): Instance<QueryExports> | undefined {
  return idle.pop() ?? instantiate(queryBase64(), QueryAddress.End);
}

const NO_FILTER = new Uint8Array(Instruction.Size);
/** In the words of `routeTable`: a route that selects its value and has no branches. */
const SELECT_ALL = [1, 0, 0];
const ROUTE_BYTES = 4 * SELECT_ALL.length;
const DOCUMENT_ROUTE = QueryAddress.Routes;
const TABLE = DOCUMENT_ROUTE + ROUTE_BYTES;
/** The table starts with a route that leads nowhere. */
const ROOT_ROUTE = TABLE + ROUTE_BYTES;

/** It is also the cursor over the matches of its latest read. */
export class KernelMatcher implements Matches {
  readonly match: Match;
  private readonly exports: QueryExports;
  private readonly rowLength: number;
  private rowsEnd = 0;
  private isOpen = true;

  /**
   * Takes a kernel for itself until `close`. The first query selects the matches, and each other captures a value in
   * them. Undefined where the kernel cannot do it.
   */
  static open(
    queries: readonly Query[],
    settings: DecodeSettings,
    filter: Uint8Array = NO_FILTER,
  ): KernelMatcher | undefined {
    const fits = queries.length <= QueryLimit.Captures && filter.length <= QueryAddress.Verdicts - QueryAddress.Program;
    const routes = fits && fastPaths.enabled && fastPaths.kernel && routeTable(new Route(queries), TABLE);
    if (!routes || routes.byteLength > QueryAddress.Program - TABLE) return undefined;
    const kernel = borrowInstance();
    if (!kernel) return undefined;
    const words = new Int32Array(kernel.bytes.buffer);
    words.set(SELECT_ALL, DOCUMENT_ROUTE / 4);
    words.set(routes, TABLE / 4);
    kernel.bytes.set(filter, QueryAddress.Program);
    const { allowNan, maxDepth, maxIntDigits } = settings;
    kernel.exports.configure(queries.length, allowNan ? Flag.Constants : 0, asInt32(maxDepth), asInt32(maxIntDigits));
    return new KernelMatcher(kernel, words, queries.length);
  }

  private constructor(
    private readonly kernel: Instance<QueryExports>,
    words: Int32Array,
    captureCount: number,
  ) {
    this.exports = kernel.exports;
    this.match = new Match(words);
    this.match.bytes = new Uint8Array(words.buffer);
    this.match.ascii = (start, end) => kernel.bytes.latin1Slice(start, end);
    this.rowLength = 2 * captureCount + 2;
  }

  close(): void {
    if (this.isOpen) idle.push(this.kernel);
    this.isOpen = false;
  }

  /** Takes at most `QueryLimit.Window` bytes. */
  load(window: Uint8Array): void {
    this.match.bytes.set(window, Address.Input);
    this.exports.loadWindow(window.length);
  }

  /** Lists the matches of the documents from `from` on. Returns the end of the last of them, or `from`. */
  read(from: number, spacing: Spacing, flags: MatchFlag): number {
    return this.readRows(from, ROOT_ROUTE, spacing, flags);
  }

  /** The same, but each document is one match, without captures. */
  check(from: number, spacing: Spacing): number {
    return this.readRows(from, DOCUMENT_ROUTE, spacing, 0 as MatchFlag);
  }

  private readRows(from: number, root: number, spacing: Spacing, flags: MatchFlag): number {
    const end = this.exports.readDocuments(from, root, spacing, flags);
    this.match.row = QueryAddress.Rows / 4 - this.rowLength;
    this.match.hasDistinctKeys = Boolean(flags & MatchFlag.DeclineRepeats);
    this.rowsEnd = this.exports.rowsEnd() / 4;
    return end;
  }

  /** Reads one value that is known to be valid. Returns false to decline. */
  readValue(text: Uint8Array, flags: MatchFlag): boolean {
    if (text.length >= QueryLimit.Window) return false;
    const { bytes } = this.match;
    bytes.set(text, Address.Input);
    bytes[text.length] = Char.Newline;
    this.exports.loadWindow(text.length + 1);
    return this.read(0, Spacing.Any, flags) > 0;
  }

  get hasMatches(): boolean {
    return this.rowsEnd > QueryAddress.Rows / 4;
  }

  next(): Match | undefined {
    const { match, rowLength } = this;
    const row = match.row + rowLength;
    if (row >= this.rowsEnd) return undefined;
    match.row = row;
    match.hasPassed = match.bounds[row + rowLength - 2] === Verdict.True;
    return match;
  }

  get stoppedAt(): number {
    return this.exports.stoppedAt();
  }

  get hasDeclined(): boolean {
    return Boolean(this.exports.hasDeclined());
  }

  /** Counts the characters and lines in a range of the window. */
  count(from: number, to: number): Counts {
    const { exports } = this;
    return [exports.countCharacters(from, to), exports.countedNewlines(), exports.countedAstrals()];
  }
}
