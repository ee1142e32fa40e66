// Works out which old element each element of a new array is. The surest evidence goes first: being equal and in the
// same order, then being equal, then members in common, then the same neighbours. Each step takes linear time.
// A poor pair only makes the patch longer, since the two are compared afterwards.
import { Owners, similarPairs } from '../../core/tree/owners.js';
import { longestAscending } from '../../core/tree/search.js';
import { isScalar } from '../objects.js';
import type { List } from './changes.js';
import { alignStart, type Gap, isOpen, MAX_EDITS, type Sequences } from './edit-distance.js';
import { hashOf, partsOf } from './hashes.js';
import { IGNORED } from './ignore.js';
import { quickCompare, Verdict } from './quick-compare.js';

export const NONE = -1;

export interface Alignment {
  /** For each new element the index of its old one, and the reverse. NONE if it has none. */
  readonly oldOf: Int32Array;
  readonly newOf: Int32Array;
  /** For each new element, 1 if it is known to be equal to its old one. */
  readonly isSame: Uint8Array;
  /** For each new element, 1 if it has to move to come into order. Undefined if none has. */
  readonly isMoved: Uint8Array | undefined;
}

/** Fewer equal elements than this in one search suggest that it has lost track, and that hashes will do better. */
const MIN_PAIRS = 4 * MAX_EDITS;

const isSubstitution = ({ old, index, oldEnd, end }: Gap): boolean => oldEnd - old === end - index;

const isSingle = (gap: Gap): boolean => gap.end - gap.index === 1 && isSubstitution(gap);

/** One of the two arrays. */
class Side {
  /** For each element, the index of its counterpart, or NONE. */
  readonly partners: Int32Array;
  private hashes: Float64Array | undefined;

  constructor(readonly list: List) {
    this.partners = new Int32Array(list.length).fill(NONE);
  }

  hash(index: number): number {
    this.hashes ??= new Float64Array(this.list.length);
    this.hashes[index] ||= hashOf(this.list.at(index));
    return this.hashes[index];
  }

  /** The elements in a range that have no counterpart yet. */
  free(start: number, end: number): number[] {
    const indexes: number[] = [];
    for (let i = start; i < end; i++) if (this.partners[i] === NONE) indexes.push(i);
    return indexes;
  }

  partsOf(index: number): number[] {
    return partsOf(this.list.at(index));
  }
}

class Aligner {
  readonly olds: Side;
  readonly news: Side;
  readonly isSame: Uint8Array;
  isMoved: Uint8Array | undefined;

  constructor(olds: List, news: List) {
    this.olds = new Side(olds);
    this.news = new Side(news);
    this.isSame = new Uint8Array(news.length);
    const rest = { old: 0, index: 0, oldEnd: olds.length, end: news.length };
    this.byValue(rest);
    if (isOpen(rest) && !isSingle(rest)) this.byHash(rest);
    this.findMoved();
    this.bySimilarity();
    for (const gap of this.gaps()) this.byPosition(gap);
  }

  private pair(old: number, index: number): void {
    this.olds.partners[old] = index;
    this.news.partners[index] = old;
  }

  /** Compares the values themselves, which is the quickest where few have changed. Leaves in `gap` what it gave up on. */
  private byValue(gap: Gap): void {
    const [olds, news] = [this.olds.list, this.news.list];
    let isSure = true;
    const sequences: Sequences = {
      areEqual(old, index) {
        const verdict = quickCompare(olds.at(old), news.at(index));
        if (verdict === Verdict.Unknown) isSure = false;
        return verdict !== Verdict.Different;
      },
      pair: (old, index) => {
        this.pair(old, index);
        this.isSame[index] = isSure ? 1 : 0;
      },
    };
    // The last two are left unread, since they will be compared as a pair in any case.
    const isWorthReading = (): boolean => isOpen(gap) && !isSingle(gap);
    while (isWorthReading() && sequences.areEqual(gap.old, gap.index)) sequences.pair(gap.old++, gap.index++);
    while (isWorthReading() && sequences.areEqual(gap.oldEnd - 1, gap.end - 1)) sequences.pair(--gap.oldEnd, --gap.end);
    while (isWorthReading() && alignStart(sequences, gap, MIN_PAIRS));
  }

  /** Values that occur once on each side are anchors, as in a patience diff. The search then runs between them. */
  private byHash({ old, index, oldEnd, end }: Gap): void {
    const { olds, news } = this;
    const [indexes, matches] = this.uniquePairs(olds.free(old, oldEnd), news.free(index, end));
    for (const anchor of longestAscending(matches, indexes)) this.pair(matches[anchor], anchor);
    const sequences: Sequences = {
      areEqual: (old, index) => olds.hash(old) === news.hash(index),
      pair: (old, index) => this.pair(old, index),
    };
    for (const gap of this.gaps()) {
      while (gap.index >= index && gap.end <= end && isOpen(gap) && !isSingle(gap)) alignStart(sequences, gap, 0);
    }
  }

  /** The new elements whose value occurs once on each side, and by their index the old ones. */
  private uniquePairs(oldIndexes: number[], newIndexes: number[]): [indexes: number[], matches: Int32Array] {
    const { olds, news } = this;
    const [oldOwners, newOwners] = [new Owners(), new Owners()];
    for (const old of oldIndexes) oldOwners.add(olds.hash(old), old);
    for (const index of newIndexes) newOwners.add(news.hash(index), index);
    const matches = new Int32Array(news.list.length);
    for (const index of newIndexes) matches[index] = oldOwners.only(news.hash(index));
    return [newIndexes.filter((index) => matches[index] >= 0 && newOwners.only(news.hash(index)) >= 0), matches];
  }

  /** A scalar in a place where one replaces another is not taken for one that moved: that would save nothing. */
  private findMoved(): void {
    const { olds, news } = this;
    const gaps = this.gaps();
    if (gaps.length === 1 && isSingle(gaps[0])) return;
    const candidates = (side: Side, gap: Gap, start: number, end: number): number[] =>
      side.free(start, end).filter((i) => !isSubstitution(gap) || !isScalar(side.list.at(i)));
    const oldIndexes = gaps.flatMap((gap) => candidates(olds, gap, gap.old, gap.oldEnd));
    const newIndexes = gaps.flatMap((gap) => candidates(news, gap, gap.index, gap.end));
    if (oldIndexes.length === 0 || newIndexes.length === 0) return;
    const [indexes, matches] = this.uniquePairs(oldIndexes, newIndexes);
    for (const index of indexes) this.pair(matches[index], index);
    if (indexes.length > 0) this.markMoved();
  }

  private bySimilarity(): void {
    const { olds, news } = this;
    let hasPaired = false;
    for (const gap of this.gaps()) {
      if (!isOpen(gap) || isSingle(gap)) continue;
      const pairs = similarPairs(
        { indexes: olds.free(gap.old, gap.oldEnd), partsOf: (old) => olds.partsOf(old) },
        { indexes: news.free(gap.index, gap.end), partsOf: (index) => news.partsOf(index) },
      );
      for (const [index, old] of pairs) {
        if (olds.partners[old] === NONE && news.partners[index] === NONE) this.pair(old, index);
        hasPaired = true;
      }
    }
    if (hasPaired) this.markMoved();
  }

  private byPosition(gap: Gap): void {
    if (!isOpen(gap)) return;
    const [olds, news] = [this.olds.free(gap.old, gap.oldEnd), this.news.free(gap.index, gap.end)];
    for (let i = 0; i < Math.min(olds.length, news.length); i++) this.pair(olds[i], news[i]);
  }

  /** The most pairs that are in order stay, and the rest move. */
  private markMoved(): void {
    const { partners } = this.news;
    const paired: number[] = [];
    for (let index = 0; index < partners.length; index++) if (partners[index] !== NONE) paired.push(index);
    const staying = longestAscending(partners, paired);
    this.isMoved = staying.length < paired.length ? new Uint8Array(partners.length) : undefined;
    if (!this.isMoved) return;
    for (const index of paired) this.isMoved[index] = 1;
    for (const index of staying) this.isMoved[index] = 0;
  }

  /** What lies between the pairs that stay. */
  private gaps(): Gap[] {
    const { partners } = this.news;
    const gaps: Gap[] = [];
    for (let end = 0, old = 0, index = 0; end <= partners.length; end++) {
      const oldEnd = end < partners.length ? partners[end] : this.olds.list.length;
      if (oldEnd === NONE || this.isMoved?.[end]) continue;
      if (old < oldEnd || index < end) gaps.push({ old, index, oldEnd, end });
      old = oldEnd + 1;
      index = end + 1;
    }
    return gaps;
  }
}

export function align(oldList: List, newList: List): Alignment {
  const { olds, news, isSame, isMoved } = new Aligner(oldList, newList);
  return { oldOf: news.partners, newOf: olds.partners, isSame, isMoved };
}

/** An element that is ignored gets no counterpart, and has no say in those of the others. */
export function alignUnignored(olds: unknown[], news: unknown[]): Alignment {
  if (!olds.includes(IGNORED) && !news.includes(IGNORED)) return align(olds, news);
  const [oldIndexes, newIndexes] = [olds, news].map((list) => [...list.keys()].filter((i) => list[i] !== IGNORED));
  const inner = align(
    oldIndexes.map((old) => olds[old]),
    newIndexes.map((index) => news[index]),
  );
  const [newOf, oldOf] = [olds, news].map(({ length }) => new Int32Array(length).fill(NONE));
  const [isSame, isMoved] = [new Uint8Array(news.length), new Uint8Array(news.length)];
  newIndexes.forEach((index, i) => {
    if (inner.oldOf[i] === NONE) return;
    oldOf[index] = oldIndexes[inner.oldOf[i]];
    newOf[oldOf[index]] = index;
    isSame[index] = inner.isSame[i];
    isMoved[index] = inner.isMoved?.[i] ?? 0;
  });
  return { oldOf, newOf, isSame, isMoved };
}
