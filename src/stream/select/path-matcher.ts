import { Char } from '../../core/chars.js';
import { duplicateKey, type Fault } from '../../decode/faults.js';
import type { Query } from '../../jsonpath/query.js';
import type { PathLink } from '../path-link.js';
import type { KernelReader } from '../scan/kernel-reader.js';
import type { Listener } from '../scan/listener.js';
import type { MatchList } from '../scan/match-list.js';
import type { Scanner } from '../scan/scanner.js';
import { type Absence, RequiredNames } from './required.js';
import { automatonOf, type Route } from './route.js';

/** Callbacks for each value that is selected or may contain one. With several queries, selected values may nest. */
export interface MatchListener {
  enter(at: number, byte: number, link: PathLink | undefined, isSelected: boolean): void;
  /** `absences` are the required names that the value lacks. */
  leave(at: number, isSelected: boolean, absences: Absence[] | undefined): void;
  endChunk(at: number): void;
  /** Without this, the kernel is not asked to find matches. */
  readonly runs: RunConsumer | undefined;
}

/** Receives the kernel's matches in a run: consecutive members of the container at `link`, read in one call. */
export interface RunConsumer {
  /** Whether the matched values are wanted too. */
  readonly needsTape: boolean;
  take(matches: MatchList, values: unknown[] | undefined, link: PathLink | undefined): void;
}

export interface MatchOptions {
  readonly required?: boolean;
  /** No key that leads to a match may be repeated. */
  readonly uniqueKeys?: boolean;
  /** Makes it an error only to repeat a key that a query names, which the kernel can see too. */
  readonly onRepeatedName?: (name: string) => Fault;
}

function takeRun(runs: RunConsumer, reader: KernelReader, link: PathLink | undefined): void {
  const matches = reader.matches();
  if (!matches.isEmpty) runs.take(matches, runs.needsTape ? reader.values() : undefined, link);
}

/** An open value. */
interface Visit {
  readonly link: PathLink | undefined;
  readonly route: Route | undefined;
  /** The keys that have matched in it, where a repeat is an error. */
  seen: Set<string> | undefined;
}

const UNMATCHED: Visit = { link: undefined, route: undefined, seen: undefined };

/** Finds the values at some JSONPaths, and makes the scanner skip everything that cannot contain one. */
export class PathMatcher implements Listener {
  private readonly root: Route;
  private readonly table: Int32Array | undefined;
  private readonly required: RequiredNames | undefined;
  private readonly uniqueKeys: boolean;
  private readonly onRepeatedName: MatchOptions['onRepeatedName'];
  private readonly open: Visit[] = [];

  constructor(
    private readonly scanner: Scanner,
    queries: readonly Query[],
    private readonly selection: MatchListener,
    { required, uniqueKeys = false, onRepeatedName }: MatchOptions,
  ) {
    this.uniqueKeys = uniqueKeys;
    this.onRepeatedName = onRepeatedName;
    const { root, table } = automatonOf(queries);
    this.root = root;
    this.table = uniqueKeys ? undefined : table;
    this.required = required ? new RequiredNames() : undefined;
  }

  begin(at: number, byte: number): boolean {
    const visit = this.match();
    const { link, route } = visit;
    this.required?.begin(this.scanner.chunk, at, link, route, this.open.at(-1)?.route);
    this.open.push(visit);
    if (!route) return false;
    this.selection.enter(at, byte, link, route.isSelected);
    return route.leadsOn && (byte === Char.OpenBracket || byte === Char.OpenBrace);
  }

  private match(): Visit {
    const { scanner } = this;
    const depth = this.open.length;
    if (depth === 0) return { link: undefined, route: this.root, seen: undefined };
    const parent = this.open[depth - 1];
    const key = scanner.nesting.keyAt(depth - 1, scanner.chunk.bytes);
    const route = parent.route?.next(key);
    this.required?.meet(key);
    if (!route) return UNMATCHED;
    if (
      typeof key === 'string' &&
      (this.uniqueKeys || (this.onRepeatedName && parent.route?.names.some(({ name }) => name === key)))
    ) {
      parent.seen ??= new Set();
      if (parent.seen.has(key)) throw scanner.error((this.onRepeatedName ?? duplicateKey)(key));
      parent.seen.add(key);
    }
    return { link: { parent: parent.link, key }, route, seen: undefined };
  }

  fastMembers(reader: KernelReader, at: number): boolean {
    const {
      table,
      selection: { runs },
    } = this;
    const { link, route } = this.open[this.open.length - 1];
    // The kernel does not report the keys that it skips.
    if (this.required && route?.leadsToNames) return false;
    if (this.onRepeatedName && route?.names.length && this.scanner.nesting.innermost?.closer === Char.CloseBrace)
      return false;
    if (!table || !runs || !reader.readMembers(at, table, route?.address, runs.needsTape)) return false;
    takeRun(runs, reader, link);
    return true;
  }

  fastDocuments(reader: KernelReader, at: number): number {
    const { runs } = this.selection;
    if (!runs?.needsTape || this.root.leadsOn) return at;
    const end = reader.readDocuments(at, this.scanner.hasRecords);
    takeRun(runs, reader, undefined);
    return end;
  }

  beginKey(): void {}

  text(): void {}

  end(at: number): void {
    const { route } = this.open.pop() as Visit;
    const absences = this.required?.end();
    if (route) this.selection.leave(at, route.isSelected, absences);
  }

  endChunk(at: number): void {
    this.selection.endChunk(at);
  }
}
