// Backtracking in continuation-passing style, with its stacks on the heap. deep.ts evaluates expressions on top of this.
import { running } from '../values/budget.js';
import type { Value } from '../values/value.js';
import { type Emit, type Env, type Run, settle } from './filter.js';

/** Does a little, and returns what to do next. Undefined goes back to the latest choice. */
export type Task = () => Task | undefined;

/** Takes an output. */
export type Next = (output: Value) => Task | undefined;

interface Handler {
  readonly outer: Handler | undefined;
  /** How many choices, loops and calls were open where it was set. */
  readonly choices: number;
  readonly loops: number;
  readonly depth: number;
  /** Returns undefined for what it does not handle. */
  readonly handle: (thrown: unknown) => Task | undefined;
}

export const BACKTRACK: Task = () => undefined;

export class Trampoline {
  private readonly choices: { task: Task; handler: Handler | undefined; depth: number }[] = [];
  private handler: Handler | undefined;
  private loops = 0;

  /** Runs a task, and every choice that it leaves. */
  loop(start: Task | undefined): void {
    const { choices, handler } = this;
    const { budget } = running;
    const { depth } = budget;
    const [base, level] = [choices.length, ++this.loops];
    for (let task = start; task || choices.length > base; ) {
      try {
        while (task) task = task();
        const choice = choices.length > base ? choices.pop() : undefined;
        if (choice) ({ task, handler: this.handler, depth: budget.depth } = choice);
      } catch (thrown) {
        this.loops = level;
        task = this.recover(thrown);
      }
    }
    [this.handler, this.loops, budget.depth] = [handler, level - 1, depth];
  }

  private recover(thrown: unknown): Task {
    while (this.handler?.loops === this.loops) {
      const { outer, choices, depth, handle } = this.handler;
      this.handler = outer;
      this.choices.length = choices;
      running.budget.depth = depth;
      const task = handle(thrown);
      if (task) return task;
    }
    throw thrown;
  }

  /** Leaves a task for when all that follows from the current one is done. */
  later(task: Task): void {
    this.choices.push({ task, handler: this.handler, depth: running.budget.depth });
  }

  /** Runs `body` with a handler, which does not cover what happens in `next`. */
  guard(body: (next: Next) => Task, next: Next, handle: Handler['handle']): Task {
    const { handler: outer, loops } = this;
    this.handler = { outer, choices: this.choices.length, loops, depth: running.budget.depth, handle };
    return body((output) => {
      this.handler = outer;
      return () => next(output);
    });
  }

  /** Runs a closure. What follows each output but the last runs in a loop of its own, further up the stack. */
  delegate(run: Run, input: Value, env: Env, next: Next): Task | undefined {
    const emit: Emit = (output) => this.loop(() => next(output));
    const last = settle(run(input, env, emit), emit);
    return last === undefined ? undefined : () => next(last);
  }
}
