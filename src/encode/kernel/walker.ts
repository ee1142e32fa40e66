// The fast path of `Writer`, for plain data. It writes into the kernel's memory, so that the kernel can spell floats
// and long strings in place. It calls no hook and makes no error: where it meets anything else, or the end of a
// chunk, it stops and tells `Writer` what is left. So no work is done twice, and a cycle is found once it has stopped.
import { ByteBuffer, CHUNK_BYTES, FALSE, NULL, type Snippet, TRUE } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { Float } from '../../core/numbers.js';
import { hasToJSON, type Members, valuesOf } from '../../core/values.js';
import type { Instance, RawBuffer } from '../../kernel/instantiate.js';
import { WriterAddress } from '../../kernel/writer-contract.js';
import { loadWriterKernel, type WriterExports } from '../../kernel/writer-kernel.js';
import { fastWriteBigint } from '../fast-number.js';
import { objectOrders } from '../fast-order.js';
import { STRING_SLICE } from '../fast-string.js';
import { type Layout, READY_LEVELS } from '../layout.js';
import { elementAt, hasIterator } from '../members.js';
import type { EncodeSettings } from '../options.js';
import { putChars } from '../write-string.js';

/** A container whose opening bracket and first members have been written. */
export interface Unfinished {
  readonly container: object;
  /** For an array: the index to go on from. */
  readonly next: number;
  /** For an object: the members that are left, and whether none has been written. */
  readonly keys: string[] | undefined;
  readonly values: unknown[];
  readonly isEmpty: boolean;
  /** The member that is itself unfinished, if there is one, and its key or index. */
  readonly inner: Unfinished | undefined;
  readonly innerKey: string | number;
}

/** In place of an address: the value was not written, or not to its end. */
const STOPPED = -1;
/** A shorter string is copied in JavaScript, which takes less time than the call that hands it to the kernel. */
const MIN_KERNEL_STRING = 20;
const MAX_KEY_LENGTH = 1 << 10;
/**
 * Room is checked once for each member. Past this address there is still enough for a key, the longest string,
 * and the lines that close `READY_LEVELS` containers.
 */
const LAST_START = CHUNK_BYTES + (1 << 14);

export class Walker {
  /** The general engine writes here too, between the walker's turns. */
  output: ByteBuffer;
  private unfinished: Unfinished | undefined = undefined;
  private readonly kernel: WriterExports;
  private readonly bytes: RawBuffer;
  private readonly view: DataView;
  private readonly outputBytes: Uint8Array<ArrayBuffer>;
  private layout!: Layout;
  private limit = 0;
  private maxDepth = 0;
  private ensureAscii = true;
  private allowNan = true;
  private sortKeys = false;

  constructor({ exports, bytes }: Instance<WriterExports>) {
    this.kernel = exports;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.outputBytes = new Uint8Array(bytes.buffer, 0, WriterAddress.OutputEnd);
    this.output = new ByteBuffer(this.outputBytes);
  }

  /** Empties the output. The walker will stop at the first member that starts past `limit`. */
  start(settings: EncodeSettings, layout: Layout, limit: number): void {
    if (!this.isInKernel()) this.output = new ByteBuffer(this.outputBytes);
    this.output.length = 0;
    // A getter may have thrown in the middle of a stop.
    this.unfinished = undefined;
    this.layout = layout;
    this.limit = Math.min(limit, CHUNK_BYTES);
    this.maxDepth = Math.min(settings.maxDepth, READY_LEVELS);
    this.ensureAscii = settings.ensureAscii;
    this.allowNan = settings.allowNan === true;
    this.sortKeys = settings.sortKeys;
  }

  /** Returns true if the value is written, and false if none of it is. */
  write(value: unknown, depth: number): Unfinished | boolean {
    return this.hasRoom() && this.outcome(this.value(this.output.length, value, depth));
  }

  /** The same for the rest of an open array. */
  writeElements(array: unknown[], depth: number, from: number): Unfinished | boolean {
    const applies = depth < this.maxDepth && this.hasRoom();
    return applies && this.outcome(this.elements(this.output.length, array, depth, from));
  }

  /** The same for a slice of a long string, without quotes. */
  writeSlice(slice: string): boolean {
    if (!this.hasRoom()) return false;
    this.output.length = this.longText(this.output.length, slice);
    return true;
  }

  takeText(): string {
    const { output, kernel, bytes } = this;
    if (!this.isInKernel()) return output.takeText();
    const { length } = output;
    if (kernel.isAscii(length)) return bytes.latin1Slice(0, length);
    return bytes.ucs2Slice(WriterAddress.Units, kernel.toUtf16(length));
  }

  /** A huge key or number makes the buffer grow, and so leave the kernel's memory. */
  private isInKernel(): boolean {
    return this.output.bytes === this.outputBytes;
  }

  private hasRoom(): boolean {
    return this.output.length <= LAST_START && this.isInKernel();
  }

  private outcome(end: number): Unfinished | boolean {
    if (end !== STOPPED) {
      this.output.length = end;
      return true;
    }
    const { unfinished } = this;
    this.unfinished = undefined;
    return unfinished ?? false;
  }

  // The methods below take the address to write at, and return the one after their text, or STOPPED.

  private value(at: number, value: unknown, depth: number): number {
    if (typeof value === 'string') return this.string(at, value);
    if (typeof value === 'number') return this.number(at, value);
    if (typeof value === 'object') return value === null ? this.snippet(at, NULL) : this.object(at, value, depth);
    if (typeof value === 'boolean') return this.snippet(at, value ? TRUE : FALSE);
    return typeof value === 'bigint' ? this.bigint(at, value) : STOPPED;
  }

  private number(at: number, value: number): number {
    return this.allowNan || Number.isFinite(value) ? this.kernel.putNumber(at, value) : STOPPED;
  }

  private bigint(at: number, value: bigint): number {
    if (BigInt.asIntN(64, value) !== value && BigInt.asUintN(64, value) !== value) return STOPPED;
    const { output } = this;
    output.length = at;
    fastWriteBigint(output, value);
    return output.length;
  }

  private string(start: number, text: string): number {
    const { view } = this;
    const { length } = text;
    if (length > STRING_SLICE) return STOPPED;
    view.setUint8(start, Char.Quote);
    const end =
      length < MIN_KERNEL_STRING
        ? putChars(this.output, start + 1, text, this.ensureAscii)
        : this.longText(start + 1, text);
    view.setUint8(end, Char.Quote);
    return end + 1;
  }

  private longText(at: number, text: string): number {
    this.bytes.ucs2Write(text, WriterAddress.Units, 2 * text.length);
    return this.kernel.putUnits(at, text.length, this.ensureAscii ? 1 : 0);
  }

  private snippet(at: number, { doubles, length }: Snippet): number {
    const { view } = this;
    view.setFloat64(at, doubles[0], true);
    for (let i = 8; i < length; i += 8) view.setFloat64(at + i, doubles[i >> 3], true);
    return at + length;
  }

  private object(at: number, value: object, depth: number): number {
    if (hasToJSON(value)) {
      const isFloat = value instanceof Float && (this.allowNan || Number.isFinite(value.value));
      return isFloat ? this.kernel.putFloat(at, value.value) : STOPPED;
    }
    if (depth >= this.maxDepth) return STOPPED;
    if (Array.isArray(value)) {
      this.view.setUint8(at, Char.OpenBracket);
      return this.elements(at + 1, value, depth, 0);
    }
    if (Object.getPrototypeOf(value) !== Object.prototype || hasIterator(value)) return STOPPED;
    this.view.setUint8(at, Char.OpenBrace);
    return this.sortKeys
      ? this.sortedMembers(at + 1, value as Members, depth)
      : this.members(at + 1, value as Members, depth);
  }

  private elements(start: number, array: unknown[], depth: number, from: number): number {
    const { layout } = this;
    const gap = layout.gap(depth + 1, false);
    let at = start;
    for (let i = from; i < array.length; i++) {
      if (at >= this.limit) return this.stopArray(at, array, i);
      const element = elementAt(array, i);
      const after = this.snippet(at, i === 0 ? layout.gap(depth + 1, true) : gap);
      const end = typeof element === 'number' ? this.number(after, element) : this.value(after, element, depth + 1);
      if (end === STOPPED) return this.stopArray(at, array, i);
      at = end;
    }
    return this.close(at, depth, array.length === 0, Char.CloseBracket);
  }

  private members(start: number, object: Members, depth: number): number {
    let at = start;
    let rest: Unfinished | undefined;
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 answers this form at no cost inside a for-in loop
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      const value = object[key];
      if (rest !== undefined) {
        addMember(rest, key, value);
        continue;
      }
      const end = this.member(at, key, value, depth, at === start);
      if (end === STOPPED) rest = this.stopObject(at, object, key, value, at === start);
      else at = end;
    }
    return rest === undefined ? this.close(at, depth, at === start, Char.CloseBrace) : STOPPED;
  }

  private sortedMembers(start: number, object: Members, depth: number): number {
    const keys = Object.keys(object);
    const values = valuesOf(object, keys);
    // Strings can always be sorted.
    const order = keys.length > 1 ? (objectOrders.orderOf(keys) as number[]) : FIRST;
    let at = start;
    for (let i = 0; i < keys.length; i++) {
      const end = this.member(at, keys[order[i]], values[order[i]], depth, at === start);
      if (end === STOPPED) {
        const rest = this.stopObject(at, object, keys[order[i]], values[order[i]], at === start);
        while (++i < keys.length) addMember(rest, keys[order[i]], values[order[i]]);
        return STOPPED;
      }
      at = end;
    }
    return this.close(at, depth, at === start, Char.CloseBrace);
  }

  private member(start: number, key: string, value: unknown, depth: number, isFirst: boolean): number {
    if (value === undefined) return start;
    if (start >= this.limit) return STOPPED;
    const { layout } = this;
    const cached = layout.keys.get(key);
    let at = start;
    if (layout.isIndented || cached === undefined) at = this.snippet(at, layout.gap(depth + 1, isFirst));
    if (cached !== undefined) at = this.snippet(at, layout.label(cached, isFirst));
    else if (key.length <= MAX_KEY_LENGTH) at = this.snippet(this.string(at, key), layout.afterKey);
    else return STOPPED;
    return this.value(at, value, depth + 1);
  }

  private close(start: number, depth: number, isEmpty: boolean, bracket: number): number {
    const { layout } = this;
    const at = layout.isIndented && !isEmpty ? this.snippet(start, layout.gap(depth, true)) : start;
    this.view.setUint8(at, bracket);
    return at + 1;
  }

  /** Notes a stop at the element that starts at `at`. Unless that is itself unfinished, it is left to `Writer`. */
  private stopArray(at: number, container: unknown[], index: number): number {
    const inner = this.unfinished;
    if (!inner) this.output.length = at;
    const next = inner ? index + 1 : index;
    this.unfinished = { container, next, keys: undefined, values: container, isEmpty: false, inner, innerKey: index };
    return STOPPED;
  }

  /** The same for an object. Its remaining members are listed at once, as `Writer` would have, before a hook can run. */
  private stopObject(at: number, container: Members, key: string, value: unknown, isFirst: boolean): Unfinished {
    const inner = this.unfinished;
    if (!inner) this.output.length = at;
    const keys = inner ? [] : [key];
    const values = inner ? [] : [value];
    this.unfinished = { container, next: 0, keys, values, isEmpty: isFirst && !inner, inner, innerKey: key };
    return this.unfinished;
  }
}

const FIRST = [0];

function addMember({ keys, values }: Unfinished, key: string, value: unknown): void {
  keys?.push(key);
  values.push(value);
}

/** Undefined where the runtime cannot run the kernel. */
export function createWalker(): Walker | undefined {
  const kernel = loadWriterKernel();
  return kernel && new Walker(kernel);
}
