// Most lines were written by a program, with one spacing and one way to escape. `printComputed` keeps those, so for such a
// line its result follows from the new value alone. Writing that directly skips the matching and the style inference.
import { RawNumber } from '../../core/numbers.js';
import type { EncodeSettings } from '../../encode/options.js';
import type { Computation } from '../computed.js';
import { encodePart } from '../diff/new-tree.js';
import type { Document } from '../parse/document.js';
import { NONE, type Node, ROOT } from '../parse/nodes.js';

export interface Spacing {
  readonly comma: string;
  readonly colon: string;
  /** Matches a line that has this spacing throughout, no comment, and only the escapes that `dumps` writes. */
  readonly line: RegExp;
}

const STRING = /"[^"\\]*(?:\\(?:["\\bfnrt]|u(?!00[0-7])[\da-f]{4})[^"\\]*)*"/.source;

const spacing = (space: string): Spacing => ({
  comma: `,${space}`,
  colon: `:${space}`,
  line: new RegExp(`^(?:${STRING}|[,:]${space}(?![\\]}])|[^\\s",:/])*$`),
});

/** Compact, and Python's default. */
const SPACINGS = [spacing(''), spacing(' ')];
/** The patterns take stack for each token, and the printer for each level. */
const MAX_LENGTH = 1 << 16;
const MAX_DEPTH = 64;
const MAY_NEED_ESCAPE = /[^ !#-[\]-~]/;

/** Whether the line is an object that shows both a comma and a colon, and repeats no key at any depth. */
function isRegularRecord(doc: Document): boolean {
  const { root, values, keys } = doc;
  if (!(root instanceof Map) || root.size < 2) return false;
  let repeats = 0;
  for (let node = 0; node < values.length; node++) {
    const value = values[node];
    if (keys[node] !== undefined) repeats++;
    if (value instanceof Map) repeats -= value.size;
  }
  return repeats === 0;
}

/** Each method returns undefined to decline. */
class UniformPrinter {
  private settings: EncodeSettings | undefined;
  private spelled: Set<number> | undefined;

  constructor(
    private readonly doc: Document,
    private readonly spacing: Spacing,
    private readonly escapes: boolean,
    private readonly computation: Computation,
  ) {}

  /** @param old The node that was in this place, or NONE. Its text is copied if it has this value. */
  value(part: unknown, old: Node, depth: number): string | undefined {
    const { doc } = this;
    const { convert, settings } = this.computation;
    // `convert` may spell a computed NaN or infinity otherwise than the old one.
    const mayCopy = typeof part !== 'number' || Number.isFinite(part);
    if (old !== NONE && mayCopy && doc.holds(old, part)) return doc.source(old);
    if (part instanceof Map || Array.isArray(part)) {
      if (depth >= Math.min(MAX_DEPTH, settings.maxDepth)) return undefined;
      return Array.isArray(part) ? this.array(part, old, depth + 1) : this.object(part, old, depth + 1);
    }
    const resolved = doc.resolve(part);
    const value = convert && Object.is(resolved, part) ? convert(part) : resolved;
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') return this.number(value);
    if (typeof value === 'bigint') return this.encode(value);
    if (value instanceof RawNumber) return value.text;
    return value === null || typeof value === 'boolean' ? `${value}` : undefined;
  }

  private array(array: unknown[], old: Node, depth: number): string | undefined {
    const oldNodes = this.doc.children(old);
    let text = '[';
    for (let i = 0; i < array.length; i++) {
      const element = this.value(array[i], oldNodes[i] ?? NONE, depth);
      if (element === undefined || text.length > MAX_LENGTH) return undefined;
      text += i === 0 ? element : this.spacing.comma + element;
    }
    return `${text}]`;
  }

  private object(object: Map<string, unknown>, old: Node, depth: number): string | undefined {
    const { doc, spacing } = this;
    const stop = old === NONE ? NONE : doc.next(old);
    const after = (node: Node): Node => (node < stop ? doc.next(node) : stop);
    let likely = old + 1;
    let text = '';
    for (const [key, part] of object) {
      // Looking one member ahead gets past a deleted one.
      if (doc.keys[likely] !== key && doc.keys[after(likely)] === key) likely = after(likely);
      const match = likely < stop && doc.keys[likely] === key ? likely : NONE;
      if (match !== NONE) likely = doc.next(match);
      const member = this.value(part, match, depth);
      if (member === undefined || text.length > MAX_LENGTH) return undefined;
      text += (text && spacing.comma) + this.string(key) + spacing.colon + member;
    }
    return `{${text}}`;
  }

  private string(text: string): string {
    return MAY_NEED_ESCAPE.test(text) ? this.encode(text) : `"${text}"`;
  }

  /** A float may take the spelling of an equal old one, such as 1.50. Only matching can tell. */
  private number(value: number): string | undefined {
    if (Object.is(value, -0) || !(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return undefined;
    if (Number.isInteger(value)) return `${value}`;
    this.spelled ??= new Set(this.doc.values.filter((old) => old instanceof RawNumber).map(Number));
    return this.spelled.has(value) ? undefined : this.encode(value);
  }

  private encode(value: string | number | bigint): string {
    this.settings ??= { ...this.computation.settings, ensureAscii: this.escapes };
    return encodePart(value, this.settings, []);
  }
}

/** The spacing of a line, if it is uniform. Such a line has no comment and no trailing comma. */
export const spacingOf = (text: string): Spacing | undefined =>
  text.length > MAX_LENGTH ? undefined : SPACINGS.find(({ line }) => line.test(text));

/** What `printComputed` gives for a line with this spacing, or undefined to decline. */
export function printUniform(
  doc: Document,
  spacing: Spacing,
  value: unknown,
  computation: Computation,
): string | undefined {
  const { text } = doc;
  if (Object.is(value, doc.root)) return text;
  const escapes = text.includes('\\u');
  // After an escaped backslash, a `u` may be no escape.
  if (!isRegularRecord(doc) || (escapes && /[^\0-~]|\\\\u/.test(text))) return undefined;
  return new UniformPrinter(doc, spacing, escapes, computation).value(value, ROOT, 0);
}
