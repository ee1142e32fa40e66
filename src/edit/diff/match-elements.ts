import { float } from '../../core/numbers.js';
import type { Document } from '../parse/document.js';
import { NONE, type Node } from '../parse/nodes.js';
import { countWhile } from '../search.js';
import { Branch, type Draft } from './new-tree.js';
import type { Fingerprints } from './value-hashes.js';

/** Stands in place of an index where more than one element has the same fingerprint. */
const SEVERAL = -2;

function noteIndex(table: Map<number, number>, key: number, index: number): void {
  const known = table.get(key);
  table.set(key, known === undefined || known === index ? index : SEVERAL);
}

/**
 * Works out which old element each element of a changed array is. The surest evidence goes first: being the same
 * object, then an equal value, then members in common, then the same neighbour. Each step is one pass.
 */
export class ElementMatcher {
  private readonly doc: Document;
  private readonly prints: Fingerprints;
  private readonly olds: Node[];
  private readonly news: Draft[];
  /** For each new element the index of its old one, and the reverse. */
  private readonly oldOf: Int32Array;
  private readonly newOf: Int32Array;
  /** `Matcher.alive`. Such an array or object cannot be the home of another. */
  private readonly alive: Uint8Array;

  constructor(doc: Document, prints: Fingerprints, alive: Uint8Array, olds: Node[], news: Draft[]) {
    this.doc = doc;
    this.prints = prints;
    this.alive = alive;
    this.olds = olds;
    this.news = news;
    this.oldOf = new Int32Array(news.length).fill(NONE);
    this.newOf = new Int32Array(olds.length).fill(NONE);
  }

  /** The old element for each new one, or NONE. */
  homes(): Node[] {
    const { olds, news, oldOf } = this;
    this.byIdentity();
    this.byEnds();
    for (const step of [this.byValue, this.byLikeness, this.byNeighbour]) {
      if (news.some((_, i) => this.isOpen(i)) && olds.some((_, old) => this.isFree(old))) step.call(this);
    }
    if (olds.length === news.length) this.preferInPlace();
    return news.map((_, i) => (oldOf[i] === NONE ? NONE : olds[oldOf[i]]));
  }

  /** Whether a new element is still to be matched. One that came from elsewhere brings its own text. */
  private isOpen(i: number): boolean {
    const draft = this.news[i];
    return this.oldOf[i] === NONE && !(draft instanceof Branch && draft.base !== NONE);
  }

  /** Whether an old element is still to be matched. */
  private isFree(old: number): boolean {
    return this.newOf[old] === NONE && !this.alive[this.olds[old]];
  }

  private pair(i: number, old: number): void {
    this.oldOf[i] = old;
    this.newOf[old] = i;
  }

  /** Returns whether the two are a pair now. */
  private pairIfEqual(i: number, old: number): boolean {
    if (this.isOpen(i) && this.isFree(old)) {
      const [draft, node] = [this.news[i], this.olds[old]];
      const { doc, prints } = this;
      if (Object.is(draft, doc.values[node]) || prints.ofDraft(draft) === prints.ofNode(node)) this.pair(i, old);
    }
    return this.newOf[old] === i;
  }

  private byIdentity(): void {
    const { olds } = this;
    this.news.forEach((draft, i) => {
      if (!(draft instanceof Branch) || draft.base === NONE) return;
      const old = olds[i] === draft.base ? i : countWhile(olds, (node) => node < draft.base);
      if (olds[old] === draft.base && this.newOf[old] === NONE) this.pair(i, old);
    });
  }

  /** Pairs what is equal in the same place, counted from either end. Most changes leave little else. */
  private byEnds(): void {
    const { news, olds } = this;
    const shorter = Math.min(news.length, olds.length);
    let front = 0;
    while (front < shorter && (this.pairIfEqual(front, front) || news.length === olds.length)) front++;
    for (let back = 1; back <= shorter - front && this.pairIfEqual(news.length - back, olds.length - back); ) back++;
  }

  /** Values that occur once are paired first, so that repeated ones can be told apart by their neighbours. */
  private byValue(): void {
    const { news, olds, prints, oldOf } = this;
    const newPrints = news.map((draft, i) => (this.isOpen(i) ? prints.ofDraft(draft) : NONE));
    const onlyNew = new Map<number, number>();
    for (let i = 0; i < news.length; i++) noteIndex(onlyNew, newPrints[i], i);
    // The free old elements of each value, as a linked list in their order.
    const firstOld = new Map<number, number>();
    const nextOld = new Int32Array(olds.length);
    for (let old = olds.length - 1; old >= 0; old--) {
      if (!this.isFree(old)) continue;
      const print = prints.ofNode(olds[old]);
      nextOld[old] = firstOld.get(print) ?? NONE;
      firstOld.set(print, old);
    }
    for (const [print, old] of firstOld) {
      const i = onlyNew.get(print) ?? NONE;
      if (i >= 0 && nextOld[old] === NONE) this.pair(i, old);
    }

    const follow = (i: number, neighbour: number): void => {
      const old = oldOf[neighbour];
      // The second try is for a run that has been reversed.
      if (old >= 0 && !this.pairIfEqual(i, old + i - neighbour)) this.pairIfEqual(i, old - i + neighbour);
    };
    for (let i = 1; i < news.length; i++) follow(i, i - 1);
    for (let i = news.length - 2; i >= 0; i--) follow(i, i + 1);
    for (let i = 0; i < news.length; i++) {
      follow(i, i - 1);
      if (!this.isOpen(i)) continue;
      let old = firstOld.get(newPrints[i]) ?? NONE;
      while (old !== NONE && !this.isFree(old)) old = nextOld[old];
      firstOld.set(newPrints[i], old);
      if (old !== NONE) this.pair(i, old);
    }
  }

  /** Pairs a changed copy of an object, as `map` makes, by votes: one for each member that only one old element has. */
  private byLikeness(): void {
    const { doc, prints } = this;
    const owners = new Map<number, number>();
    this.olds.forEach((node, old) => {
      if (this.isFree(old) && doc.isContainer(node) && !doc.isArray(node)) {
        for (const part of prints.partsOfNode(node)) noteIndex(owners, part, old);
      }
    });
    if (owners.size === 0) return;
    const claims: [votes: number, i: number, old: number][] = [];
    this.news.forEach((draft, i) => {
      if (!this.isOpen(i) || !(draft instanceof Branch)) return;
      const votes = new Map<number, number>();
      for (const part of prints.partsOfDraft(draft)) {
        const old = owners.get(part) ?? NONE;
        if (old >= 0) votes.set(old, (votes.get(old) ?? 0) + 1);
      }
      for (const [old, count] of votes) claims.push([count, i, old]);
    });
    const distance = ([, i, old]: (typeof claims)[0]): number => Math.abs(i - old);
    claims.sort((a, b) => b[0] - a[0] || distance(a) - distance(b));
    for (const [, i, old] of claims) if (this.isOpen(i) && this.isFree(old)) this.pair(i, old);
  }

  /** What is left takes the place of a removed element that had the same neighbour. */
  private byNeighbour(): void {
    const { news, olds, oldOf } = this;
    const replace = (i: number, old: number): void => {
      if (this.isOpen(i) && this.isFree(old)) this.pair(i, old);
    };
    for (let i = 0; i < news.length; i++) if (i === 0 || oldOf[i - 1] !== NONE) replace(i, i && oldOf[i - 1] + 1);
    replace(news.length - 1, olds.length - 1);
    for (let i = news.length - 2; i >= 0; i--) if (oldOf[i + 1] !== NONE) replace(i, oldOf[i + 1] - 1);
  }

  /**
   * Doubling `[10, 20]` looks like removing 10 and adding 40. So if at least half of the scalars that differ seem new,
   * all are taken to have been set in place. Otherwise, a new number at the index of an old float is still a float.
   */
  private preferInPlace(): void {
    const { doc, news, olds, oldOf } = this;
    const indexes = news.map((_, i) => i).filter((i) => oldOf[i] !== i);
    const added = indexes.filter((i) => oldOf[i] === NONE);
    const areScalars = indexes.every((i) => !(news[i] instanceof Branch) && !doc.isContainer(olds[i]));
    if (areScalars && 2 * added.length >= indexes.length) for (const i of indexes) this.pair(i, i);
    for (const i of added) {
      const draft = news[i];
      if (oldOf[i] === NONE && typeof draft === 'number' && doc.isFloat(olds[i])) news[i] = float(draft);
    }
  }
}
