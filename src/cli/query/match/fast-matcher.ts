// The kernel checks, matches and tests many documents in one pass over their text, and lists where the results lie.
// That is several times as fast as the scanner, which makes a call for each member on the way.
import { Char } from '../../../core/chars.js';
import { fastPaths } from '../../../core/fast-paths.js';
import type { Query } from '../../../jsonpath/query.js';
import { queryBase64 } from '../../../kernel/binaries/query.js';
import { Address } from '../../../kernel/contract.js';
import { type Instance, instantiate } from '../../../kernel/instantiate.js';
import { asInt32 } from '../../../kernel/kernel.js';
import { QueryAddress, QueryLimit, type Spacing, Verdict } from '../../../kernel/query-contract.js';
import type { PathLink } from '../../../stream/path-link.js';
import { Route, routeTable } from '../../../stream/select/route.js';
import type { Plan } from '../plan.js';
import type { Printer } from '../print/printer.js';
import { Result } from '../result.js';
import { programFor } from './filter-program.js';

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

/** Selects nothing, but leads through every object, so that any repeated key is declined. */
const EVERYWHERE: Query = [{ selectors: [], isDescendant: true }];

export class FastMatcher {
  readonly result: Result;
  private readonly exports: QueryExports;
  private readonly rowLength: number;

  /** For the results at a simple path. Without one, it only checks. Undefined where the kernel cannot do it. */
  static open(plan: Plan, path: Query | undefined, spacing: Spacing): FastMatcher | undefined {
    if (!fastPaths.enabled || !fastPaths.kernel) return undefined;
    const program = programFor(plan);
    const queries = path ? plan.queriesAt(path) : [EVERYWHERE];
    if (queries.length > QueryLimit.Captures || program.length > QueryAddress.Verdicts - QueryAddress.Program)
      return undefined;
    const routes = routeTable(new Route(queries), QueryAddress.Routes);
    const kernel = routes && instantiate<QueryExports>(queryBase64(), QueryAddress.End);
    if (!kernel) return undefined;
    new Int32Array(kernel.bytes.buffer).set(routes, QueryAddress.Routes / 4);
    kernel.bytes.set(program, QueryAddress.Program);
    const { maxDepth, maxIntDigits } = plan.settings;
    kernel.exports.configure(queries.length, spacing, asInt32(maxDepth), asInt32(maxIntDigits));
    return new FastMatcher(plan, kernel, queries.length);
  }

  private constructor(
    private readonly plan: Plan,
    { exports, bytes }: Instance<QueryExports>,
    captureCount: number,
  ) {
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

  /** Prints the results of the last `read`. If that throws, `result` is the one that was refused. */
  print(printer: Printer, link: PathLink | undefined): void {
    const { result, rowLength, plan } = this;
    const end = this.exports.rowsEnd() / 4;
    result.link = link;
    for (let row = QueryAddress.Rows / 4; row < end && !printer.isDone; row += rowLength) {
      result.row = row;
      if (result.bounds[row + rowLength - 2] === Verdict.True || plan.passes(result)) printer.add(result);
    }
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
