import { Char } from '../core/chars.js';
import type { Path } from '../core/paths.js';
import { duplicateKey } from '../decode/faults.js';
import { type Pattern, WILDCARD } from './jsonpath.js';
import type { Listener } from './listener.js';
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
}

/** A value that has begun. */
interface Visit {
  readonly trail: Trail | undefined;
  readonly isSelected: boolean;
  /** The patterns that match so far and go deeper. */
  readonly live: readonly Pattern[];
  /** For `uniqueKeys`: the keys that have matched in it. */
  seen: Set<string> | undefined;
}

const NONE: readonly Pattern[] = [];
const UNMATCHED: Visit = { trail: undefined, isSelected: false, live: NONE, seen: undefined };

/** Finds the values at some JSONPaths, and has the scanner skip all that leads to none. */
export class Selector implements Listener {
  private readonly scanner: Scanner;
  private readonly patterns: readonly Pattern[];
  private readonly selection: Selection;
  private readonly uniqueKeys: boolean;
  private readonly open: Visit[] = [];

  constructor(scanner: Scanner, patterns: readonly Pattern[], selection: Selection, uniqueKeys: boolean) {
    this.scanner = scanner;
    this.patterns = patterns;
    this.selection = selection;
    this.uniqueKeys = uniqueKeys;
  }

  begin(at: number, byte: number): boolean {
    const visit = this.match();
    this.open.push(visit);
    if (visit.isSelected) this.selection.select(at, visit.trail);
    return visit.live.length > 0 && (byte === Char.OpenBracket || byte === Char.OpenBrace);
  }

  private match(): Visit {
    const { scanner } = this;
    const depth = this.open.length;
    const parent = depth > 0 ? this.open[depth - 1] : undefined;
    const key = parent && scanner.nesting.keyAt(depth - 1, scanner.chunk.bytes);
    let isSelected = false;
    let live = NONE;
    for (const pattern of parent ? parent.live : this.patterns) {
      if (parent && pattern[depth - 1] !== WILDCARD && pattern[depth - 1] !== key) continue;
      if (pattern.length === depth) isSelected = true;
      else live = [...live, pattern];
    }
    if (!isSelected && live === NONE) return UNMATCHED;
    if (this.uniqueKeys && parent && typeof key === 'string') {
      parent.seen ??= new Set();
      if (parent.seen.has(key)) throw scanner.error(duplicateKey(key));
      parent.seen.add(key);
    }
    const trail = key === undefined ? undefined : { parent: parent?.trail, key };
    return { trail, isSelected, live, seen: undefined };
  }

  beginKey(): void {}

  text(): void {}

  end(at: number): void {
    if ((this.open.pop() as Visit).isSelected) this.selection.deselect(at);
  }

  endChunk(at: number): void {
    this.selection.endChunk(at);
  }
}
