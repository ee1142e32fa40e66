import { numbersEqual } from '../../core/decimal/compare.js';
import { Float, float, RawNumber, writesAsInteger } from '../../core/numbers.js';
import type { Path } from '../../core/paths.js';
import type { EncodeSettings } from '../../encode/options.js';
import type { Matcher } from '../diff/matcher.js';
import { encodePart, type Scalar } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { NONE, type Node } from '../parse/nodes.js';

/** Whether a piece of JSON escapes what is not ASCII, or undefined if it gives no sign. */
function escapesIn(json: string): boolean | undefined {
  if (/[^\0-\x7f]/.test(json)) return false;
  // Each escape is matched, so that the `u` after an escaped backslash is not taken for one.
  for (const [, unit] of json.matchAll(/\\(?:u(....)|.)/g)) if (Number.parseInt(unit, 16) >= 0x80) return true;
  return undefined;
}

/** Prints strings, numbers and keywords. One that is in the old text keeps its spelling. */
export class ScalarPrinter {
  private readonly raw: EncodeSettings;
  private readonly escaped: EncodeSettings;
  private fileEscapes: boolean | undefined;
  private displaced: Map<unknown, Node> | undefined;

  constructor(
    private readonly doc: Document,
    private readonly matcher: Matcher,
    settings: EncodeSettings,
  ) {
    this.raw = { ...settings, ensureAscii: false };
    this.escaped = { ...settings, ensureAscii: true };
  }

  /** Whether the text of `node` denotes `value`. A `Float` must be a float there, and a `bigint` an integer. */
  denotes(node: Node, value: Scalar): boolean {
    const old = this.doc.values[node];
    if (Object.is(old, value)) return true;
    if (Object.is(value, -0) && old === 0) return this.doc.source(node) === '-0';
    if (old instanceof RawNumber) {
      const number = value instanceof Float ? value.value : value;
      if (typeof number !== 'number' || !Object.is(old.valueOf(), number) || !numbersEqual(old, number)) return false;
      return !this.matcher.isComputed || value !== number || !writesAsInteger(number);
    }
    if (value instanceof Float) return Object.is(old, value.value) && this.doc.isFloat(node);
    if (typeof value === 'bigint')
      return Number.isInteger(old) && !this.doc.isFloat(node) && BigInt(old as number) === value;
    return typeof old === 'bigint' && Number.isInteger(value) && old === BigInt(value as number);
  }

  /** The text for a value that replaces that of `match`, or is new. */
  value(value: Scalar, match: Node, path: Path): string {
    const { doc } = this;
    const isReplacing = match !== NONE;
    const displaced =
      value instanceof RawNumber || (isReplacing && Number.isSafeInteger(value)) ? NONE : this.findDisplaced(value);
    if (displaced !== NONE) return doc.source(displaced);
    if (typeof value === 'string') return this.string(value, match);
    if (value instanceof RawNumber) return value.text;
    const staysFloat = typeof value === 'number' && isReplacing && !this.matcher.isComputed && doc.isFloat(match);
    return encodePart(staysFloat ? float(value) : value, this.raw, path);
  }

  /**
   * The text for a key or a string.
   * It escapes non-ASCII as the string that it replaces did, or else as the file does.
   */
  string(text: string, replaced = NONE): string {
    const { doc } = this;
    let escapes = false;
    if (/[^\0-~]/.test(text)) {
      this.fileEscapes ??= escapesIn(doc.json) ?? false;
      escapes =
        (typeof doc.values[replaced] === 'string' ? escapesIn(doc.source(replaced)) : undefined) ?? this.fileEscapes;
    }
    return encodePart(text, escapes ? this.escaped : this.raw, []);
  }

  /**
   * An old scalar with this value that was overwritten or removed, so that a renamed or swapped key keeps its spelling.
   * An overwritten whole number does not count, since those are too often equal by chance.
   */
  private findDisplaced(value: Scalar): Node {
    const { doc, matcher } = this;
    if (!this.displaced) {
      this.displaced = new Map();
      for (const node of matcher.overwritten)
        if (!Number.isSafeInteger(doc.values[node])) this.displaced.set(doc.values[node], node);
      for (const node of matcher.removed) if (doc.keys[node] !== undefined) this.displaced.set(doc.values[node], node);
    }
    const displaced = this.displaced.get(value);
    return displaced !== undefined && this.denotes(displaced, value) ? displaced : NONE;
  }
}
