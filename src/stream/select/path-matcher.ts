import { Char } from '../../core/chars.js';
import { duplicateKey } from '../../decode/faults.js';
import type { Query } from '../../jsonpath/query.js';
import type { PathLink } from '../path-link.js';
import type { KernelReader } from '../scan/kernel-reader.js';
import type { Listener } from '../scan/listener.js';
import type { Scanner } from '../scan/scanner.js';
import { type Absence, RequiredNames } from './required.js';
import { Route, routeTable } from './route.js';

/** Takes the values that match. With several patterns, one may begin inside another. */
export interface Selection {
  select?(at: number, trail: PathLink | undefined): void;
  deselect?(at: number): void;
  /** An alternative to those two, which is also told of the values that lead to a match, and of their absent names. */
  enter?(at: number, byte: number, trail: PathLink | undefined): void;
  leave?(at: number, absences: Absence[] | undefined): void;
  endChunk(at: number): void;
  /** If present, it takes at once all that the kernel has found in some members of the container at `trail`. */
  readonly runs?: { readonly needsTape: boolean; take(reader: KernelReader, trail: PathLink | undefined): void };
}

/** A value that has begun. */
interface Visit {
  readonly trail: PathLink | undefined;
  readonly route: Route | undefined;
  /** For `uniqueKeys`: the keys that have matched in it. */
  seen: Set<string> | undefined;
}

const UNMATCHED: Visit = { trail: undefined, route: undefined, seen: undefined };

/** Finds the values at some JSONPaths, and has the scanner skip all that leads to none. */
export class PathMatcher implements Listener {
  private readonly scanner: Scanner;
  private readonly root: Route;
  private readonly table: Int32Array | undefined;
  private readonly selection: Selection;
  private readonly uniqueKeys: boolean;
  private readonly required: RequiredNames | undefined;
  private readonly open: Visit[] = [];

  constructor(
    scanner: Scanner,
    patterns: readonly Query[],
    selection: Selection,
    uniqueKeys: boolean,
    required = false,
  ) {
    this.scanner = scanner;
    this.root = new Route(patterns);
    this.table = uniqueKeys ? undefined : routeTable(this.root);
    this.selection = selection;
    this.uniqueKeys = uniqueKeys;
    this.required = required ? new RequiredNames() : undefined;
  }

  begin(at: number, byte: number): boolean {
    const visit = this.match();
    const { trail, route } = visit;
    this.required?.begin(this.scanner.chunk, at, trail, route, this.open.at(-1)?.route);
    this.open.push(visit);
    if (!route) return false;
    this.selection.enter?.(at, byte, trail);
    if (route.isSelected) this.selection.select?.(at, trail);
    return route.leadsOn && (byte === Char.OpenBracket || byte === Char.OpenBrace);
  }

  private match(): Visit {
    const { scanner } = this;
    const depth = this.open.length;
    if (depth === 0) return { trail: undefined, route: this.root, seen: undefined };
    const parent = this.open[depth - 1];
    const key = scanner.nesting.keyAt(depth - 1, scanner.chunk.bytes);
    const route = parent.route?.next(key);
    this.required?.meet(key);
    if (!route) return UNMATCHED;
    if (this.uniqueKeys && typeof key === 'string') {
      parent.seen ??= new Set();
      if (parent.seen.has(key)) throw scanner.error(duplicateKey(key));
      parent.seen.add(key);
    }
    return { trail: { parent: parent.trail, key }, route, seen: undefined };
  }

  fastMembers(reader: KernelReader, at: number): boolean {
    const {
      table,
      selection: { runs },
    } = this;
    const { trail, route } = this.open[this.open.length - 1];
    // The kernel does not say which keys it has passed.
    if (this.required && route?.leadsToNames) return false;
    if (!table || !runs || !reader.readMembers(at, table, route?.address, runs.needsTape)) return false;
    runs.take(reader, trail);
    return true;
  }

  fastDocuments(reader: KernelReader, at: number): number {
    const { runs } = this.selection;
    if (!runs?.needsTape || this.root.leadsOn) return at;
    const end = reader.readDocuments(at, this.scanner.hasRecords);
    runs.take(reader, undefined);
    return end;
  }

  beginKey(): void {}

  text(): void {}

  end(at: number): void {
    const { selection } = this;
    const { route } = this.open.pop() as Visit;
    const absences = this.required?.end();
    if (route?.isSelected) selection.deselect?.(at);
    if (route && selection.leave) selection.leave(at, absences);
    else if (absences) throw absences[0].error();
  }

  endChunk(at: number): void {
    this.selection.endChunk(at);
  }
}
