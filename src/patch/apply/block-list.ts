export const BLOCK_LENGTH = 2048;

/** A long array in blocks. A splice moves one block's elements, so that a patch with many is not quadratic. */
export class BlockList {
  length: number;
  private readonly blocks: unknown[][] = [];
  /** The block that was used last, and the index of its first element. The next operation is usually near. */
  private block = 0;
  private start = 0;

  /** @param elements At least one. */
  constructor(elements: readonly unknown[]) {
    this.length = elements.length;
    for (let i = 0; i < elements.length; i += BLOCK_LENGTH) this.blocks.push(elements.slice(i, i + BLOCK_LENGTH));
  }

  at(index: number): unknown {
    return this.seek(index)[index - this.start];
  }

  splice(index: number, removed: 0 | 1, ...added: [unknown?]): void {
    const block = this.seek(index);
    block.splice(index - this.start, removed, ...added);
    this.length += added.length - removed;
    if (block.length > 2 * BLOCK_LENGTH) this.blocks.splice(this.block + 1, 0, block.splice(BLOCK_LENGTH));
  }

  toArray(): unknown[] {
    const elements: unknown[] = [];
    for (const block of this.blocks) elements.push(...block);
    return elements;
  }

  /** The block that has `index`. For the index after the end, that is the last. */
  private seek(index: number): unknown[] {
    const { blocks } = this;
    while (index < this.start) this.start -= blocks[--this.block].length;
    while (index >= this.start + blocks[this.block].length && this.block < blocks.length - 1) {
      this.start += blocks[this.block++].length;
    }
    return blocks[this.block];
  }
}
