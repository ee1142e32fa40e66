// The command's kind of change: a new value is computed from the old one, which is left alone. The arrays and objects
// that the two share are recognised wherever they move. A number is written as it is given, so 2 over 1.5 is no float.
import type { DecodeSettings } from '../decode/options.js';
import type { EncodeSettings } from '../encode/options.js';
import { Matcher } from './diff/matcher.js';
import { NewTreeBuilder } from './diff/new-tree.js';
import type { Document } from './parse/document.js';
import { Printer } from './print/printer.js';

/** The kind of values that a computation works on. */
export interface Dialect {
  /** How the old value is read. Objects and arrays must stay `Map`s, plain objects and arrays. */
  readonly reading: Partial<DecodeSettings>;
  /** Turns a new scalar into one that `dumps` takes. */
  readonly convert?: (value: unknown) => unknown;
}

export class Computed {
  constructor(
    /** It may put in `copied` the old array or object for each changed copy, which is otherwise found by its contents. */
    readonly compute: (value: unknown, copied: Map<unknown, unknown>) => unknown,
    readonly dialect: Dialect,
  ) {}
}

export interface Computation extends Pick<Dialect, 'convert'> {
  readonly settings: EncodeSettings;
  readonly width?: number;
  readonly copied?: ReadonlyMap<unknown, unknown>;
}

/** The text of `doc` with `value` in place of its own. */
export function printComputed(doc: Document, value: unknown, { settings, width, ...rest }: Computation): string {
  if (Object.is(value, doc.root)) return doc.text;
  const root = new NewTreeBuilder(doc, settings, { isShared: true, ...rest }).build(value);
  const matcher = new Matcher(doc, false, true);
  matcher.match(root);
  return new Printer(doc, matcher, settings, width).print(root);
}
