const FIRST_SLOTS = 64;
/** Random, so that no file can be made to collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** A 32-bit hash of a range. Different `salt`s give independent hashes. */
export function hashBytes(view: DataView, start: number, end: number, salt: number): number {
  let hash = SEED ^ Math.imul(salt, 0x632be5ab);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 13) ^ view.getUint8(at), 0xc2b2ae35) + 1;
  return hash ^ (hash >>> 16);
}

/** A set of keys that holds only a 64-bit hash of each, where a `Set` of strings would need ten times the memory. */
export class KeyTable {
  /** Pairs of hashes. The second is odd, so that zero marks a free slot. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private size = 0;

  has(first: number, second: number): boolean {
    return this.slots[this.find(first, second | 1) + 1] !== 0;
  }

  add(first: number, second: number): void {
    if (++this.size * 8 > this.slots.length * 3) this.grow();
    const slot = this.find(first, second | 1);
    this.slots[slot] = first;
    this.slots[slot + 1] = second | 1;
  }

  private find(first: number, second: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (first << 1) & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== first || slots[slot + 1] !== second)) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    this.size = 1;
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== 0) this.add(old[slot], old[slot + 1]);
  }
}
