import { Float, float, RawNumber } from '../../core/numbers.js';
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

/** Spells strings, numbers and keywords: as the text does where it has them, else by the writer. */
export class Speller {
  private readonly doc: Document;
  private readonly matcher: Matcher;
  private readonly raw: EncodeSettings;
  private readonly escaped: EncodeSettings;
  private fileEscapes: boolean | undefined;
  private displaced: Map<unknown, Node> | undefined;

  constructor(doc: Document, matcher: Matcher, settings: EncodeSettings) {
    this.doc = doc;
    this.matcher = matcher;
    this.raw = { ...settings, ensureAscii: false };
    this.escaped = { ...settings, ensureAscii: true };
  }

  /** Whether the text of `node` will do for `value`. A `Float` must be a float there, and a `bigint` an integer. */
  says(node: Node, value: Scalar): boolean {
    const old = this.doc.values[node];
    if (Object.is(old, value)) return true;
    if (value instanceof Float) return Object.is(old, value.value) && this.doc.isFloat(node);
    if (typeof value === 'bigint')
      return Number.isInteger(old) && !this.doc.isFloat(node) && BigInt(old as number) === value;
    return typeof old === 'bigint' && Number.isInteger(value) && old === BigInt(value as number);
  }

  /** The text for a value that replaces that of `home`, or is new. */
  value(value: Scalar, home: Node, path: Path): string {
    const { doc } = this;
    const isReplacing = home !== NONE;
    const twin = value instanceof RawNumber || (isReplacing && Number.isSafeInteger(value)) ? NONE : this.twinOf(value);
    if (twin !== NONE) return doc.source(twin);
    if (typeof value === 'string') return this.string(value, home);
    return encodePart(
      typeof value === 'number' && isReplacing && doc.isFloat(home) ? float(value) : value,
      this.raw,
      path,
    );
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
  private twinOf(value: Scalar): Node {
    const { doc, matcher } = this;
    if (!this.displaced) {
      this.displaced = new Map();
      for (const node of matcher.overwritten)
        if (!Number.isSafeInteger(doc.values[node])) this.displaced.set(doc.values[node], node);
      for (const node of matcher.removed) if (doc.keys[node] !== undefined) this.displaced.set(doc.values[node], node);
    }
    const twin = this.displaced.get(value);
    return twin !== undefined && this.says(twin, value) ? twin : NONE;
  }
}
