import { Char } from '../core/chars.js';
import { hasToJSON } from '../core/values.js';
import { Step, Writer } from '../encode/writer.js';

/** An iterator of either kind, being read. */
export class Feed {
  readonly isAsync: boolean;
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;

  constructor(values: Iterable<unknown> | AsyncIterable<unknown>) {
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

/** A generator, a cursor or a stream. A collection such as a `Set` is iterable too, but an array would misstate it. */
function isLazy(value: object): value is Iterable<unknown> | AsyncIterable<unknown> {
  const isIterator = typeof (value as Iterator<unknown>).next === 'function' && Symbol.iterator in value;
  return (isIterator || Symbol.asyncIterator in value) && !hasToJSON(value);
}

/** The engine of `dump`: it also writes iterators, as arrays, taking each value only when there is room for it. */
export class StreamWriter extends Writer {
  /** Set when a run has stopped for an asynchronous value. The next run must wait for it. */
  waiting: Promise<void> | undefined = undefined;
  /** The iterators that are being written, outermost first. */
  readonly feeds: Feed[] = [];
  private arrived: IteratorResult<unknown> | undefined = undefined;

  protected override object(value: object, depth: number): Step | undefined {
    if (Array.isArray(value) || !isLazy(value)) return super.object(value, depth);
    if (!this.open(value, depth, Char.OpenBracket)) return Step.Paused;
    const feed = new Feed(value);
    this.feeds.push(feed);
    return this.drain(feed, depth, 0);
  }

  private drain(feed: Feed, depth: number, from: number): Step {
    for (let i = from; ; i++) {
      const result = this.arrived ?? (this.mustPause() ? undefined : this.pull(feed));
      this.arrived = undefined;
      if (!result) return this.pause(this.drain.bind(this, feed, depth, i));
      if (result.done) {
        this.feeds.pop();
        return this.close(depth, i === 0, Char.CloseBracket);
      }
      this.layout.startMember(this.output, depth, i === 0);
      if (this.value(result.value, depth + 1) === Step.Paused)
        return this.pause(this.drain.bind(this, feed, depth, i + 1), i);
    }
  }

  private pull(feed: Feed): IteratorResult<unknown> | undefined {
    const next = feed.next();
    if (!feed.isAsync) return next as IteratorResult<unknown>;
    this.limit = 0;
    this.waiting = Promise.resolve(next).then((result) => {
      this.arrived = result;
      this.waiting = undefined;
    });
    return undefined;
  }
}
