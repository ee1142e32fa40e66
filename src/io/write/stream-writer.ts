import { Char } from '../../core/chars.js';
import { typeName } from '../../core/values.js';
import { keyText, sortedOrder } from '../../encode/members.js';
import { Refusal } from '../../encode/refusals.js';
import { Step, Writer } from '../../encode/writer.js';
import type { TimeSlice } from '../time-slice.js';
import { type AnyIterable, Feed, isLazy, LazyObject } from './lazy-values.js';

const notAPair = (value: unknown): Refusal => {
  const found = Array.isArray(value) ? `an array of ${value.length}` : typeName(value);
  return new Refusal(`asObject takes [key, value] pairs, not ${found}`, 'not-serializable');
};

/** Sorting would need every pair in memory, so under `sortKeys` they must come sorted. */
function misorder(previous: unknown, key: unknown): Refusal | undefined {
  const order = sortedOrder([previous, key]);
  if (order instanceof Refusal) return order;
  if (order[0] === 0) return undefined;
  return new Refusal('sortKeys cannot sort the pairs of asObject (give them sorted, or in a Map)', 'invalid-key');
}

/** The writer of `dump`: it also writes iterators, taking each value only when there is room for it. */
export class StreamWriter extends Writer {
  /** Set when the writer has paused for an asynchronous value. The caller must await it before resuming. */
  waiting: Promise<void> | undefined = undefined;
  /** The iterators that are being written, outermost first. */
  readonly feeds: Feed[] = [];
  /** The writer pauses when this is over, so that a slow synchronous iterator does not delay the output. */
  timeSlice: TimeSlice | undefined = undefined;
  private arrived: IteratorResult<unknown> | undefined = undefined;

  protected override object(value: object, depth: number): Step | undefined {
    if (value instanceof LazyObject) {
      if (!this.open(value, depth, Char.OpenBrace)) return Step.Paused;
      return this.lazyMembers(this.start(value.pairs), depth, true, undefined);
    }
    if (Array.isArray(value) || !isLazy(value)) return super.object(value, depth);
    return this.open(value, depth, Char.OpenBracket) ? this.lazyElements(this.start(value), depth, 0) : Step.Paused;
  }

  private lazyElements(feed: Feed, depth: number, from: number): Step {
    for (let i = from; ; i++) {
      const result = this.take(feed);
      if (!result) return this.pause(this.lazyElements.bind(this, feed, depth, i));
      if (result.done) return this.close(depth, i === 0, Char.CloseBracket);
      this.layout.startMember(this.output, depth, i === 0);
      if (this.value(result.value, depth + 1) === Step.Paused)
        return this.pause(this.lazyElements.bind(this, feed, depth, i + 1), i);
    }
  }

  private lazyMembers(feed: Feed, depth: number, wasEmpty: boolean, lastKey: unknown): Step {
    for (let isEmpty = wasEmpty, previous = lastKey; ; ) {
      const result = this.take(feed);
      if (!result) return this.pause(this.lazyMembers.bind(this, feed, depth, isEmpty, previous));
      if (result.done) return this.close(depth, isEmpty, Char.CloseBrace);
      if (!Array.isArray(result.value) || result.value.length !== 2) return this.refuse(notAPair(result.value));
      const [given, value] = result.value;
      const key = typeof given === 'string' ? given : keyText(given, this.settings);
      if (key instanceof Refusal) return this.refuse(key);
      if (key === undefined || value === undefined) continue;
      const refusal = this.settings.sortKeys && previous !== undefined ? misorder(previous, given) : undefined;
      previous = given;
      const step = refusal ? this.refuse(refusal) : this.pair(key, value, depth, isEmpty);
      if (step === Step.Paused) return this.pause(this.lazyMembers.bind(this, feed, depth, false, previous), key);
      if (step === Step.Done) isEmpty = false;
    }
  }

  private pair(key: string, value: unknown, depth: number, isFirst: boolean): Step {
    const { output, layout, limit } = this;
    const start = output.length;
    layout.startMember(output, depth, isFirst);
    // Even a long key is written without a pause, since `default` may still drop the member.
    this.limit = Infinity;
    this.value(key, depth + 1);
    this.limit = limit;
    output.snippet(layout.afterKey);
    const step = this.value(value, depth + 1, true);
    if (step === Step.Omitted) output.length = start;
    return step;
  }

  private start(values: AnyIterable): Feed {
    const feed = new Feed(values);
    this.feeds.push(feed);
    return feed;
  }

  /** The next result of the innermost feed, or undefined if the writer must pause first. */
  private take(feed: Feed): IteratorResult<unknown> | undefined {
    if (!this.arrived && this.timeSlice?.tick()) {
      this.limit = 0;
      return undefined;
    }
    const result = this.arrived ?? (this.mustPause() ? undefined : this.pull(feed));
    this.arrived = undefined;
    if (result?.done) this.feeds.pop();
    return result;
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
