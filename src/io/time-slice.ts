// If neither source nor target ever waits, no timer, event or paint can run. So long work yields to the event loop.
import { platform } from '#platform';
import type { Steps } from './steps.js';

const SLICE_MS = 20;
const MAX_STRIDE = 16;

/** How long one job may block the event loop. */
export class TimeSlice {
  /** Set when the clock is first read, since a job may be created long before it starts. */
  private end: number | undefined;
  /** The time of the last clock reading, and the number of ticks between readings. */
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

  /** `isOver`, to be called for each value. Reading the clock costs as much as a small value, so it is amortised. */
  tick(): boolean {
    if (++this.ticks < this.stride) return false;
    const before = this.now;
    const { isOver } = this;
    this.stride = this.now === before ? Math.min(this.stride + 1, MAX_STRIDE) : 1;
    this.ticks = 0;
    return isOver;
  }

  /** Yields to the event loop if the time is over, and throws if the signal has aborted. */
  *checkpoint(): Steps {
    if (this.isOver) {
      if (!this.isSync) yield platform.nextTurn();
      this.end = undefined;
    }
    this.signal?.throwIfAborted();
  }
}
