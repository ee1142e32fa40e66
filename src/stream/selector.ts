import { Char } from '../core/chars.js';
import type { Path } from '../core/paths.js';
import { duplicateKey } from '../decode/faults.js';
import type { ChunkReader } from './chunk-reader.js';
import type { Pattern } from './jsonpath.js';
import type { Listener } from './listener.js';
import { Route, routeTable } from './route.js';
import type { Scanner } from './scanner.js';

/** A path as a list from its last key to its first, so that siblings share all but one link. */
export interface Trail {
  readonly parent: Trail | undefined;
  readonly key: string | number;
}

export function pathOf(trail: Trail | undefined): Path {
  const path: Path = [];
  for (let link = trail; link; link = link.parent) path.push(link.key);
  return path.reverse();
}

/** Takes the values that match. With several patterns, one may begin inside another. */
export interface Selection {
  select(at: number, trail: Trail | undefined): void;
  deselect(at: number): void;
  endChunk(at: number): void;
  /** If present, it takes at once all that the kernel has found in some members of the container at `trail`. */
  readonly runs?: { readonly needsTape: boolean; take(reader: ChunkReader, trail: Trail | undefined): void };
}

/** A value that has begun. */
interface Visit {
  readonly trail: Trail | undefined;
  readonly route: Route | undefined;
  /** For `uniqueKeys`: the keys that have matched in it. */
  seen: Set<string> | undefined;
}

const UNMATCHED: Visit = { trail: undefined, route: undefined, seen: undefined };

/** Finds the values at some JSONPaths, and has the scanner skip all that leads to none. */
export class Selector implements Listener {
  private readonly scanner: Scanner;
  private readonly root: Route;
  private readonly table: Int32Array | undefined;
  private readonly selection: Selection;
  private readonly uniqueKeys: boolean;
  private readonly open: Visit[] = [];

  constructor(scanner: Scanner, patterns: readonly Pattern[], selection: Selection, uniqueKeys: boolean) {
    this.scanner = scanner;
    this.root = new Route(patterns);
    this.table = uniqueKeys ? undefined : routeTable(this.root);
    this.selection = selection;
    this.uniqueKeys = uniqueKeys;
  }

  begin(at: number, byte: number): boolean {
    const visit = this.match();
    this.open.push(visit);
    if (visit.route?.isSelected) this.selection.select(at, visit.trail);
    return visit.route?.leadsOn === true && (byte === Char.OpenBracket || byte === Char.OpenBrace);
  }

  private match(): Visit {
    const { scanner } = this;
    const depth = this.open.length;
    if (depth === 0) return { trail: undefined, route: this.root, seen: undefined };
    const parent = this.open[depth - 1];
    const key = scanner.nesting.keyAt(depth - 1, scanner.chunk.bytes);
    const route = parent.route?.next(key);
    if (!route) return UNMATCHED;
    if (this.uniqueKeys && typeof key === 'string') {
      parent.seen ??= new Set();
      if (parent.seen.has(key)) throw scanner.error(duplicateKey(key));
      parent.seen.add(key);
    }
    return { trail: { parent: parent.trail, key }, route, seen: undefined };
  }

  members(reader: ChunkReader, at: number): boolean {
    const {
      table,
      selection: { runs },
    } = this;
    const { trail, route } = this.open[this.open.length - 1];
    if (!table || !runs || !reader.readMembers(at, table, route?.address, runs.needsTape)) return false;
    runs.take(reader, trail);
    return true;
  }

  beginKey(): void {}

  text(): void {}

  end(at: number): void {
    if ((this.open.pop() as Visit).route?.isSelected) this.selection.deselect(at);
  }

  endChunk(at: number): void {
    this.selection.endChunk(at);
  }
}
