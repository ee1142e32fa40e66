// The writing kernel makes text about three times as fast as joining strings does. This lists a value on its tape.

import { borrowWalker, returnWalker } from '#writing';
import { CHUNK_BYTES } from '../../core/byte-buffer.js';
import { STRING_SLICE } from '../../encode/escapes.js';
import type { Tape } from '../../encode/kernel/tape.js';
import { layoutFor } from '../../encode/layout.js';
import { Entry, Prefix, WriterLimit } from '../../kernel/writer-contract.js';
import { spend, spendOnText } from './budget.js';
import { spellNumber } from './numbers.js';
import { type JqObject, sortedKeys, type Value } from './value.js';

/** Each method returns false to decline: a value that is too deep for the kernel, or a string that is too long. */
class Lister {
  /** The chunks that are finished. */
  private text = '';

  constructor(
    private readonly tape: Tape,
    private readonly sortKeys: boolean,
    private readonly ascii: boolean,
  ) {}

  write(root: Value): string | undefined {
    const { tape } = this;
    tape.startChunk(CHUNK_BYTES, this.ascii, true);
    if (!tape.start(0, false) || !this.value(root, Prefix.None, 0)) return undefined;
    tape.flush();
    return this.text + this.takeChunk();
  }

  /** The kernel's escapes are Python's, which differ from jq's only in leaving DEL as it is. */
  private takeChunk(): string {
    const chunk = this.tape.takeText();
    return chunk.includes('\x7f') ? chunk.replaceAll('\x7f', '\\u007f') : chunk;
  }

  private nextChunk(depth: number, isFirst: boolean): void {
    spendOnText(CHUNK_BYTES);
    this.text += this.takeChunk();
    this.tape.startChunk(CHUNK_BYTES, this.ascii, false);
    this.tape.start(depth, isFirst);
  }

  private value(value: Value, prefix: number, depth: number): boolean {
    const { tape } = this;
    if (typeof value === 'string') return value.length <= STRING_SLICE && tape.addText(Entry.String | prefix, value);
    if (typeof value === 'boolean') return tape.add((value ? Entry.True : Entry.False) | prefix);
    // Python and jq spell these alike.
    if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER && !Object.is(value, -0)) {
      return tape.addNumber(Entry.Number | prefix, value);
    }
    if (value === null) return tape.add(Entry.Null | prefix);
    if (value instanceof Map) return depth < WriterLimit.Depth && this.object(value, prefix, depth + 1);
    if (Array.isArray(value)) return depth < WriterLimit.Depth && this.array(value, prefix, depth + 1);
    const digits = spellNumber(value);
    return digits.length <= STRING_SLICE && tape.addText(Entry.Unquoted | prefix, digits);
  }

  private array(array: Value[], prefix: number, depth: number): boolean {
    const { tape } = this;
    spend(array.length);
    tape.add(Entry.OpenArray | prefix);
    for (let i = 0; i < array.length; i++) {
      if (!tape.hasRoom()) this.nextChunk(depth, i === 0);
      if (!this.value(array[i], Prefix.Gap, depth)) return false;
    }
    return tape.add(Entry.CloseArray);
  }

  private object(object: JqObject, prefix: number, depth: number): boolean {
    const { tape } = this;
    const members = this.sortKeys ? new Map(sortedKeys(object).map((key) => [key, object.get(key) as Value])) : object;
    let isFirst = true;
    spend(object.size);
    tape.add(Entry.OpenObject | prefix);
    for (const [key, member] of members) {
      if (!tape.hasRoom()) this.nextChunk(depth, isFirst);
      if (key.length > STRING_SLICE || !this.value(member, tape.addKey(key), depth)) return false;
      isFirst = false;
    }
    return tape.add(Entry.CloseObject);
  }
}

/** Returns undefined to decline. */
export function fastToJson(value: Value, indent: string, sortKeys: boolean, ascii: boolean): string | undefined {
  // The caller has already written enough to repay compiling the kernel.
  returnWalker(undefined, Infinity);
  const walker = borrowWalker(
    layoutFor({ indent: indent || undefined, itemSeparator: ',', keySeparator: indent ? ': ' : ':' }),
    false,
  );
  if (!walker) return undefined;
  try {
    return new Lister(walker.tape, sortKeys, ascii).write(value);
  } finally {
    returnWalker(walker, 0);
  }
}
