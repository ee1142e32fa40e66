import { float } from '../../core/numbers.js';
import { Owners, similarPairs } from '../../core/tree/owners.js';
import { countWhile } from '../../core/tree/search.js';
import type { Document } from '../parse/document.js';
import { NONE, type Node } from '../parse/nodes.js';
import { NewContainer, type NewNode } from './new-tree.js';
import type { ValueHashes } from './value-hashes.js';

/**
 * Works out which old element each element of a changed array is. The surest evidence goes first: being the same
 * object, then an equal value, then members in common, then the same neighbour. Each step is one pass.
 */
export class ElementMatcher {
  /** For each new element the index of its old one, and the reverse. */
  private readonly oldOf: Int32Array;
  private readonly newOf: Int32Array;

  constructor(
    private readonly doc: Document,
    private readonly hashes: ValueHashes,
    /** `Matcher.retained`. Such an array or object can be matched only with itself. */
    private readonly retained: Uint8Array,
    private readonly oldNodes: Node[],
    private readonly newNodes: NewNode[],
  ) {
    this.oldOf = new Int32Array(newNodes.length).fill(NONE);
    this.newOf = new Int32Array(oldNodes.length).fill(NONE);
  }

  /** The old element for each new one, or NONE. */
  match(isComputed: boolean): Node[] {
    const { oldNodes, newNodes, oldOf } = this;
    this.byIdentity();
    this.byEnds();
    for (const step of [this.byValue, this.bySimilarity, this.byNeighbour]) {
      if (newNodes.some((_, i) => this.isNewFree(i)) && oldNodes.some((_, old) => this.isOldFree(old))) step.call(this);
    }
    if (oldNodes.length === newNodes.length && isComputed) this.undoCoincidences();
    if (oldNodes.length === newNodes.length) this.preferInPlace(!isComputed);
    return newNodes.map((_, i) => (oldOf[i] === NONE ? NONE : oldNodes[oldOf[i]]));
  }

  /** Whether a new element is still to be matched. One that came from elsewhere brings its own text. */
  private isNewFree(i: number): boolean {
    const newNode = this.newNodes[i];
    return this.oldOf[i] === NONE && !(newNode instanceof NewContainer && newNode.original !== NONE);
  }

  /** Whether an old element is still to be matched. */
  private isOldFree(old: number): boolean {
    return this.newOf[old] === NONE && !this.retained[this.oldNodes[old]];
  }

  private pair(i: number, old: number): void {
    this.oldOf[i] = old;
    this.newOf[old] = i;
  }

  /** Returns whether the two are a pair now. */
  private pairIfEqual(i: number, old: number): boolean {
    if (this.isNewFree(i) && this.isOldFree(old)) {
      const [newNode, node] = [this.newNodes[i], this.oldNodes[old]];
      const { doc, hashes } = this;
      if (Object.is(newNode, doc.values[node]) || hashes.ofNew(newNode) === hashes.ofOld(node)) this.pair(i, old);
    }
    return this.newOf[old] === i;
  }

  private byIdentity(): void {
    const { oldNodes } = this;
    this.newNodes.forEach((newNode, i) => {
      if (!(newNode instanceof NewContainer) || newNode.original === NONE) return;
      const old = oldNodes[i] === newNode.original ? i : countWhile(oldNodes, (node) => node < newNode.original);
      if (oldNodes[old] === newNode.original && this.newOf[old] === NONE) this.pair(i, old);
    });
  }

  /** Pairs what is equal in the same place, counted from either end. Most changes leave little else. */
  private byEnds(): void {
    const { newNodes, oldNodes } = this;
    const shorter = Math.min(newNodes.length, oldNodes.length);
    let front = 0;
    while (front < shorter && (this.pairIfEqual(front, front) || newNodes.length === oldNodes.length)) front++;
    for (let back = 1; back <= shorter - front && this.pairIfEqual(newNodes.length - back, oldNodes.length - back); )
      back++;
  }

  /** Values that occur once are paired first, so that repeated ones can be told apart by their neighbours. */
  private byValue(): void {
    const { newNodes, oldNodes, hashes, oldOf } = this;
    const newHashes = newNodes.map((newNode, i) => (this.isNewFree(i) ? hashes.ofNew(newNode) : NONE));
    const onlyNew = new Owners();
    for (let i = 0; i < newNodes.length; i++) onlyNew.add(newHashes[i], i);
    // The free old elements of each value, as a linked list in their order.
    const firstOld = new Map<number, number>();
    const nextOld = new Int32Array(oldNodes.length);
    for (let old = oldNodes.length - 1; old >= 0; old--) {
      if (!this.isOldFree(old)) continue;
      const hash = hashes.ofOld(oldNodes[old]);
      nextOld[old] = firstOld.get(hash) ?? NONE;
      firstOld.set(hash, old);
    }
    for (const [hash, old] of firstOld) {
      const i = onlyNew.only(hash);
      if (i >= 0 && nextOld[old] === NONE) this.pair(i, old);
    }

    const follow = (i: number, neighbour: number): void => {
      const old = oldOf[neighbour];
      // The second try is for a run that has been reversed.
      if (old >= 0 && !this.pairIfEqual(i, old + i - neighbour)) this.pairIfEqual(i, old - i + neighbour);
    };
    for (let i = 1; i < newNodes.length; i++) follow(i, i - 1);
    for (let i = newNodes.length - 2; i >= 0; i--) follow(i, i + 1);
    for (let i = 0; i < newNodes.length; i++) {
      follow(i, i - 1);
      if (!this.isNewFree(i)) continue;
      let old = firstOld.get(newHashes[i]) ?? NONE;
      while (old !== NONE && !this.isOldFree(old)) old = nextOld[old];
      firstOld.set(newHashes[i], old);
      if (old !== NONE) this.pair(i, old);
    }
  }

  /** Pairs a changed copy of an object, as `map` makes. */
  private bySimilarity(): void {
    const { doc, hashes, oldNodes, newNodes } = this;
    const isOldObject = (old: number): boolean => doc.isContainer(oldNodes[old]) && !doc.isArray(oldNodes[old]);
    const pairs = similarPairs(
      {
        indexes: [...oldNodes.keys()].filter((old) => this.isOldFree(old) && isOldObject(old)),
        partsOf: (old) => hashes.membersOfOld(oldNodes[old]),
      },
      {
        indexes: [...newNodes.keys()].filter((i) => this.isNewFree(i) && newNodes[i] instanceof NewContainer),
        partsOf: (i) => hashes.membersOfNew(newNodes[i] as NewContainer),
      },
    );
    for (const [i, old] of pairs) if (this.isNewFree(i) && this.isOldFree(old)) this.pair(i, old);
  }

  /** What is left takes the place of a removed element that had the same neighbour. */
  private byNeighbour(): void {
    const { newNodes, oldNodes, oldOf } = this;
    const replace = (i: number, old: number): void => {
      if (this.isNewFree(i) && this.isOldFree(old)) this.pair(i, old);
    };
    for (let i = 0; i < newNodes.length; i++) if (i === 0 || oldOf[i - 1] !== NONE) replace(i, i && oldOf[i - 1] + 1);
    replace(newNodes.length - 1, oldNodes.length - 1);
    for (let i = newNodes.length - 2; i >= 0; i--) if (oldOf[i + 1] !== NONE) replace(i, oldOf[i + 1] - 1);
  }

  /**
   * A computed value moves an object without copying it. So if, after `.[].n += 1`, the only evidence of a move is
   * copies that equal other elements, and some match none, then each was changed in its place.
   */
  private undoCoincidences(): void {
    const { hashes, newNodes, oldNodes, oldOf } = this;
    const indexes = [...newNodes.keys()].filter((i) => oldOf[i] !== i);
    const isEqualCopy = (i: number): boolean =>
      oldOf[i] !== NONE && hashes.ofNew(newNodes[i]) === hashes.ofOld(oldNodes[oldOf[i]]);
    const isCopy = (i: number): boolean => {
      const newNode = newNodes[i];
      return newNode instanceof NewContainer && newNode.original === NONE && !this.retained[oldNodes[i]];
    };
    const isChance = indexes.every((i) => isCopy(i) && (oldOf[i] === NONE || isEqualCopy(i)));
    if (isChance && indexes.some((i) => oldOf[i] === NONE)) for (const i of indexes) this.pair(i, i);
  }

  /**
   * Doubling `[10, 20]` resembles removing 10 and adding 40. So if at least half of the scalars that differ seem new,
   * all are assumed to have been set in place. Otherwise, a new number at the index of an old float is still a float.
   */
  private preferInPlace(keepsFloats: boolean): void {
    const { doc, newNodes, oldNodes, oldOf } = this;
    const indexes = newNodes.map((_, i) => i).filter((i) => oldOf[i] !== i);
    const added = indexes.filter((i) => oldOf[i] === NONE);
    const areScalars = indexes.every((i) => !(newNodes[i] instanceof NewContainer) && !doc.isContainer(oldNodes[i]));
    if (areScalars && 2 * added.length >= indexes.length) for (const i of indexes) this.pair(i, i);
    for (const i of keepsFloats ? added : []) {
      const newNode = newNodes[i];
      if (oldOf[i] === NONE && typeof newNode === 'number' && doc.isFloat(oldNodes[i])) newNodes[i] = float(newNode);
    }
  }
}
