// Finds the counterpart of an array's element by a hash that no other element has.

/** In place of an index: no element has the hash, or several do. */
const NO_OWNER = -1;
const SEVERAL = -2;

/** Which element has each hash. A `Map` would put each one on the heap, and there may be many millions. */
export class Owners {
  size = 0;
  private hashes = new Float64Array(8);
  private indexes = new Int32Array(8).fill(NO_OWNER);

  add(hash: number, index: number): void {
    const slot = this.slotOf(hash);
    const known = this.indexes[slot];
    this.hashes[slot] = hash;
    this.indexes[slot] = known === NO_OWNER || known === index ? index : SEVERAL;
    if (known === NO_OWNER && 2 * ++this.size > this.hashes.length) this.grow();
  }

  /** The index of the only element that has `hash`. Otherwise a negative number. */
  only(hash: number): number {
    return this.indexes[this.slotOf(hash)];
  }

  private slotOf(hash: number): number {
    const { hashes, indexes } = this;
    const mask = hashes.length - 1;
    let slot = hash & mask;
    while (indexes[slot] !== NO_OWNER && hashes[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { hashes, indexes } = this;
    this.hashes = new Float64Array(2 * hashes.length);
    this.indexes = new Int32Array(2 * hashes.length).fill(NO_OWNER);
    for (let old = 0; old < hashes.length; old++) {
      if (indexes[old] === NO_OWNER) continue;
      const slot = this.slotOf(hashes[old]);
      this.hashes[slot] = hashes[old];
      this.indexes[slot] = indexes[old];
    }
  }
}

/** Some elements of an array, and for each the hashes of its members. */
export interface Candidates {
  readonly indexes: readonly number[];
  partsOf(index: number): readonly number[];
}

/**
 * Which old element each new one may be a changed copy of, the likeliest pairs first.
 * A pair gets a vote for each member in common that no other old element has.
 */
export function similarPairs(olds: Candidates, news: Candidates): [index: number, old: number, votes: number][] {
  const owners = new Owners();
  for (const old of olds.indexes) for (const part of olds.partsOf(old)) owners.add(part, old);
  const pairs: [index: number, old: number, votes: number][] = [];
  const votes = new Map<number, number>();
  for (const index of owners.size === 0 ? [] : news.indexes) {
    for (const part of news.partsOf(index)) {
      const old = owners.only(part);
      if (old >= 0) votes.set(old, (votes.get(old) ?? 0) + 1);
    }
    for (const [old, count] of votes) pairs.push([index, old, count]);
    if (votes.size > 0) votes.clear();
  }
  return pairs.sort((a, b) => b[2] - a[2] || Math.abs(a[0] - a[1]) - Math.abs(b[0] - b[1]));
}
