// If neither source nor target ever has to wait, no timer, event or paint can run. So long work takes turns with them.
import { platform } from '#platform';
import type { Steps } from './steps.js';

const SLICE_MS = 20;

/** The time for which one job may keep the thread. */
export class TimeSlice {
  /** Set at the first look, since a job may be made long before it starts. */
  private end: number | undefined;

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly isSync: boolean,
  ) {}

  get isOver(): boolean {
    const now = Date.now();
    this.end ??= now + SLICE_MS;
    return now > this.end;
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
