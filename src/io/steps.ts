// The synchronous and asynchronous functions share one body: a generator that yields whatever it must wait for.
import { isThenable } from '../core/values.js';

export type Steps<Result = void> = Generator<PromiseLike<unknown>, Result, unknown>;

export const ignore = (): void => {};

/** `await`, for steps. */
export function* wait<Value>(value: Value | PromiseLike<Value>): Steps<Value> {
  return isThenable(value) ? ((yield value) as Value) : value;
}

export async function runAsync<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/** `name` is the asynchronous counterpart, which the error suggests if a step yields a promise. */
export function runSync<Result>(steps: Steps<Result>, name: string): Result {
  let step = steps.next();
  while (!step.done) {
    step.value.then(undefined, ignore);
    step = steps.throw(needsAsync(name));
  }
  return step.value;
}

export const needsAsync = (name: string): TypeError =>
  new TypeError(`${name}Sync cannot wait for an asynchronous source, target, iterator or schema: use ${name}`);

/** A promise that fails as soon as `signal` aborts. Any other value is returned as it is. */
export function unlessAborted<Value>(
  value: Value | PromiseLike<Value>,
  signal: AbortSignal | undefined,
): Value | PromiseLike<Value> {
  if (!signal || !isThenable(value)) return value;
  let abort = ignore;
  return new Promise<Value>((resolve, reject) => {
    abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    (value as PromiseLike<Value>).then(resolve, reject);
    if (signal.aborted) abort();
  }).finally(() => signal.removeEventListener('abort', abort));
}

/** `wait`, but it rejects as soon as `signal` aborts. */
export const waitUnlessAborted = <Value>(
  value: Value | PromiseLike<Value>,
  signal: AbortSignal | undefined,
): Steps<Value> => wait(unlessAborted(value, signal));
