// The values that `dump` takes one member at a time.
import { hasToJSON, isMap, isPlainObject, typeName } from '../../core/values.js';
import { Refusal, unplacedError } from '../../encode/refusals.js';

export type AnyIterable<Value = unknown> = Iterable<Value> | AsyncIterable<Value>;

export const isAnyIterable = (value: unknown): value is AnyIterable =>
  typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);

/** A generator, a cursor or a stream. A collection such as a `Set` is iterable too, but an array would misstate it. */
export function isLazy(value: object): value is AnyIterable {
  const isIterator = typeof (value as Iterator<unknown>).next === 'function' && Symbol.iterator in value;
  return (isIterator || Symbol.asyncIterator in value) && !hasToJSON(value);
}

/** What `asObject` returns. */
export class LazyObject {
  /** The `[key, value]` pairs that are to be its members. */
  readonly pairs: AnyIterable<readonly unknown[]>;

  constructor(pairs: AnyIterable<readonly unknown[]>) {
    this.pairs = pairs;
  }

  /** Keeps `dumps` and `JSON.stringify` from writing something else in its place. */
  toJSON(): never {
    const msg = 'Only dump, dumpSync and dumpStream write asObject (collect the pairs in a Map instead)';
    throw unplacedError(new Refusal(msg, 'not-serializable'));
  }
}

/**
 * Makes `dump` and `dumpStream` write `[key, value]` pairs as an object, taking each only when there is room for it.
 * @example await dump({ users: asObject(pairs) }, 'users.json')
 */
export function asObject(pairs: AnyIterable<readonly unknown[]>): object {
  if (isAnyIterable(pairs)) return new LazyObject(pairs);
  throw new TypeError(`asObject takes an iterable of [key, value] pairs, not ${typeName(pairs)}`);
}

const started = /* @__PURE__ */ new WeakSet<object>();

/** An iterator of either kind, being read. */
export class Feed {
  readonly isAsync: boolean;
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;

  constructor(values: AnyIterable) {
    started.add(values);
    this.isAsync = Symbol.asyncIterator in values;
    this.iterator = Symbol.asyncIterator in values ? values[Symbol.asyncIterator]() : values[Symbol.iterator]();
  }

  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>> {
    return this.iterator.next();
  }

  /** Lets it clean up, as leaving a loop does. The error that ended the writing matters more than one from here. */
  async release(): Promise<void> {
    try {
      await this.iterator.return?.();
    } catch {}
  }
}

async function releaseUnread(values: AnyIterable & { destroy?(): void }): Promise<void> {
  // The iterator of a Node stream cleans up only once it has been started.
  if ('pipe' in values) values.destroy?.();
  else await new Feed(values).release();
}

/** Releases the iterators in a value that the writing never came to. It calls no getter, `toJSON` or `default`. */
export function releaseUnreached(root: unknown): Promise<unknown> {
  const found = new Set<unknown>([root]);
  const add = (child: unknown): unknown => typeof child === 'object' && found.add(child);
  const unread: AnyIterable[] = [];
  for (const value of found) {
    if (typeof value !== 'object' || value === null) continue;
    if (value instanceof LazyObject) add(value.pairs);
    else if (Array.isArray(value) || isMap(value)) value.forEach(add);
    else if (isLazy(value)) unread.push(value);
    else if (isPlainObject(value))
      for (const key of Object.keys(value)) add(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
  return Promise.allSettled(unread.filter((values) => !started.has(values)).map(releaseUnread));
}
