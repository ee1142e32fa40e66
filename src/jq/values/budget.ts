// The limits of the run in progress. Runs are synchronous, so this can be module state that any operation reaches.
import { JqError } from '../errors.js';

export interface Limits {
  readonly maxSteps: number;
  readonly maxDepth: number;
  readonly maxIntDigits: number;
}

/** Is told how many steps the next operation takes, which for a large one is about how many words it allocates. */
export type Tick = (steps: number) => void;

const STEPS_PER_TICK = 1 << 16;

export class Budget {
  /** How many calls of the program's own functions are open. */
  depth = 0;
  /** The steps that are left until the next check. */
  fuel = 0;
  private granted = 0;
  private spent = 0;

  constructor(
    readonly limits: Limits,
    private readonly tick?: Tick,
  ) {
    this.restart();
  }

  /** Starts a run. The distance to the next tick carries over, so that many short runs also get one. */
  restart(): void {
    this.depth = this.spent = 0;
    this.fuel = this.granted = Math.min(this.fuel > 0 && this.tick ? this.fuel : STEPS_PER_TICK, this.limits.maxSteps);
  }

  check(steps: number): void {
    const { maxSteps } = this.limits;
    this.spent += this.granted - this.fuel;
    this.fuel = this.granted = Math.max(0, Math.min(STEPS_PER_TICK, maxSteps - this.spent));
    if (this.spent > maxSteps) throw new JqError(`The program takes more than maxSteps (${maxSteps})`, 'max-steps');
    this.tick?.(steps);
  }
}

export const running = {
  budget: /* @__PURE__ */ new Budget({ maxSteps: Infinity, maxDepth: Infinity, maxIntDigits: Infinity }),
};

/** A step is a call, a turn of a loop, or an element that is visited or copied. */
export function spend(steps: number): void {
  const { budget } = running;
  budget.fuel -= steps;
  if (budget.fuel < 0) budget.check(steps);
}

/** Eight characters count as a step. */
export const spendOnText = (length: number): void => spend(length >>> 3);
