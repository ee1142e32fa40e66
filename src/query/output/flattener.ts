// Takes a result apart into the cells of a row.
import { Char } from '../../core/chars.js';
import { decodeSettings } from '../../decode/options.js';
import { type Key, type Query, queryOf, WILDCARD } from '../../jsonpath/query.js';
import { MatchFlag, QueryLimit } from '../../kernel/query-contract.js';
import { CaptureFinder, CaptureNode } from '../capture-finder.js';
import { KernelMatcher } from '../input/kernel-matcher.js';
import { type Match, NO_LIMITS, WHOLE } from '../match.js';

export const UNLIMITED = decodeSettings(NO_LIMITS);

/** The keys of a column's field, and those inside that field. */
export type Column = readonly [field: readonly Key[], inside: readonly Key[]];

export const pathOf = ([field, inside]: Column): Key[] => [...field, ...inside];

/** The kernel's routes are made from whole paths, which takes too long for more keys in all. */
const KERNEL_KEYS = 1 << 14;

/** A value that is captured: the first `depth` keys of `path` lead to it. */
interface Target {
  readonly node: CaptureNode;
  readonly path: readonly Key[];
  readonly depth: number;
  hasColumn: boolean;
}

const keysTo = ({ path, depth }: Target): Key[] => path.slice(0, depth);

export class Flattener {
  /** For each column, its capture, and whether an object there has columns of its own. */
  private readonly cells: { readonly capture: number; readonly isParent: boolean }[];
  /** The places at which objects are flattened. */
  private readonly parents: Target[];
  private readonly kernel: KernelMatcher | undefined;
  private readonly finder: CaptureFinder;

  constructor(readonly columns: readonly Column[]) {
    const root = new CaptureNode();
    const targets: Target[] = [];
    const targetAt = (node: CaptureNode, path: readonly Key[], depth: number): Target => {
      if (node.capture < 0) node.capture = targets.push({ node, path, depth, hasColumn: false }) - 1;
      return targets[node.capture];
    };
    targetAt(root, [], 0);
    const parents = new Set<Target>();
    const leaves = columns.map((column) => {
      const path = pathOf(column);
      let node = root;
      for (const [depth, key] of path.entries()) {
        if (depth >= column[0].length) parents.add(targetAt(node, path, depth));
        node = node.member(key);
      }
      return Object.assign(targetAt(node, path, path.length), { hasColumn: true });
    });
    this.cells = leaves.map((leaf) => ({ capture: leaf.node.capture, isParent: parents.has(leaf) }));
    this.parents = [...parents];
    for (const [i, { node }] of this.parents.entries()) node.others = targets.length + i;
    const size = targets.length + parents.size;
    this.finder = new CaptureFinder({ root, size }, UNLIMITED);
    const suitsKernel =
      size <= QueryLimit.Captures && targets.reduce((keys, { depth }) => keys + depth, 0) <= KERNEL_KEYS;
    this.kernel = suitsKernel ? KernelMatcher.open(this.queriesFor(targets), UNLIMITED) : undefined;
  }

  private queriesFor(targets: readonly Target[]): Query[] {
    const queryTo = (target: Target): Query => queryOf(keysTo(target));
    // Only the first query that selects a value captures it, so these get what is left.
    const others = this.parents.map(
      (parent): Query => [...queryTo(parent), { selectors: [WILDCARD], isDescendant: false }],
    );
    return [...targets.map(queryTo), ...others];
  }

  close(): void {
    this.kernel?.close();
  }

  find(text: Uint8Array): Match {
    return this.findWithKernel(text) ?? this.finder.find(text);
  }

  findWithKernel(text: Uint8Array): Match | undefined {
    return this.kernel?.readValue(text, MatchFlag.DeclineRepeats) ? this.kernel.next() : undefined;
  }

  /** The capture that fills a column in what `find` has given, or -1 if the cell is empty. */
  cell(found: Match, column: number): number {
    const { capture, isParent } = this.cells[column];
    if (!found.has(capture)) return -1;
    const first = found.firstByte(capture);
    return first === Char.LowerN || (isParent && first === Char.OpenBrace) ? -1 : capture;
  }

  /** The keys that lead to a part of what `find` has given for which there is no column. */
  stray(found: Match): Key[] | undefined {
    for (const parent of this.parents) {
      const { node } = parent;
      const first = found.has(node.capture) ? found.firstByte(node.capture) : Char.LowerN;
      if (first !== Char.OpenBrace && first !== Char.LowerN && !parent.hasColumn) return keysTo(parent);
      if (first !== Char.OpenBrace || !found.has(node.others)) continue;
      // The kernel does not say which key it was.
      this.finder.find(found.slice(WHOLE));
      return [...keysTo(parent), node.otherKey];
    }
    return undefined;
  }
}
