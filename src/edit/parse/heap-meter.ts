/** Is told how many words are about to be allocated, and throws if they may not fit in the heap. */
export type Tick = (words: number) => void;

const WORDS_PER_TICK = 1 << 16;

/** Passes on every large allocation, and small ones only now and then, since a look at the heap is slow. */
export class HeapMeter {
  private words = 0;

  constructor(private readonly tick: Tick | undefined) {}

  reserve(words: number): void {
    this.words += words;
    if (this.words < WORDS_PER_TICK) return;
    this.words = 0;
    this.tick?.(words);
  }

  /** A character takes up to two bytes. */
  reserveText(length: number): void {
    this.reserve(length / 4);
  }
}
