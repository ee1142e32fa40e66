import { decodeString } from './nesting.js';

/** The words of an entry before its steps, and those of a step. */
const HEADER = 3;
const STEP = 2;

/** A cursor over the values that the kernel has matched in a chunk. assembly/reader/matches.ts describes the list. */
export class MatchList {
  /** The index of the current match, and the offsets of its value in the chunk. */
  index = -1;
  start = 0;
  end = 0;
  /** How many keys lead to it from the container that the kernel was reading. */
  depth = 0;
  /** Where the steps of the current and the previous match start, in `words`. */
  private steps = 0;
  private previousSteps = 0;

  constructor(
    private readonly words: Int32Array,
    private readonly bytes: Uint8Array,
  ) {}

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  /** Moves to the next match, and returns whether there is one. */
  next(): boolean {
    const { words } = this;
    const at = this.steps + STEP * this.depth;
    if (at === words.length) return false;
    this.index++;
    this.start = words[at];
    this.end = words[at + 1];
    this.depth = words[at + 2];
    this.previousSteps = this.steps;
    this.steps = at + HEADER;
    return true;
  }

  /** A second cursor, before the first match. */
  fromStart(): MatchList {
    return new MatchList(this.words, this.bytes);
  }

  keyAt(step: number): string | number {
    const { words } = this;
    const at = this.steps + STEP * step;
    return words[at + 1] < 0 ? words[at] : decodeString(this.bytes, words[at], words[at + 1]);
  }

  /** How many leading steps, up to `limit`, the current match shares with the previous one. */
  sharedSteps(limit: number): number {
    const { words, steps, previousSteps } = this;
    let step = 0;
    while (step < limit && step < this.depth && words[steps + STEP * step] === words[previousSteps + STEP * step])
      step++;
    return step;
  }
}
