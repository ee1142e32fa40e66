// The values that `dump` takes one member at a time.
import { hasToJSON, isMap, isPlainObject, typeName } from '../../core/values.js';
import { Refusal, unplacedError } from '../../encode/refusals.js';
import { ignore } from '../steps.js';

export type AnyIterable<Value = unknown> = Iterable<Value> | AsyncIterable<Value>;

export const isAnyIterable = (value: unknown): value is AnyIterable =>
  typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);

/**
 * A generator, a cursor or a stream. A collection such as a `Set` is iterable too, but an array would misrepresent it.
 */
export function isLazy(value: object): value is AnyIterable {
  const isIterator = typeof (value as Iterator<unknown>).next === 'function' && Symbol.iterator in value;
  // An object literal that is nothing but iterable has no other meaning.
  const isBare = Symbol.iterator in value && isPlainObject(value) && Object.keys(value).length === 0;
  return (isIterator || isBare || Symbol.asyncIterator in value) && !hasToJSON(value);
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
  private last: IteratorResult<unknown> | Promise<IteratorResult<unknown>> | undefined = undefined;

  constructor(values: AnyIterable) {
    started.add(values);
    this.isAsync = Symbol.asyncIterator in values;
    this.iterator = Symbol.asyncIterator in values ? values[Symbol.asyncIterator]() : values[Symbol.iterator]();
  }

  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>> {
    this.last = this.iterator.next();
    return this.last;
  }

  /** Lets it clean up, as leaving a loop does. The error that ended the writing matters more than one from here. */
  async release(): Promise<void> {
    // The value that was being written may hold more iterators. One that has yet to arrive is not waited for.
    let inner: Promise<unknown> | undefined;
    Promise.resolve(this.last).then((result) => {
      inner = releaseUnreached(result?.value);
    }, ignore);
    try {
      await this.iterator.return?.();
    } catch {}
    await inner;
  }
}

async function releaseUnread(values: AnyIterable & { destroy?(): void }): Promise<void> {
  // The iterator of a Node stream cleans up only once it has been started.
  if ('pipe' in values) values.destroy?.();
  else await new Feed(values).release();
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function childrenOf(value: object): unknown[] {
  if (value instanceof LazyObject) return [value.pairs];
  if (Array.isArray(value)) return value;
  if (isMap(value)) return [...value.values()];
  return isPlainObject(value)
    ? Object.keys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value)
    : [];
}

/** Releases the iterators in a value that the writer never reached. It calls no getter, `toJSON` or `default`. */
export function releaseUnreached(root: unknown): Promise<unknown> {
  const unread = new Set<AnyIterable>();
  // Only what holds other objects can be part of a cycle, which keeps this small for millions of records.
  const visited = new Set<object>();
  const stack = [root].filter(isObject);
  try {
    for (let value = stack.pop(); value; value = stack.pop()) {
      if (visited.has(value)) continue;
      if (!Array.isArray(value) && isLazy(value)) {
        if (!started.has(value)) unread.add(value);
        continue;
      }
      const children = childrenOf(value).filter(isObject);
      if (children.length > 0) visited.add(value);
      for (const child of children) stack.push(child);
    }
  } catch {
    // A proxy may throw. The error that ended the writing matters more.
  }
  return Promise.allSettled([...unread].map(releaseUnread));
}
