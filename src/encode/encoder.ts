import { append } from '../core/byte-buffer.js';
import { checkOptions, givenOptions } from '../core/options.js';
import { validateSync } from '../core/standard-schema.js';
import { encodeChunks, encodeText } from './engine.js';
import { ENCODER_RULES, type EncoderOptions, encodeSettings } from './options.js';
import { builtInDefault } from './refusals.js';

/** Each option is a property, as in Python, and a subclass may set them. */
export interface JSONEncoder extends Omit<EncoderOptions, 'default'> {}

/** Python's `json.JSONEncoder`. Pass a subclass as `cls` to any function that encodes. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: every merged property is optional
export class JSONEncoder {
  constructor(options: EncoderOptions = {}) {
    checkOptions(options, ENCODER_RULES);
    Object.assign(this, givenOptions(options));
  }

  /**
   * Returns what to write in place of a value that JSON has no form for. This one calls the value's
   * `toJSON`, or else throws. An override handles its own types and ends with `super.default(value)`.
   */
  default(value: unknown): unknown {
    return builtInDefault(value);
  }

  /** The JSON text of a value. */
  encode(value: unknown): string {
    if (this.iterencode === JSONEncoder.prototype.iterencode) {
      return encodeText(validated(this, value), encodeSettings(this));
    }
    let text = '';
    for (const chunk of this.iterencode(value)) text = append(text, chunk);
    return text;
  }

  /** The same text in chunks, each made only when it is asked for. */
  *iterencode(value: unknown): IterableIterator<string> {
    yield* encodeChunks(validated(this, value), encodeSettings(this));
  }
}

export const validated = ({ schema }: EncoderOptions, value: unknown): unknown =>
  schema ? validateSync(schema, value) : value;
