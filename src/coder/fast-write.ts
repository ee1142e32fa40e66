// The packer builds a tree because a shared value's id goes before it, and is known only at the end. Most values
// share nothing, and writing those straight into the buffer takes half the time.
import { Char } from '../core/chars.js';
import { fastPaths, keepOptimised } from '../core/fast-paths.js';
import { isInteger } from '../core/numbers.js';
import { isPrototypePolluted, type Members } from '../core/values.js';
import { append, CHUNK_BYTES } from '../encode/engine.js';
import { writeShortNumber } from '../encode/fast-number.js';
import { longCharsApply, writeLongChars } from '../encode/fast-string.js';
import { type Layout, layoutFor } from '../encode/layout.js';
import { floatText } from '../encode/members.js';
import { type EncodeOptions, type EncodeSettings, encodeSettings } from '../encode/options.js';
import { borrowOutput, Output, returnOutput } from '../encode/output.js';
import { STRING_SLICE, writeChars } from '../encode/write-string.js';
import { builtInFor } from './built-ins.js';
import { isPlainData, isReserved, MAP } from './codec.js';
import type { Registry } from './registry.js';

/** Deeper values are left to the packer, which can report a full call stack. */
const DEEPEST = 100;

/** A user's codecs are hooks, which must not run before a decline. */
export const quickWriteApplies = (registry: Registry, options: EncodeOptions): boolean =>
  fastPaths.enabled && registry.byTag.size === 0 && !options.cls && !options.sortKeys && !isPrototypePolluted();

/** The text of a tree of plain data and built-in types, or undefined to decline. */
export function quickWrite(value: unknown, settings: EncodeSettings): string | undefined {
  keepOptimised(idleWriter);
  const output = borrowOutput();
  const text = new TreeWriter(output, settings).document(value);
  returnOutput(output);
  return text;
}

const idleWriter = (): object => new TreeWriter(new Output(), encodeSettings({}));

/** Each method that writes a value returns false to decline. */
class TreeWriter {
  private readonly output: Output;
  private readonly settings: EncodeSettings;
  private readonly layout: Layout;
  private readonly seen = new Set<object>();
  private text = '';

  constructor(output: Output, settings: EncodeSettings) {
    this.output = output;
    this.settings = settings;
    this.layout = layoutFor(settings);
  }

  document(value: unknown): string | undefined {
    return this.value(value, 0) ? append(this.text, this.output.takeText()) : undefined;
  }

  private value(value: unknown, depth: number): boolean {
    const { output } = this;
    if (output.length >= CHUNK_BYTES) this.text = append(this.text, output.takeText());
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number' && Number.isFinite(value)) {
      if (!writeShortNumber(output, value))
        output.ascii(isInteger(value) ? `${value}` : (floatText(value, this.settings) as string));
      return true;
    }
    if (typeof value === 'boolean' || value === null) {
      output.ascii(value === null ? 'null' : value ? 'true' : 'false');
      return true;
    }
    if (typeof value !== 'object') return this.tagged(value, depth);
    if (this.seen.size === this.seen.add(value).size) return false;
    return isPlainData(value) ? this.container(value, depth) : this.tagged(value, depth);
  }

  private string(text: string): boolean {
    const { output, settings } = this;
    if (text.length > STRING_SLICE) return false;
    output.byte(Char.Quote);
    if (longCharsApply(text)) writeLongChars(output, text, settings.ensureAscii);
    else writeChars(output, text, settings.ensureAscii);
    output.byte(Char.Quote);
    return true;
  }

  private open(depth: number, bracket: number): boolean {
    this.output.byte(bracket);
    return depth < DEEPEST && depth < this.settings.maxDepth;
  }

  private container(value: unknown[] | Members, depth: number): boolean {
    return Array.isArray(value) ? this.elements(value, depth, false) : this.members(value, depth);
  }

  private elements(array: unknown[], depth: number, holdsPairs: boolean): boolean {
    const { output, layout } = this;
    if (!this.open(depth, Char.OpenBracket)) return false;
    for (let i = 0; i < array.length; i++) {
      const element = Array.prototype.at.call(array, i);
      if (element === undefined && !(i in array)) return false;
      layout.startMember(output, depth, i === 0);
      if (!(holdsPairs ? this.elements(element, depth + 1, false) : this.value(element, depth + 1))) return false;
    }
    layout.close(output, depth, array.length === 0, Char.CloseBracket);
    return true;
  }

  private members(object: Members, depth: number): boolean {
    if (!this.open(depth, Char.OpenBrace)) return false;
    let count = 0;
    let last = '';
    for (const key in object) {
      if (!this.key(key, depth, count++ === 0) || !this.value(object[key], depth + 1)) return false;
      last = key;
    }
    this.layout.close(this.output, depth, count === 0, Char.CloseBrace);
    return count !== 1 || !isReserved(last);
  }

  private key(key: string, depth: number, isFirst: boolean): boolean {
    const { output, layout } = this;
    layout.startMember(output, depth, isFirst);
    if (layout.keys.write(output, key)) return true;
    if (!this.string(key)) return false;
    output.snippet(layout.afterKey);
    return true;
  }

  private tagged(value: unknown, depth: number): boolean {
    const codec = builtInFor(value);
    if (!codec || !this.open(depth, Char.OpenBrace)) return false;
    this.key(codec.tag, depth, true);
    const payload = codec.encode?.(value, undefined);
    let isWritten: boolean;
    if (typeof payload !== 'object' || payload === null) isWritten = this.value(payload, depth + 1);
    else if (Array.isArray(payload)) isWritten = this.elements(payload, depth + 1, codec.tag === MAP);
    else isWritten = this.members(payload as Members, depth + 1);
    this.layout.close(this.output, depth, false, Char.CloseBrace);
    return isWritten;
  }
}
