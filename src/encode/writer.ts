import { Char, isHighSurrogate } from '../core/chars.js';
import { fastPaths } from '../core/fast-paths.js';
import { Float, isInteger, RawNumber } from '../core/numbers.js';
import { DEFAULT_MAX_DEPTH } from '../core/options.js';
import type { Path } from '../core/paths.js';
import { LONE_SURROGATES } from '../core/strings.js';
import { hasToJSON, isMap, isPlainObject, isRawJSON, valuesOf } from '../core/values.js';
import { Ancestors } from './ancestors.js';
import { OrderCache } from './fast-keys.js';
import { writeShortNumber } from './fast-number.js';
import { longCharsApply, writeLongChars } from './fast-string.js';
import { type Layout, layoutFor } from './layout.js';
import { floatText, keyText, sortedOrder } from './members.js';
import type { EncodeSettings } from './options.js';
import { type Output, snippetOf } from './output.js';
import { builtInDefault, circular, notSerializable, Refusal, tooDeep, unplaced } from './refusals.js';
import { STRING_SLICE, writeChars } from './write-string.js';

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

/**
 * The general engine. It recurses, which is fast, and can pause at any member: each call on the way out
 * leaves a frame from which it resumes. That one mechanism gives chunks, unlimited depth, and the path of
 * an error, and costs nothing until it is used.
 */
export class Writer {
  protected readonly output: Output;
  protected readonly settings: EncodeSettings;
  protected readonly layout: Layout;
  protected readonly ancestors: Ancestors;
  /** The run pauses once the output has this many bytes. */
  protected limit = 0;
  private readonly fast = fastPaths.enabled;
  /** Outermost first. */
  private readonly frames: Frame[];
  /** The frames that the present pause has left, innermost first. */
  private readonly unwound: Frame[] = [];
  /** Where the value is, for errors. */
  private readonly root: Path;
  private callLimit = 0;
  private orders: OrderCache | undefined = undefined;
  private refusal: Refusal | undefined = undefined;

  constructor(value: unknown, settings: EncodeSettings, output: Output, root: Path = []) {
    this.root = root;
    this.output = output;
    this.settings = settings;
    this.layout = layoutFor(settings);
    this.ancestors = new Ancestors(settings.checkCircular);
    this.frames = [{ resume: () => this.value(value, 0), key: undefined }];
  }

  /** Writes until the output has `limit` bytes or more. Returns true when the whole value is written. */
  run(limit: number): boolean {
    const { frames, unwound } = this;
    this.limit = limit;
    while (frames.length > 0 && this.output.length < this.limit) {
      this.callLimit = this.ancestors.size + CALL_DEPTH;
      (frames.pop() as Frame).resume();
      while (unwound.length > 0) frames.push(unwound.pop() as Frame);
      if (this.refusal) throw this.refusal.at([...this.root, ...frames.flatMap((frame) => frame.key ?? [])]);
    }
    return frames.length === 0;
  }

  /** Callers pass bound methods: a closure would slow their loops, which would have to box their variables. */
  protected pause(resume: () => Step, key?: string | number): Step {
    this.unwound.push({ resume, key });
    return Step.Paused;
  }

  protected refuse(refusal: Refusal): Step {
    this.refusal = refusal;
    return Step.Paused;
  }

  /** `conversions` counts the calls of `default` that led to this value. */
  protected value(value: unknown, depth: number, isMember = false, conversions = 0): Step {
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') {
      if (this.fast && writeShortNumber(this.output, value)) return Step.Done;
      return this.text(isInteger(value) ? `${value}` : floatText(value, this.settings));
    }
    if (typeof value === 'boolean') return this.text(value ? 'true' : 'false');
    if (value === null) return this.text('null');
    if (typeof value === 'bigint') return this.text(`${value}`);
    const step = typeof value === 'object' ? this.object(value, depth) : undefined;
    return step ?? this.convert(value, depth, isMember, conversions);
  }

  /** Returns undefined for an object that JSON has no form for. */
  protected object(value: object, depth: number): Step | undefined {
    if (hasToJSON(value)) return value instanceof Float ? this.text(floatText(value.value, this.settings)) : undefined;
    if (Array.isArray(value)) {
      return this.open(value, depth, Char.OpenBracket) ? this.elements(value, depth, 0) : Step.Paused;
    }
    if (isPlainObject(value)) {
      const keys = Object.keys(value);
      if (keys.length === 1 && isRawJSON(value)) return this.raw(value.rawJSON as string);
      return this.entries(value, keys, valuesOf(value, keys), depth);
    }
    if (value instanceof RawNumber) return this.text(value.text);
    return isMap(value) ? this.entries(value, [...value.keys()], [...value.values()], depth) : undefined;
  }

  private text(text: string | Refusal): Step {
    if (typeof text !== 'string') return this.refuse(text);
    this.output.ascii(text);
    return Step.Done;
  }

  /** The text of a `JSON.rawJSON`, where only a lone surrogate has to be escaped. */
  private raw(text: string): Step {
    this.output.snippet(snippetOf(text.replace(LONE_SURROGATES, (unit) => JSON.stringify(unit).slice(1, -1))));
    return Step.Done;
  }

  private string(text: string): Step {
    this.output.byte(Char.Quote);
    if (text.length > STRING_SLICE) return this.slices(text, 0);
    this.chars(text);
    this.output.byte(Char.Quote);
    return Step.Done;
  }

  private chars(text: string): void {
    if (this.fast && longCharsApply(text)) writeLongChars(this.output, text, this.settings.ensureAscii);
    else writeChars(this.output, text, this.settings.ensureAscii);
  }

  private slices(text: string, from: number): Step {
    for (let start = from, end = 0; start < text.length; start = end) {
      if (this.output.length >= this.limit) return this.pause(this.slices.bind(this, text, start));
      end = Math.min(start + STRING_SLICE, text.length);
      if (end < text.length && isHighSurrogate(text.charCodeAt(end - 1))) end--;
      this.chars(text.slice(start, end));
    }
    this.output.byte(Char.Quote);
    return Step.Done;
  }

  /** Starts an array or an object. Returns false, having refused, where that is not allowed. */
  protected open(container: object, depth: number, bracket: number): boolean {
    if (!this.ancestors.enter(container)) this.refusal = circular();
    else if (depth >= this.settings.maxDepth) this.refusal = tooDeep(this.settings.maxDepth);
    else this.output.byte(bracket);
    return this.refusal === undefined;
  }

  protected close(depth: number, isEmpty: boolean, bracket: number): Step {
    this.layout.close(this.output, depth, isEmpty, bracket);
    return this.leave();
  }

  private leave(): Step {
    this.ancestors.leave();
    return Step.Done;
  }

  protected mustPause(): boolean {
    return this.output.length >= this.limit || this.ancestors.size > this.callLimit;
  }

  private elements(array: unknown[], depth: number, from: number): Step {
    for (let i = from; i < array.length; i++) {
      if (this.mustPause()) return this.pause(this.elements.bind(this, array, depth, i));
      this.layout.startMember(this.output, depth, i === 0);
      // `at`, because an indexed read here makes V8 box every element of the caller's arrays of doubles.
      if (this.value(Array.prototype.at.call(array, i), depth + 1) === Step.Paused) {
        return this.pause(this.elements.bind(this, array, depth, i + 1), i);
      }
    }
    return this.close(depth, array.length === 0, Char.CloseBracket);
  }

  private entries(container: object, keys: unknown[], values: unknown[], depth: number): Step {
    if (!this.open(container, depth, Char.OpenBrace)) return Step.Paused;
    const order = this.settings.sortKeys && keys.length > 1 ? this.sorted(keys) : undefined;
    return order instanceof Refusal ? this.refuse(order) : this.members(keys, values, order, depth, 0, true);
  }

  private sorted(keys: unknown[]): number[] | Refusal {
    if (this.fast) this.orders ??= new OrderCache();
    const known = this.orders?.get(keys);
    const order = known ?? sortedOrder(keys);
    if (!known && !(order instanceof Refusal)) this.orders?.set(keys, order);
    return order;
  }

  private members(
    keys: unknown[],
    values: unknown[],
    order: number[] | undefined,
    depth: number,
    from: number,
    wasEmpty: boolean,
  ): Step {
    let isEmpty = wasEmpty;
    for (let i = from; i < keys.length; i++) {
      if (this.mustPause()) return this.pause(this.members.bind(this, keys, values, order, depth, i, isEmpty));
      const index = order ? order[i] : i;
      const given = keys[index];
      const key = typeof given === 'string' ? given : keyText(given, this.settings);
      if (key === undefined) continue;
      if (typeof key !== 'string') return this.refuse(key);
      const step = this.member(key, values[index], depth, isEmpty);
      if (step === Step.Paused)
        return this.pause(this.members.bind(this, keys, values, order, depth, i + 1, false), key);
      if (step === Step.Done) isEmpty = false;
    }
    return this.close(depth, isEmpty, Char.CloseBrace);
  }

  private member(key: string, value: unknown, depth: number, isFirst: boolean): Step {
    if (value === undefined) return Step.Omitted;
    const { output, layout } = this;
    const start = output.length;
    layout.startMember(output, depth, isFirst);
    if (!this.fast || !layout.keys.write(output, key)) {
      output.byte(Char.Quote);
      writeChars(output, key, this.settings.ensureAscii);
      output.byte(Char.Quote);
      output.snippet(layout.afterKey);
    }
    const step = this.value(value, depth + 1, true);
    if (step === Step.Omitted) output.length = start;
    return step;
  }

  /** Writes what `default` returns for a value. */
  private convert(value: unknown, depth: number, isMember: boolean, conversions: number): Step {
    if (!this.ancestors.enter(value)) return this.refuse(circular());
    if (conversions >= DEFAULT_MAX_DEPTH) return this.refuse(tooDeep(this.settings.maxDepth));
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
    if (step === Step.Paused) return this.pause(this.leave.bind(this));
    this.leave();
    return step;
  }
}
