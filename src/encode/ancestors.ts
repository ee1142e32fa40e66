/** Up to this depth, searching an array is quicker than keeping a set. */
const SCANNED = 32;

/** The values that are being written, outermost first. Meeting one of them again is a cycle. */
export class Ancestors {
  size = 0;
  readonly #stack: unknown[] = [];
  #deep: Set<unknown> | undefined = undefined;
  /** How many levels go unchecked. */
  readonly #trusted: number;

  /** Unchecked, a cycle under a very large `maxDepth` would fill the memory, so checks resume far down. */
  constructor(checkCircular: boolean) {
    this.#trusted = checkCircular ? 0 : 2 ** 20;
  }

  /** Returns false for a cycle. */
  enter(value: unknown): boolean {
    const stack = this.#stack;
    const index = this.size++ - this.#trusted;
    if (index < 0) return true;
    for (let i = Math.min(index, SCANNED) - 1; i >= 0; i--) if (stack[i] === value) return false;
    stack[index] = value;
    if (index < SCANNED) return true;
    this.#deep ??= new Set();
    return this.#deep.size < this.#deep.add(value).size;
  }

  leave(): void {
    const index = --this.size - this.#trusted;
    if (index >= SCANNED) this.#deep?.delete(this.#stack[index]);
  }
}
