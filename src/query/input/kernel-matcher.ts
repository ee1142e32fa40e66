// The kernel checks, matches and tests many documents in one pass over their text, and lists where the results lie.
// That is several times as fast as the scanner, which makes a call for each member on the way.
import { Char } from '../../core/chars.js';
import { fastPaths } from '../../core/fast-paths.js';
import type { DecodeSettings } from '../../decode/options.js';
import type { Query } from '../../jsonpath/query.js';
import { queryBase64 } from '../../kernel/binaries/query.js';
import { Address } from '../../kernel/contract.js';
import { type Instance, instantiate } from '../../kernel/instantiate.js';
import { asInt32 } from '../../kernel/kernel.js';
import { Instruction, QueryAddress, QueryLimit, Spacing, Verdict } from '../../kernel/query-contract.js';
import { Route, routeTable } from '../../stream/select/route.js';
import { Result } from '../match.js';

/** An offset in the window is also an address. */
interface QueryExports {
  configure(captureCount: number, spacing: Spacing, maxDepth: number, maxDigits: number): void;
  openWindow(length: number, isLast: boolean): void;
  /** Reads documents for as long as it can, and returns the end of the last that counts, or `from`. */
  readDocuments(from: number): number;
  rowsEnd(): number;
  /** Where the next document went wrong, or met the end of the window. If it was declined, it may be valid. */
  stoppedAt(): number;
  hasDeclined(): boolean;
}

/** The ways in which a query uses the kernel, all at the same time. */
type Use = 'documents' | 'results' | 'cells';

/** A query may read thousands of small files, and each takes less time than a new instance would. */
const kernels: Partial<Record<Use, Instance<QueryExports>>> = {};

export interface Matching {
  /** The first selects the results, and each other captures a value in them. */
  readonly queries: readonly Query[];
  readonly settings: DecodeSettings;
  /** The filter, as filter-program.ts compiles it. */
  readonly program?: Uint8Array;
  readonly spacing?: Spacing;
}

const NO_FILTER = new Uint8Array(Instruction.Size);

export class FastMatcher {
  readonly result: Result;
  private readonly exports: QueryExports;
  private readonly rowLength: number;

  /** It takes the place of the last matcher for that use. Undefined where the kernel cannot do it. */
  static open(
    use: Use,
    { queries, settings, program = NO_FILTER, spacing = Spacing.Any }: Matching,
  ): FastMatcher | undefined {
    const fits =
      queries.length <= QueryLimit.Captures && program.length <= QueryAddress.Verdicts - QueryAddress.Program;
    const routes = fits && fastPaths.enabled && fastPaths.kernel && routeTable(new Route(queries), QueryAddress.Routes);
    if (!routes) return undefined;
    kernels[use] ??= instantiate(queryBase64(), QueryAddress.End);
    const kernel = kernels[use];
    if (!kernel) return undefined;
    new Int32Array(kernel.bytes.buffer).set(routes, QueryAddress.Routes / 4);
    kernel.bytes.set(program, QueryAddress.Program);
    kernel.exports.configure(queries.length, spacing, asInt32(settings.maxDepth), asInt32(settings.maxIntDigits));
    return new FastMatcher(kernel, queries.length);
  }

  private constructor({ exports, bytes }: Instance<QueryExports>, captureCount: number) {
    this.exports = exports;
    this.result = new Result(new Int32Array(bytes.buffer));
    this.result.bytes = new Uint8Array(bytes.buffer);
    this.rowLength = 2 * captureCount + 2;
  }

  /** Takes at most `QueryLimit.Window` bytes. */
  load(window: Uint8Array): void {
    this.result.bytes.set(window, Address.Input);
    this.exports.openWindow(window.length, false);
  }

  read(from: number): number {
    return this.exports.readDocuments(from);
  }

  get stoppedAt(): number {
    return this.exports.stoppedAt();
  }

  get hasDeclined(): boolean {
    return Boolean(this.exports.hasDeclined());
  }

  /**
   * Gives `take` each result of the last `read`, until it returns false. `isTested` says that the result is known to
   * pass the filter. If `take` throws, `result` is the one that it was given.
   */
  forEach(take: (result: Result, isTested: boolean) => boolean): void {
    const { result, rowLength } = this;
    const end = this.exports.rowsEnd() / 4;
    for (result.row = QueryAddress.Rows / 4; result.row < end; result.row += rowLength) {
      if (!take(result, result.bounds[result.row + rowLength - 2] === Verdict.True)) return;
    }
  }

  firstResult(): Result {
    this.result.row = QueryAddress.Rows / 4;
    return this.result;
  }

  /** Reads one value that is known to be valid. Returns false to decline. */
  readValue(text: Uint8Array): boolean {
    if (text.length >= QueryLimit.Window) return false;
    const { bytes } = this.result;
    bytes.set(text, Address.Input);
    bytes[text.length] = Char.Newline;
    this.exports.openWindow(text.length + 1, false);
    return this.read(0) > 0;
  }
}
