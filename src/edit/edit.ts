import { checkOptions, type Rules } from '../core/options.js';
import { type StandardSchema, validateSync } from '../core/standard-schema.js';
import { withoutByteOrderMark } from '../core/strings.js';
import { isThenable, typeName } from '../core/values.js';
import { readInput } from '../decode/input.js';
import { DECODER_RULES, type DecoderOptions, decodeSettings } from '../decode/options.js';
import { ENCODER_RULES, type EncoderOptions, encodeSettings } from '../encode/options.js';
import { Computed, printComputed } from './computed.js';
import { Matcher } from './diff/matcher.js';
import { findMutations } from './diff/mutations.js';
import { NewContainer, NewTreeBuilder } from './diff/new-tree.js';
import { type Document, readDocument } from './parse/document.js';
import type { Tick } from './parse/heap-meter.js';
import { ROOT } from './parse/nodes.js';
import { Printer } from './print/printer.js';
import { checkChanged, checkUnchanged, watchSplices } from './returned-value.js';

/** A function that changes the document's value in place, or else the whole new value. */
export type Change<Value> = ((value: Value) => unknown) | object | string | number | bigint | boolean | null;

/** The options of `edit`. `default`, `allowNan` and `width` are for new values, and the rest for the text. */
export interface EditOptions
  extends Pick<EncoderOptions, 'default' | 'allowNan'>,
    Pick<DecoderOptions, 'parseFloat' | 'strict' | 'maxDepth' | 'maxIntDigits' | 'maxBytes'> {
  /** A Standard Schema that the new value must fit. Its output is not used, since that may lack unknown keys. */
  schema?: StandardSchema;
  /** Lays out new arrays and objects as `dumps` does with this `width`: on one line if they fit, else on several. */
  width?: number | null;
  /** @internal `false` refuses a NaN that is in the text already, which `allowNan` does not. */
  allowsOldNan?: boolean;
  /** @internal Watches the heap. */
  tick?: Tick;
}

export const EDIT_RULES: Rules = {
  default: ENCODER_RULES.default,
  allowNan: ENCODER_RULES.allowNan,
  width: ENCODER_RULES.width,
  parseFloat: DECODER_RULES.parseFloat,
  strict: DECODER_RULES.strict,
  maxDepth: DECODER_RULES.maxDepth,
  maxIntDigits: DECODER_RULES.maxIntDigits,
  maxBytes: DECODER_RULES.maxBytes,
  schema: DECODER_RULES.schema,
};

/** One change to one text, in steps between which `editFile` can wait. */
export class PendingEdit {
  /** The new value, once the change is over. */
  readonly value: unknown;
  /** What a change that is a function returned. */
  readonly result: unknown;
  private readonly doc: Document;
  private readonly isInPlace: boolean;
  private readonly computed: Computed | undefined;
  private readonly copied = new Map<unknown, unknown>();
  private readonly spliced = new Set<unknown>();

  /** Reads `oldText`, and starts the change. */
  constructor(
    private readonly oldText: string,
    change: unknown,
    private readonly options: EditOptions,
  ) {
    const computed = change instanceof Computed ? change : undefined;
    const settings = decodeSettings({ ...options, allowNan: options.allowsOldNan });
    this.doc = readDocument(oldText, { ...settings, ...computed?.dialect.reading }, options.tick);
    this.isInPlace = typeof change === 'function';
    this.computed = computed;
    this.value = computed ? computed.compute(this.doc.root, this.copied) : this.isInPlace ? this.doc.root : change;
    if (this.isInPlace && Array.isArray(this.value)) watchSplices(this.value, this.spliced);
    this.result = typeof change === 'function' ? change(this.value) : undefined;
  }

  /** The new text. `result` is that of the function, awaited. */
  text(result: unknown): string {
    const { doc, isInPlace, computed, copied, value } = this;
    const returned = this.spliced.has(result) ? undefined : result;
    const mutated = isInPlace ? findMutations(doc) : undefined;
    if (mutated ? !mutated[ROOT] : computed && Object.is(value, doc.root)) {
      checkUnchanged(doc, returned);
      return this.oldText;
    }
    const [settings, width] = [encodeSettings(this.options), this.options.width ?? undefined];
    if (computed) return printComputed(doc, value, { settings, width, copied, convert: computed.dialect.convert });
    const root = new NewTreeBuilder(doc, settings, { isShared: isInPlace, mutated }).build(value);
    if (isInPlace && root instanceof NewContainer) checkChanged(doc, root, returned);
    const matcher = new Matcher(doc, isInPlace, false);
    matcher.match(root);
    return new Printer(doc, matcher, settings, width).print(root);
  }
}

/**
 * Changes a JSON text, which may have comments and trailing commas, and leaves every other character as it is.
 * @param change A function that changes the value in place, or the whole new value.
 * @throws JSONDecodeError for the text, JSONEncodeError for a new value, or JSONValidationError if `schema` is not met.
 * @example edit(text, (pkg) => { pkg.version = '2.0.0' })
 */
export function edit<Value = Record<string, unknown>>(
  text: string,
  change: Change<Value>,
  options: EditOptions = {},
): string {
  checkOptions(options, EDIT_RULES);
  if (typeof text !== 'string') {
    throw new TypeError(`edit takes a JSON text first, not ${typeName(text)}. For a file, use editFile`);
  }
  const mark = text.slice(0, text.length - withoutByteOrderMark(text).length);
  const pending = new PendingEdit(readInput(text, decodeSettings({ maxBytes: options.maxBytes })), change, options);
  if (isThenable(pending.result)) {
    // Nobody will wait for it, and an unhandled rejection would end the process.
    pending.result.then(undefined, () => {});
    throw new TypeError('edit cannot wait for an asynchronous function: use editFile, or wait before the call');
  }
  if (options.schema) validateSync(options.schema, pending.value);
  return mark + pending.text(pending.result);
}
