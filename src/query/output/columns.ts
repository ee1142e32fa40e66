// The columns of a table: how they are found, and how a result is taken apart into them.
import { Char } from '../../core/chars.js';
import { compareCodePoints } from '../../core/strings.js';
import { decodeSettings } from '../../decode/options.js';
import { type Key, type Query, queryOf, WILDCARD } from '../../jsonpath/query.js';
import { MatchFlag } from '../../kernel/query-contract.js';
import { CaptureFinder } from '../capture-finder.js';
import { KernelMatcher } from '../input/kernel-matcher.js';
import { type Match, NO_LIMITS } from '../match.js';

export const WITH_MAPS = decodeSettings({ ...NO_LIMITS, exact: true });

/** The members that the objects in one field have had. Its leaves become columns. */
export class ColumnTree {
  readonly members = new Map<string, ColumnTree>();
  /** It has had a value other than an object or null. */
  hasValue = false;

  /** Takes a value that was read `WITH_MAPS`. */
  learn(value: unknown): void {
    if (!(value instanceof Map)) {
      this.hasValue ||= value !== null;
      return;
    }
    for (const [key, inner] of value) {
      if (!this.members.has(key)) this.members.set(key, new ColumnTree());
      this.members.get(key)?.learn(inner);
    }
  }

  /** The keys that lead to each column. */
  *paths(isSorted: boolean | undefined): Generator<Key[]> {
    if (this.hasValue || this.members.size === 0) yield [];
    const members = [...this.members];
    if (isSorted) members.sort(([a], [b]) => compareCodePoints(a, b));
    for (const [key, member] of members) for (const rest of member.paths(isSorted)) yield [key, ...rest];
  }
}

/** The keys of a column's field, and those inside that field. */
export type Column = readonly [field: readonly Key[], inside: readonly Key[]];

/** A place at which objects are flattened. */
interface Parent {
  readonly keys: readonly Key[];
  readonly capture: number;
  /** Its members that have a column, or lead to one. */
  readonly known: Set<Key>;
  /** Whether it has a column of its own, for values that are no objects. */
  readonly hasColumn: boolean;
}

/** Finds the cells in a result, for a table in which some objects are flattened. */
export class Flattener {
  /** For each column, its capture, and whether an object there has columns of its own. */
  readonly cells: { readonly capture: number; readonly isParent: boolean }[];
  private readonly parents: Parent[];
  /** For each parent, the capture of any member that it does not know. */
  private readonly firstStray: number;
  private readonly kernel: KernelMatcher | undefined;
  private readonly finder: CaptureFinder;

  constructor(columns: readonly Column[]) {
    const queries: Query[] = [];
    const captures = new Map<string, number>();
    const captureOf = (keys: readonly Key[]): number => {
      const id = JSON.stringify(keys);
      if (!captures.has(id)) captures.set(id, queries.push(queryOf(keys)) - 1);
      return captures.get(id) as number;
    };
    captureOf([]);
    const columnCaptures = columns.map((column) => captureOf(column.flat()));
    const parents = new Map<number, Parent>();
    for (const [field, inside] of columns) {
      for (const [depth, key] of inside.entries()) {
        const keys = [...field, ...inside.slice(0, depth)];
        const capture = captureOf(keys);
        const parent = parents.get(capture) ?? {
          keys,
          capture,
          known: new Set(),
          hasColumn: columnCaptures.includes(capture),
        };
        parents.set(capture, parent);
        parent.known.add(key);
      }
    }
    this.cells = columnCaptures.map((capture) => ({ capture, isParent: parents.has(capture) }));
    this.parents = [...parents.values()];
    // Only the first query that selects a value captures it, so these get what is left.
    this.firstStray = queries.length;
    for (const { keys } of this.parents)
      queries.push([...queryOf(keys), { selectors: [WILDCARD], isDescendant: false }]);
    this.kernel = KernelMatcher.open(queries, WITH_MAPS);
    this.finder = new CaptureFinder(queries, WITH_MAPS);
  }

  close(): void {
    this.kernel?.close();
  }

  find(text: Uint8Array): Match {
    return this.kernel?.readValue(text, MatchFlag.DeclineRepeats)
      ? (this.kernel.next() as Match)
      : this.finder.find(text);
  }

  /** The keys that lead to a part of what `find` has given for which there is no column. */
  stray(found: Match): Key[] | undefined {
    const { parents, firstStray } = this;
    for (let i = 0; i < parents.length; i++) {
      const { keys, capture, known, hasColumn } = parents[i];
      const first = found.has(capture) ? found.firstByte(capture) : Char.LowerN;
      if (first !== Char.OpenBrace && first !== Char.LowerN && !hasColumn) return [...keys];
      if (first !== Char.OpenBrace || !found.has(firstStray + i)) continue;
      const members = found.value(capture, WITH_MAPS) as Map<string, unknown>;
      return [...keys, [...members.keys()].find((key) => !known.has(key)) as Key];
    }
    return undefined;
  }
}
