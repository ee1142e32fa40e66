// The fast path of `Writer`, for plain data. It only lists values on a tape, and the kernel does all the writing.
// It calls no hook and makes no error: where it meets anything else, or the end of a chunk, it stops and tells `Writer`
// what is left. So no work is done twice. A cycle always makes it stop, and `Writer` then finds it.
import { Float, RawNumber } from '../../core/numbers.js';
import { hasToJSON, valuesOf } from '../../core/values.js';
import { Entry, Prefix, WriterLimit } from '../../kernel/writer-contract.js';
import { loadWriterKernel } from '../../kernel/writer-kernel.js';
import type { Decisions } from '../decisions.js';
import { STRING_SLICE } from '../escapes.js';
import { objectOrders } from '../fast-order.js';
import { elementAt, isPlainArray, isPlainLiteral, type Order } from '../members.js';
import type { EncodeSettings } from '../options.js';
import { Tape } from './tape.js';

export type WalkerDecisions = Decisions<{
  skipKeys: 'declines values';
  ensureAscii: 'applies';
  checkCircular: 'declines values';
  allowNan: 'declines values';
  indent: 'applies';
  width: 'outside';
  separators: 'applies';
  default: 'declines values';
  sortKeys: 'applies';
  maxDepth: 'declines values';
  schema: 'outside';
}>;

/** What is left of a container that has been opened. */
export interface Rest {
  readonly container: object;
  /** Undefined for an array. */
  readonly keys: unknown[] | undefined;
  readonly values: unknown[];
  readonly order: Order;
  /** The index to resume at, and whether no member has been written. */
  readonly next: number;
  readonly isEmpty: boolean;
  /** The rest of the member before `next`, if that is unfinished too. */
  readonly inner: Rest | undefined;
}

// Calling the kernel has a fixed overhead, so small values skip it. Consecutive values tend to be alike, so after a
// small one the next objects are left to `Writer`. A long string or array always goes to the kernel.
const CALLS_SKIPPED = 64;
const LONG_STRING = 32;
const LONG_ARRAY = 8;

export class Walker {
  private rest: Rest | undefined = undefined;
  private callsToSkip = 0;
  private maxDepth = 0;
  private allowNan = true;
  private sortKeys = false;

  constructor(readonly tape: Tape) {}

  /** Empties the output. The walker will stop soon after that has `limit` bytes. */
  start(settings: EncodeSettings, limit: number, isNewDocument: boolean): void {
    this.tape.startChunk(limit, settings.ensureAscii, isNewDocument);
    this.maxDepth = Math.min(settings.maxDepth, WriterLimit.Depth);
    this.allowNan = settings.allowNan === true;
    this.sortKeys = settings.sortKeys;
  }

  /** Whether to leave the next value to `Writer`, because a recent one was small. */
  skipsNextValue(): boolean {
    if (this.callsToSkip === 0) return false;
    this.callsToSkip--;
    return true;
  }

  /** Returns true if all of the value is written, and false if none of it is. */
  write(value: object, depth: number): Rest | boolean {
    const { tape } = this;
    if (!(Array.isArray(value) && value.length >= LONG_ARRAY) && this.skipsNextValue()) return false;
    if (depth >= this.maxDepth || !tape.start(depth, false)) return false;
    const isWritten = this.other(value, Prefix.None, depth);
    if (tape.isSlight()) this.callsToSkip = CALLS_SKIPPED;
    return this.end() ?? isWritten;
  }

  /** Resumes an open container, and returns what is then left of it. */
  resume(rest: Rest, depth: number): Rest | undefined {
    const { container, keys, values, order, next, isEmpty } = rest;
    if (depth >= this.maxDepth || !this.tape.start(depth + 1, isEmpty)) return rest;
    if (keys) this.members(container, keys, values, order, depth, next, isEmpty);
    else this.elements(values, depth, next);
    return this.end();
  }

  /** Writes a string of up to `STRING_SLICE` units, or returns false. A slice of a longer one gets no quotes. */
  writeString(text: string, isSlice: boolean): boolean {
    if (text.length < LONG_STRING || !this.tape.start(0, false)) return false;
    this.tape.addText(isSlice ? Entry.Unquoted : Entry.String, text);
    this.end();
    return true;
  }

  private end(): Rest | undefined {
    const { rest, tape } = this;
    this.rest = undefined;
    if (tape.length > 0) tape.flush();
    return rest;
  }

  // The methods below return false to stop. Then `rest` is set if they have written a part of their value.

  private value(value: unknown, prefix: number, depth: number): boolean {
    const { tape } = this;
    if (typeof value === 'string') return value.length <= STRING_SLICE && tape.addText(Entry.String | prefix, value);
    if (typeof value === 'number') return this.allows(value) && tape.addNumber(Entry.Number | prefix, value);
    if (typeof value === 'boolean') return tape.add((value ? Entry.True : Entry.False) | prefix);
    return value === null ? tape.add(Entry.Null | prefix) : this.other(value, prefix, depth);
  }

  private allows(value: number): boolean {
    return this.allowNan || Number.isFinite(value);
  }

  private digits(text: string, prefix: number): boolean {
    return text.length <= STRING_SLICE && this.tape.addText(Entry.Unquoted | prefix, text);
  }

  private other(value: unknown, prefix: number, depth: number): boolean {
    if (typeof value !== 'object' || value === null)
      return typeof value === 'bigint' && this.digits(`${value}`, prefix);
    if (depth >= this.maxDepth) return false;
    if (Array.isArray(value))
      return isPlainArray(value) && this.tape.add(Entry.OpenArray | prefix) && this.elements(value, depth, 0);
    if (!isPlainLiteral(value)) return this.instance(value, prefix, depth);
    const keys = Object.keys(value);
    // Strings can always be sorted.
    const order = this.sortKeys && keys.length > 1 ? (objectOrders.orderOf(keys) as number[]) : undefined;
    this.tape.add(Entry.OpenObject | prefix);
    return this.members(value, keys, valuesOf(value, keys), order, depth, 0, true);
  }

  private instance(value: object, prefix: number, depth: number): boolean {
    if (hasToJSON(value))
      return (
        value instanceof Float && this.allows(value.value) && this.tape.addNumber(Entry.Float | prefix, value.value)
      );
    if (value instanceof RawNumber) return this.digits(value.text, prefix);
    if (Object.getPrototypeOf(value) !== Map.prototype || this.sortKeys) return false;
    const map = value as Map<unknown, unknown>;
    this.tape.add(Entry.OpenObject | prefix);
    return this.members(map, [...map.keys()], [...map.values()], undefined, depth, 0, true);
  }

  private elements(array: unknown[], depth: number, from: number): boolean {
    const { tape } = this;
    for (let i = from; i < array.length; ) {
      // V8 inlines this only where it directly follows the reading of `length`.
      const element = elementAt(array, i);
      if (!tape.hasRoom()) return this.stop(array, undefined, array, undefined, i, i === 0);
      if (typeof element === 'number' && this.allowNan) i = tape.addNumbers(array, i, element);
      else if (this.value(element, Prefix.Gap, depth + 1)) i++;
      else return this.stop(array, undefined, array, undefined, i, i === 0);
    }
    return tape.add(Entry.CloseArray);
  }

  private members(
    container: object,
    keys: unknown[],
    values: unknown[],
    order: Order,
    depth: number,
    from: number,
    wasEmpty: boolean,
  ): boolean {
    const { tape } = this;
    let isEmpty = wasEmpty;
    for (let i = from; i < keys.length; i++) {
      const index = order === undefined ? i : order[i];
      const key = keys[index];
      const value = values[index];
      if (typeof key === 'string' && key.length <= STRING_SLICE && tape.hasRoom()) {
        if (value === undefined) continue;
        const start = tape.length;
        if (this.value(value, tape.addKey(key), depth + 1)) {
          isEmpty = false;
          continue;
        }
        // `Writer` will write the key with its value.
        if (this.rest === undefined) tape.length = start;
      }
      return this.stop(container, keys, values, order, i, isEmpty);
    }
    return tape.add(Entry.CloseObject);
  }

  private stop(
    container: object,
    keys: Rest['keys'],
    values: unknown[],
    order: Order,
    index: number,
    isEmpty: boolean,
  ): false {
    const inner = this.rest;
    this.rest = { container, keys, values, order, next: inner ? index + 1 : index, isEmpty: isEmpty && !inner, inner };
    return false;
  }
}

/** Undefined where the runtime cannot run the kernel. */
export function createWalker(): Walker | undefined {
  const kernel = loadWriterKernel();
  return kernel && new Walker(new Tape(kernel));
}
