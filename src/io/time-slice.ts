// If neither source nor target ever has to wait, no timer, event or paint can run. So long work takes turns with them.
import { platform } from '#platform';
import type { Steps } from './steps.js';

const SLICE_MS = 20;
const MAX_STRIDE = 16;

/** The time for which one job may keep the thread. */
export class TimeSlice {
  /** Set at the first look, since a job may be made long before it starts. */
  private end: number | undefined;
  /** The time at the last look, and how many ticks pass between two looks. */
  private now = 0;
  private stride = 1;
  private ticks = 0;

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly isSync: boolean,
  ) {}

  get isOver(): boolean {
    this.now = Date.now();
    this.end ??= this.now + SLICE_MS;
    return this.now > this.end;
  }

  /** `isOver`, to be asked for each value. A look at the clock costs as much as a small value, so fast ones share it. */
  tick(): boolean {
    if (++this.ticks < this.stride) return false;
    const before = this.now;
    const { isOver } = this;
    this.stride = this.now === before ? Math.min(this.stride + 1, MAX_STRIDE) : 1;
    this.ticks = 0;
    return isOver;
  }

  /** Gives the event loop a turn if the time is over, and throws if the signal has aborted. */
  *checkpoint(): Steps {
    if (this.isOver) {
      if (!this.isSync) yield platform.nextTurn();
      this.end = undefined;
    }
    this.signal?.throwIfAborted();
  }
}
