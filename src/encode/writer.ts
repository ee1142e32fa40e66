import { borrowWalker, returnWalker } from '#writing';
import { ByteBuffer, FALSE, NULL, type Snippet, snippetOf, TRUE } from '../core/byte-buffer.js';
import { Char, isHighSurrogate } from '../core/chars.js';
import { fastPaths } from '../core/fast-paths.js';
import { Float, RawNumber } from '../core/numbers.js';
import { DEFAULT_MAX_DEPTH } from '../core/options.js';
import type { Path } from '../core/paths.js';
import { escapeLoneSurrogates } from '../core/strings.js';
import { hasToJSON, isMap, isPlainObject, isRawJSON, valuesOf } from '../core/values.js';
import { Ancestors } from './ancestors.js';
import { STRING_SLICE } from './escapes.js';
import { fastWriteNumber } from './fast-number.js';
import { OrderCache, objectOrders } from './fast-order.js';
import type { Rest, Walker } from './kernel/walker.js';
import { type Layout, layoutFor } from './layout.js';
import { elementAt, floatText, hasIterator, keyText, numberText, type Order, sortedOrder } from './members.js';
import type { EncodeSettings } from './options.js';
import { builtInDefault, circular, depthRefusal, notSerializable, Refusal, unplaced } from './refusals.js';
import { WidthFilter } from './width.js';
import { writeString } from './write-string.js';

/** How far the writing of a value got. */
export const enum Step {
  Done,
  /** What is left of it is on the stack of frames. */
  Paused,
  /** `default` gave undefined for a member, which is left out. */
  Omitted,
}

/** The rest of a paused value. */
interface Frame {
  readonly resume: () => Step;
  /** The key or index of the child that it was writing, if any. */
  readonly key: string | number | undefined;
}

/** How many levels one run may add to the call stack. */
const CALL_DEPTH = 100;

const EMPTY_ARRAY = /* @__PURE__ */ snippetOf('[]');

/**
 * The general engine. It recurses, which is fast, and can pause at any member: each call on the way out
 * leaves a frame from which it resumes. That one mechanism gives chunks, unlimited depth, and the path of
 * an error, and costs nothing until it is used.
 */
export class Writer {
  /** What the present run writes to: the kernel's buffer, or else `#ownBuffer`. */
  protected output: ByteBuffer;
  protected readonly layout: Layout;
  protected readonly ancestors: Ancestors;
  /** The run pauses once the output has this many bytes. */
  protected limit = 0;
  readonly #fast = fastPaths.enabled;
  /** The target itself, unless the text has to pass through the filter first. */
  readonly #ownBuffer: ByteBuffer;
  readonly #widthFilter: WidthFilter | undefined;
  #walker: Walker | undefined = undefined;
  #hasStarted = false;
  /** Outermost first. */
  readonly #frames: Frame[];
  /** The frames that the present pause has left, innermost first. */
  readonly #unwound: Frame[] = [];
  /** `limit`, or 0 once the call stack is deep enough, so that one test finds both reasons to pause. */
  #pauseAt = 0;
  /** With more ancestors than this, the present run has gone `CALL_DEPTH` levels down. */
  #callLimit = 0;
  #mapOrders: OrderCache | undefined = undefined;
  #refusal: Refusal | undefined = undefined;

  constructor(
    value: unknown,
    protected readonly settings: EncodeSettings,
    private readonly target: ByteBuffer,
    /** The path of the value, for errors. */
    private readonly root: Path = [],
  ) {
    this.#widthFilter = settings.width === undefined ? undefined : new WidthFilter(settings.width, target);
    this.output = this.#ownBuffer = this.#widthFilter ? new ByteBuffer() : target;
    this.layout = layoutFor(settings);
    this.ancestors = new Ancestors(settings.checkCircular);
    this.#frames = [{ resume: () => this.value(value, 0), key: undefined }];
  }

  get isDone(): boolean {
    return this.#frames.length === 0;
  }

  /** Writes until the target has about `limit` bytes. Returns true when the whole value is written. */
  run(limit: number): boolean {
    // Copying the kernel's output to the target has an overhead, so a series of small values, such as lines, skips it.
    this.#writeChunk(limit - this.target.length, !this.#hasStarted);
    this.#deliver();
    return this.isDone;
  }

  /** `run`, for a caller who wants a string. The target stays empty. */
  nextText(limit: number): string {
    this.#writeChunk(limit);
    if (this.#walker && !this.#widthFilter) return this.#walker.tape.takeText();
    this.#deliver();
    return this.target.takeText();
  }

  #deliver(): void {
    const { output, target } = this;
    if (this.#widthFilter) {
      this.#widthFilter.write(output.takeBytes());
      if (this.isDone) this.#widthFilter.end();
    } else if (output !== target) target.append(output.takeBytes());
  }

  /** Adds about `size` bytes to `output`. The kernel is locked only during the call, so that writers can share it. */
  #writeChunk(size: number, maySkipKernel = false): void {
    const walker = borrowWalker(this.layout, maySkipKernel);
    walker?.start(this.settings, size, !this.#hasStarted);
    this.#hasStarted = true;
    this.#walker = walker;
    this.output = walker?.tape.output ?? this.#ownBuffer;
    const start = this.output.length;
    try {
      this.#resumeFrames(start + size);
    } finally {
      returnWalker(walker, this.output.length - start);
    }
  }

  #resumeFrames(limit: number): void {
    const frames = this.#frames;
    const unwound = this.#unwound;
    this.limit = limit;
    while (frames.length > 0 && this.output.length < this.limit) {
      this.#callLimit = this.ancestors.size + CALL_DEPTH;
      this.#pauseAt = limit;
      (frames.pop() as Frame).resume();
      while (unwound.length > 0) frames.push(unwound.pop() as Frame);
      if (this.#refusal) throw this.#refusal.at([...this.root, ...frames.flatMap((frame) => frame.key ?? [])]);
    }
  }

  /** Callers pass bound methods: a closure would slow their loops, which would have to box their variables. */
  protected pause(resume: () => Step, key?: string | number): Step {
    this.#unwound.push({ resume, key });
    return Step.Paused;
  }

  protected refuse(refusal: Refusal): Step {
    this.#refusal = refusal;
    return Step.Paused;
  }

  /** `conversions` counts the calls of `default` that led to this value. */
  protected value(value: unknown, depth: number, isMember = false, conversions = 0): Step {
    if (typeof value === 'string') return this.#string(value);
    if (typeof value === 'number') {
      if (this.#fast && fastWriteNumber(this.output, value)) return Step.Done;
      return this.#text(numberText(value, this.settings));
    }
    if (value === null) return this.#fixed(NULL);
    if (typeof value === 'boolean') return this.#fixed(value ? TRUE : FALSE);
    if (typeof value === 'bigint') return this.#text(`${value}`);
    if (typeof value !== 'object') return this.#convert(value, depth, isMember, conversions);
    const written = this.#walker?.write(value, depth);
    if (written) return written === true ? Step.Done : this.#takeOver(written, depth);
    return this.object(value, depth) ?? this.#convert(value, depth, isMember, conversions);
  }

  /** Returns undefined for an object that JSON has no form for. */
  protected object(value: object, depth: number): Step | undefined {
    if (hasToJSON(value)) return value instanceof Float ? this.#text(floatText(value.value, this.settings)) : undefined;
    if (Array.isArray(value)) {
      if (value.length === 0 && depth < this.settings.maxDepth) return this.#fixed(EMPTY_ARRAY);
      return this.open(value, depth, Char.OpenBracket) ? this.#elements(value, depth, 0) : Step.Paused;
    }
    if (isPlainObject(value)) {
      if (hasIterator(value)) return undefined;
      const keys = Object.keys(value);
      if (keys.length === 1 && isRawJSON(value)) return this.#raw(value.rawJSON as string);
      return this.#entries(value, keys, valuesOf(value, keys), depth, objectOrders);
    }
    if (value instanceof RawNumber) return this.#text(value.text);
    if (!isMap(value)) return undefined;
    this.#mapOrders ??= new OrderCache();
    return this.#entries(value, [...value.keys()], [...value.values()], depth, this.#mapOrders);
  }

  #fixed(snippet: Snippet): Step {
    this.output.snippet(snippet);
    return Step.Done;
  }

  #text(text: string | Refusal): Step {
    if (typeof text !== 'string') return this.refuse(text);
    this.output.ascii(text);
    return Step.Done;
  }

  /** The text of a `JSON.rawJSON`, where only a lone surrogate has to be escaped. */
  #raw(text: string): Step {
    return this.#fixed(snippetOf(escapeLoneSurrogates(text)));
  }

  #string(text: string): Step {
    const { output } = this;
    if (text.length > STRING_SLICE) {
      output.byte(Char.Quote);
      return this.#slices(text, 0);
    }
    if (!this.#walker?.writeString(text, false)) writeString(output, text, this.settings.ensureAscii);
    return Step.Done;
  }

  #slices(text: string, from: number): Step {
    for (let start = from, end = 0; start < text.length; start = end) {
      if (this.output.length >= this.limit) return this.pause(this.#slices.bind(this, text, start));
      end = Math.min(start + STRING_SLICE, text.length);
      if (end < text.length && isHighSurrogate(text.charCodeAt(end - 1))) end--;
      const slice = text.slice(start, end);
      if (!this.#walker?.writeString(slice, true)) writeString(this.output, slice, this.settings.ensureAscii, true);
    }
    this.output.byte(Char.Quote);
    return Step.Done;
  }

  /** Starts an array or an object. Returns false, having refused, where that is not allowed. */
  protected open(container: object, depth: number, bracket: number): boolean {
    this.output.byte(bracket);
    return this.#enter(container, depth);
  }

  #enter(container: object, depth: number): boolean {
    if (!this.ancestors.enter(container)) this.#refusal = circular();
    else if (depth >= this.settings.maxDepth) this.#refusal = depthRefusal(this.settings.maxDepth);
    if (this.ancestors.size > this.#callLimit) this.#pauseAt = 0;
    return this.#refusal === undefined;
  }

  protected close(depth: number, isEmpty: boolean, bracket: number): Step {
    this.layout.close(this.output, depth, isEmpty, bracket);
    return this.#leave();
  }

  #leave(): Step {
    this.ancestors.leave();
    return Step.Done;
  }

  protected mustPause(): boolean {
    return this.output.length >= this.#pauseAt;
  }

  /** Resumes where the walker has stopped. */
  #takeOver(rest: Rest, depth: number): Step {
    return this.#enter(rest.container, depth) ? this.#finish(rest, depth) : Step.Paused;
  }

  #finish(rest: Rest, depth: number): Step {
    const { inner, keys, values, order, next, isEmpty } = rest;
    if (inner && this.#takeOver(inner, depth + 1) === Step.Paused) {
      const key = keys ? (keys[order ? order[next - 1] : next - 1] as string) : next - 1;
      return this.pause(this.#resume.bind(this, keys, values, order, depth, next, false), key);
    }
    return keys ? this.#members(keys, values, order, depth, next, isEmpty) : this.#elements(values, depth, next);
  }

  /** Resumes an open container after a pause. An array has no `keys`. */
  #resume(
    keys: unknown[] | undefined,
    values: unknown[],
    order: Order,
    depth: number,
    next: number,
    isEmpty: boolean,
  ): Step {
    const rest = { container: values, keys, values, order, next, isEmpty, inner: undefined };
    const left = this.#walker ? this.#walker.resume(rest, depth) : rest;
    return left ? this.#finish(left, depth) : this.#leave();
  }

  #elements(array: unknown[], depth: number, from: number): Step {
    for (let i = from; i < array.length; i++) {
      if (this.mustPause()) return this.pause(this.#resume.bind(this, undefined, array, undefined, depth, i, i === 0));
      this.layout.startMember(this.output, depth, i === 0);
      const element = elementAt(array, i);
      if (typeof element === 'number' && this.#fast && fastWriteNumber(this.output, element)) continue;
      if (this.value(element, depth + 1, false, 0) === Step.Paused) {
        return this.pause(this.#resume.bind(this, undefined, array, undefined, depth, i + 1, false), i);
      }
    }
    return this.close(depth, array.length === 0, Char.CloseBracket);
  }

  #entries(container: object, keys: unknown[], values: unknown[], depth: number, orders: OrderCache): Step {
    if (!this.open(container, depth, Char.OpenBrace)) return Step.Paused;
    if (!this.settings.sortKeys || keys.length < 2) return this.#members(keys, values, undefined, depth, 0, true);
    const order = this.#fast ? orders.orderOf(keys) : sortedOrder(keys);
    return order instanceof Refusal ? this.refuse(order) : this.#members(keys, values, order, depth, 0, true);
  }

  #members(keys: unknown[], values: unknown[], order: Order, depth: number, from: number, wasEmpty: boolean): Step {
    const { output, layout } = this;
    let isEmpty = wasEmpty;
    for (let i = from; i < keys.length; i++) {
      if (this.mustPause()) return this.pause(this.#resume.bind(this, keys, values, order, depth, i, isEmpty));
      const index = order === undefined ? i : order[i];
      const given = keys[index];
      const key = typeof given === 'string' ? given : keyText(given, this.settings);
      if (key === undefined) continue;
      if (typeof key !== 'string') return this.refuse(key);
      const value = values[index];
      if (value === undefined) continue;
      const start = output.length;
      const cached = this.#fast ? layout.keys.get(key) : undefined;
      if (cached !== undefined) layout.startCachedMember(output, depth, isEmpty, cached);
      else this.#startMember(key, depth, isEmpty);
      const step = typeof value === 'string' ? this.#string(value) : this.value(value, depth + 1, true, 0);
      if (step === Step.Paused) {
        return this.pause(this.#resume.bind(this, keys, values, order, depth, i + 1, false), key);
      }
      if (step === Step.Omitted) output.length = start;
      else isEmpty = false;
    }
    return this.close(depth, isEmpty, Char.CloseBrace);
  }

  #startMember(key: string, depth: number, isFirst: boolean): void {
    const { output, layout } = this;
    layout.startMember(output, depth, isFirst);
    writeString(output, key, this.settings.ensureAscii);
    output.snippet(layout.afterKey);
  }

  /** Writes what `default` returns for a value. */
  #convert(value: unknown, depth: number, isMember: boolean, conversions: number): Step {
    if (!this.ancestors.enter(value)) return this.refuse(circular());
    if (conversions >= DEFAULT_MAX_DEPTH) return this.refuse(depthRefusal(this.settings.maxDepth));
    let replacement: unknown;
    try {
      replacement = (this.settings.default ?? builtInDefault)(value);
    } catch (error) {
      const refusal = unplaced.get(error as object);
      if (refusal) return this.refuse(refusal);
      throw error;
    }
    if (replacement === undefined && value === undefined) return this.refuse(notSerializable(value));
    const omit = replacement === undefined && isMember;
    const step = omit ? Step.Omitted : this.value(replacement, depth, isMember, conversions + 1);
    if (step === Step.Paused) return this.pause(this.#leave.bind(this));
    this.#leave();
    return step;
  }
}
