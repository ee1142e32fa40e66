// Resuming an async generator takes three turns of the microtask queue, which is longer than it takes to build a small
// value. So values that are already built are handed out without resuming it.
import { fastPaths } from '../../core/fast-paths.js';

/** Values that a generator is about to yield, with nothing to do between them. It yields `values[index++]`. */
export class ReadyValues {
  values: unknown[] = [];
  index = 0;

  get areLeft(): boolean {
    return this.index < this.values.length;
  }

  set(values: unknown[]): void {
    this.values = values;
    this.index = 0;
  }

  take(): unknown {
    return this.values[this.index++];
  }
}

/** Makes `next` take from `ready` where it can. The generator must empty that when it ends. */
export function withFastNext(generator: AsyncGenerator, ready: ReadyValues, signal?: AbortSignal): AsyncGenerator {
  if (!fastPaths.enabled) return generator;
  /** Calls that the generator has not answered yet. Later ones must queue behind them. */
  let pending = 0;
  const settle = (): void => void pending--;
  const counted = (method: (value: unknown) => Promise<IteratorResult<unknown>>) => (value?: unknown) => {
    pending++;
    const result = method.call(generator, value);
    result.then(settle, settle);
    return result;
  };
  const resume = counted(generator.next);
  const next = (): Promise<IteratorResult<unknown>> =>
    pending === 0 && ready.areLeft && !signal?.aborted
      ? Promise.resolve({ value: ready.take(), done: false })
      : resume();
  return Object.assign(generator, { next, return: counted(generator.return), throw: counted(generator.throw) });
}
