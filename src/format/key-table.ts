const FIRST_SLOTS = 64;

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
