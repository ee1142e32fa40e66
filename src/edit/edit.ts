import { checkOptions, type Rules } from '../core/options.js';
import { type StandardSchema, validateSync } from '../core/standard-schema.js';
import { withoutByteOrderMark } from '../core/strings.js';
import { isThenable, typeName } from '../core/values.js';
import { readInput } from '../decode/input.js';
import { readJsonc } from '../decode/jsonc.js';
import { DECODER_RULES, type DecoderOptions, decodeSettings } from '../decode/options.js';
import { ENCODER_RULES, type EncoderOptions, encodeSettings } from '../encode/options.js';
import { Matcher } from './diff/matcher.js';
import { findMutations } from './diff/mutations.js';
import { NewTreeBuilder } from './diff/new-tree.js';
import { Document } from './parse/document.js';
import { ROOT } from './parse/nodes.js';
import { Printer } from './print/printer.js';
import { ScalarPrinter } from './print/scalar-printer.js';

/** A function that changes the document's value in place, or else the whole new value. */
export type Change<Value> = ((value: Value) => unknown) | object | string | number | bigint | boolean | null;

/** The options of `edit`. `default` and `allowNan` are for new values, and the rest for the text. */
export interface EditOptions
  extends Pick<EncoderOptions, 'default' | 'allowNan'>,
    Pick<DecoderOptions, 'strict' | 'maxDepth' | 'maxIntDigits' | 'maxBytes'> {
  /** A Standard Schema that the new value must fit. Its output is not used, since that may lack unknown keys. */
  schema?: StandardSchema;
}

export const EDIT_RULES: Rules = {
  default: ENCODER_RULES.default,
  allowNan: ENCODER_RULES.allowNan,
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

  /** Reads `text`, and starts the change. */
  constructor(
    text: string,
    change: unknown,
    private readonly options: EditOptions,
  ) {
    // A NaN that is in the text already is not for `allowNan` to refuse.
    const settings = decodeSettings({ ...options, allowNan: true });
    this.doc = readJsonc(text, (json) => new Document(text, json, settings));
    this.isInPlace = typeof change === 'function';
    this.value = this.isInPlace ? this.doc.values[ROOT] : change;
    this.result = typeof change === 'function' ? change(this.value) : undefined;
  }

  /** The new text. `returned` is `result`, awaited. */
  text(returned: unknown): string {
    const { doc } = this;
    const mutated = this.isInPlace ? findMutations(doc) : undefined;
    if (mutated && !mutated[ROOT]) {
      if (typeof returned !== 'object' || returned === null || doc.values.includes(returned)) return doc.text;
      throw new TypeError(
        'The function changed nothing and returned a new object, which is never used. Change the value in place, ' +
          'as in (v) => { v.n = 1 }, or pass the whole new value in place of the function',
      );
    }
    const settings = encodeSettings(this.options);
    const root = new NewTreeBuilder(doc, mutated, settings).build(this.value);
    const matcher = new Matcher(doc);
    matcher.match(root);
    return new Printer(doc, new ScalarPrinter(doc, matcher, settings)).print(root);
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
