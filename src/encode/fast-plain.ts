// Most values are plain data, and are wanted as one string. They need none of what the general engine keeps
// ready for hooks, pauses and errors, and without it take a tenth less time, or more where objects are many.
import { Char } from '../core/chars.js';
import { fastPaths, keepOptimised } from '../core/fast-paths.js';
import { isInteger } from '../core/numbers.js';
import { hasToJSON, isPrototypePolluted, type Members } from '../core/values.js';
import { writeShortNumber } from './fast-number.js';
import { longCharsApply, writeLongChars } from './fast-string.js';
import { type Layout, layoutFor } from './layout.js';
import { floatText } from './members.js';
import { type EncodeSettings, encodeSettings } from './options.js';
import { append, borrowOutput, CHUNK_BYTES, Output, returnOutput, snippetOf } from './output.js';
import { STRING_SLICE, writeChars } from './write-string.js';

/** Deeper values are left to the general engine, which cannot overflow the call stack. */
const DEEPEST = 100;

const TRUE = /* @__PURE__ */ snippetOf('true');
const FALSE = /* @__PURE__ */ snippetOf('false');
const NULL = /* @__PURE__ */ snippetOf('null');

/** Takes over every value but strings, finite numbers, booleans and null. Returns false to decline. */
export interface Extension {
  write(writer: PlainWriter, value: unknown, depth: number): boolean;
}

export const plainWriteApplies = (settings: EncodeSettings): boolean =>
  fastPaths.enabled && !settings.sortKeys && !isPrototypePolluted();

/** The text of a value, or undefined to decline. */
export function plainWrite(value: unknown, settings: EncodeSettings, extension?: Extension): string | undefined {
  keepOptimised(idleWriter);
  const output = borrowOutput();
  const text = new PlainWriter(output, settings, extension).document(value);
  returnOutput(output);
  return text;
}

const idleWriter = (): object => new PlainWriter(new Output(), encodeSettings({}), undefined);

/** Each method that returns a boolean returns false to decline. */
export class PlainWriter {
  readonly output: Output;
  readonly layout: Layout;
  private readonly settings: EncodeSettings;
  private readonly maxDepth: number;
  private readonly extension: Extension | undefined;
  private readonly ancestors: unknown[] = [];
  private text = '';

  constructor(output: Output, settings: EncodeSettings, extension: Extension | undefined) {
    this.output = output;
    this.layout = layoutFor(settings);
    this.settings = settings;
    this.maxDepth = Math.min(settings.maxDepth, DEEPEST);
    this.extension = extension;
  }

  document(value: unknown): string | undefined {
    return this.value(value, 0) ? append(this.text, this.output.takeText()) : undefined;
  }

  value(value: unknown, depth: number): boolean {
    const { output } = this;
    if (output.length >= CHUNK_BYTES && !this.endChunk(depth)) return false;
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') return writeShortNumber(output, value) || this.other(value, depth);
    if (value === null || typeof value === 'boolean') {
      output.snippet(value === null ? NULL : value ? TRUE : FALSE);
      return true;
    }
    if (typeof value !== 'object' || this.extension) return this.other(value, depth);
    if (hasToJSON(value)) return false;
    if (Array.isArray(value)) return this.elements(value, depth);
    return Object.getPrototypeOf(value) === Object.prototype && this.members(value as Members, depth);
  }

  /** A cycle would end at the deepest level too, but only after writing all around it again and again. */
  private endChunk(depth: number): boolean {
    this.text = append(this.text, this.output.takeText());
    return new Set(this.ancestors.slice(0, depth)).size === depth;
  }

  private other(value: unknown, depth: number): boolean {
    if (this.extension && !Number.isFinite(value)) return this.extension.write(this, value, depth);
    if (typeof value !== 'number' && typeof value !== 'bigint') return false;
    const text = typeof value === 'bigint' || isInteger(value) ? `${value}` : floatText(value, this.settings);
    if (typeof text === 'string') this.output.ascii(text);
    return typeof text === 'string';
  }

  private string(text: string): boolean {
    const { output } = this;
    if (text.length > STRING_SLICE) return false;
    output.byte(Char.Quote);
    if (longCharsApply(text)) writeLongChars(output, text, this.settings.ensureAscii);
    else writeChars(output, text, this.settings.ensureAscii);
    output.byte(Char.Quote);
    return true;
  }

  open(container: unknown, depth: number, bracket: number): boolean {
    this.ancestors[depth] = container;
    this.output.byte(bracket);
    return depth < this.maxDepth;
  }

  elements(array: unknown[], depth: number): boolean {
    const { output, layout } = this;
    if (!this.open(array, depth, Char.OpenBracket)) return false;
    for (let i = 0; i < array.length; i++) {
      // `at`, because an indexed read here makes V8 box every element of the caller's arrays of doubles.
      const element = Array.prototype.at.call(array, i);
      if (element === undefined && !(i in array)) return false;
      layout.startMember(output, depth, i === 0);
      if (!this.value(element, depth + 1)) return false;
    }
    layout.close(output, depth, array.length === 0, Char.CloseBracket);
    return true;
  }

  members(object: Members, depth: number): boolean {
    if (!this.open(object, depth, Char.OpenBrace)) return false;
    let isEmpty = true;
    for (const key in object) {
      const member = object[key];
      if (member === undefined && !this.extension) continue;
      if (!this.key(key, depth, isEmpty) || !this.value(member, depth + 1)) return false;
      isEmpty = false;
    }
    this.layout.close(this.output, depth, isEmpty, Char.CloseBrace);
    return true;
  }

  key(key: string, depth: number, isFirst: boolean): boolean {
    const { output, layout } = this;
    layout.startMember(output, depth, isFirst);
    if (layout.keys.write(output, key)) return true;
    if (!this.string(key)) return false;
    output.snippet(layout.afterKey);
    return true;
  }
}
