// Holds millions of texts and numbers outside the JavaScript heap, whose limit is far below the machine's memory.

import { areSameBytes } from '../../core/byte-buffer.js';
import { hashBytes } from '../../core/tree/hash.js';
import { Owners } from '../../core/tree/owners.js';

const BLOCK_BITS = 14;
const BLOCK_MASK = 2 ** BLOCK_BITS - 1;

/** A growing array of integers. One that has not been set is -1. */
export class Column {
  private readonly blocks: Int32Array[] = [];

  get(index: number): number {
    return this.blocks[index >>> BLOCK_BITS]?.[index & BLOCK_MASK] ?? -1;
  }

  set(index: number, value: number): void {
    while (this.blocks.length <= index >>> BLOCK_BITS) this.blocks.push(new Int32Array(BLOCK_MASK + 1).fill(-1));
    this.blocks[index >>> BLOCK_BITS][index & BLOCK_MASK] = value;
  }
}

const SLAB_BYTES = 1 << 20;

export class TextStore {
  length = 0;
  private readonly slabs: Uint8Array[] = [];
  /** For each text, its slab and its end there. It starts where the one before it ends, or at 0. */
  private readonly slabOf = new Column();
  private readonly ends = new Column();
  private used = 0;

  /** Copies a text, and returns its index. */
  add(text: Uint8Array): number {
    const { slabs } = this;
    if (slabs.length === 0 || this.used + text.length > SLAB_BYTES) {
      slabs.push(new Uint8Array(Math.max(SLAB_BYTES, text.length)));
      this.used = 0;
    }
    slabs[slabs.length - 1].set(text, this.used);
    this.used += text.length;
    this.slabOf.set(this.length, slabs.length - 1);
    this.ends.set(this.length, this.used);
    return this.length++;
  }

  at(index: number): Uint8Array {
    const slab = this.slabOf.get(index);
    const start = index > 0 && this.slabOf.get(index - 1) === slab ? this.ends.get(index - 1) : 0;
    return this.slabs[slab].subarray(start, this.ends.get(index));
  }
}

/** Numbers texts in the order in which they first come. */
export class TextNumbers {
  private readonly texts = new TextStore();
  private readonly owners = new Owners();

  get size(): number {
    return this.texts.length;
  }

  numberOf(text: Uint8Array): number {
    // A text whose hash is taken by another gets the next one.
    for (let hash = hashBytes(text); ; hash++) {
      const known = this.owners.only(hash);
      if (known < 0) {
        this.owners.add(hash, this.size);
        return this.texts.add(text);
      }
      if (areSameBytes(this.texts.at(known), text)) return known;
    }
  }
}
