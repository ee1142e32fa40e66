// SerializeJSONProperty of ECMA-262, into the buffer of `dumps`. The engine's own throws at a bigint, so trying
// it first would run getters and `toJSON` twice, and a replacer that hides bigints from it is slower than this.

import { type ByteBuffer, CHUNK_BYTES, FALSE, NULL, TRUE } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { shorten } from '../core/paths.js';
import { forgetLastMatch } from '../core/strings.js';
import type { Members } from '../core/values.js';
import { Ancestors } from '../encode/ancestors.js';
import { STRING_SLICE, unitAt } from '../encode/escapes.js';
import { fastWriteBigint, fastWriteNumber } from '../encode/fast-number.js';
import type { Layout } from '../encode/layout.js';
import { elementAt } from '../encode/members.js';
import { writeString } from '../encode/write-string.js';
import { afterToJSON, isWritten, lengthOf, mayBeProxy, unboxed } from './conversions.js';

/** Returns what to write for a value, or undefined to leave it out. It is a method's type, so `value` may be narrowed. */
export type Replacer = { method(this: Record<string, unknown>, key: string, value: unknown): unknown }['method'];

type Key = string | number;

const BEYOND_ASCII = /[\x80-\uffff]/;
/** The native test, since ours first reads a key, which a proxy would observe. */
const { isRawJSON } = JSON as { isRawJSON?: (value: unknown) => boolean };

export class Serializer {
  readonly #ancestors = new Ancestors(true);
  /** The text that has been flushed from the buffer. */
  #text = '';

  constructor(
    private readonly output: ByteBuffer,
    private readonly layout: Layout,
    private readonly replacer: Replacer | undefined,
    /** The keys to write of every object, from an array replacer. */
    private readonly keys: string[] | undefined,
  ) {}

  document(given: unknown): string | undefined {
    const value = this.#replaced({ '': given }, '', given);
    if (!isWritten(value)) return undefined;
    this.#value(value, '', 0);
    return this.#text + this.output.takeText();
  }

  /** A value after its `toJSON` and the replacer. */
  #replaced(holder: object, key: Key, given: unknown): unknown {
    const value = afterToJSON(given, key);
    return this.replacer === undefined ? value : Reflect.apply(this.replacer, holder, [`${key}`, value]);
  }

  #value(value: unknown, key: Key, depth: number): void {
    const output = this.output;
    if (output.length >= CHUNK_BYTES) this.#append('');
    if (typeof value === 'string') this.#string(value);
    else if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'boolean') output.snippet(value ? TRUE : FALSE);
    else if (typeof value === 'bigint') this.#bigint(value);
    else if (typeof value !== 'object' || value === null) output.snippet(NULL);
    else if (Array.isArray(value)) this.#array(value, key, depth);
    else {
      const content = unboxed(value);
      if (content === value) this.#object(value as Members, key, depth);
      else this.#value(content, key, depth);
    }
  }

  /** Flushes the buffer, and appends text that bypasses it. */
  #append(text: string): void {
    this.#text += this.output.takeText() + text;
  }

  /** The buffer is kept to ASCII. One other character makes decoding it several times slower on Node 20. */
  #string(value: string): void {
    const output = this.output;
    const start = output.length;
    const startsBeyondAscii = value !== '' && unitAt(value, 0) > Char.Delete;
    if (value.length <= STRING_SLICE && !startsBeyondAscii) {
      writeString(output, value, false);
      if (output.length - start === value.length + 2 || !BEYOND_ASCII.test(value)) return;
      output.length = start;
      forgetLastMatch();
    }
    this.#append(JSON.stringify(value));
  }

  #number(value: number): void {
    if (!fastWriteNumber(this.output, value)) this.output.ascii(Number.isFinite(value) ? `${value}` : 'null');
  }

  #bigint(value: bigint): void {
    if (!fastWriteBigint(this.output, value)) this.output.ascii(`${value}`);
  }

  #open(container: object, key: Key, bracket: number): void {
    if (!this.#ancestors.enter(container)) {
      throw new TypeError(
        `Converting circular structure to JSON: ${JSON.stringify(shorten(`${key}`))} closes the circle`,
      );
    }
    this.output.byte(bracket);
  }

  #close(depth: number, isEmpty: boolean, bracket: number): void {
    this.layout.close(this.output, depth, isEmpty, bracket);
    this.#ancestors.leave();
  }

  #array(array: unknown[], key: Key, depth: number): void {
    this.#open(array, key, Char.OpenBracket);
    const length = lengthOf(array);
    // `elementAt` reads `length` again, which a proxy would see.
    const isProxy = mayBeProxy(array);
    for (let i = 0; i < length; i++) {
      this.layout.startMember(this.output, depth, i === 0);
      const element = isProxy ? Reflect.get(array, i) : elementAt(array, i);
      this.#value(this.#replaced(array, i, element), i, depth + 1);
    }
    this.#close(depth, length === 0, Char.CloseBracket);
  }

  #object(object: Members, key: Key, depth: number): void {
    const names = this.keys ?? Object.keys(object);
    if ((this.keys || names[0] === 'rawJSON') && isRawJSON?.(object)) {
      this.#append(object.rawJSON as string);
      return;
    }
    const output = this.output;
    const layout = this.layout;
    this.#open(object, key, Char.OpenBrace);
    let isEmpty = true;
    for (let i = 0; i < names.length; i++) {
      const name = names[i];
      const value = this.#replaced(object, name, object[name]);
      if (!isWritten(value)) continue;
      const cached = layout.keys.get(name);
      if (cached !== undefined) {
        layout.startCachedMember(output, depth, isEmpty, cached);
      } else {
        layout.startMember(output, depth, isEmpty);
        this.#string(name);
        output.snippet(layout.afterKey);
      }
      this.#value(value, name, depth + 1);
      isEmpty = false;
    }
    this.#close(depth, isEmpty, Char.CloseBrace);
  }
}
