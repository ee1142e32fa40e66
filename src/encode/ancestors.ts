/** Up to this depth, searching an array is quicker than keeping a set. */
const MAX_LINEAR_SEARCH = 32;

/** The values that are being written, outermost first. Meeting one of them again is a cycle. */
export class Ancestors {
  size = 0;
  readonly #stack: unknown[] = [];
  #deep: Set<unknown> | undefined = undefined;
  /** How many levels go unchecked. */
  readonly #uncheckedLevels: number;

  /** Unchecked, a cycle under a very large `maxDepth` would fill the memory, so checks resume far down. */
  constructor(checkCircular: boolean) {
    this.#uncheckedLevels = checkCircular ? 0 : 2 ** 20;
  }

  /** Returns false for a cycle. */
  enter(value: unknown): boolean {
    const stack = this.#stack;
    const index = this.size++ - this.#uncheckedLevels;
    if (index < 0) return true;
    for (let i = Math.min(index, MAX_LINEAR_SEARCH) - 1; i >= 0; i--) if (stack[i] === value) return false;
    stack[index] = value;
    if (index < MAX_LINEAR_SEARCH) return true;
    this.#deep ??= new Set();
    return this.#deep.size < this.#deep.add(value).size;
  }

  leave(): void {
    const index = --this.size - this.#uncheckedLevels;
    if (index >= MAX_LINEAR_SEARCH) this.#deep?.delete(this.#stack[index]);
  }
}
