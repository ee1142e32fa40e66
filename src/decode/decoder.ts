import { Char, codeAt } from '../core/chars.js';
import { checkOptions, givenOptions } from '../core/options.js';
import type { Bytes } from '../core/types.js';
import { applySchema, parseContent } from './engine.js';
import { schemaFor } from './exact-schema.js';
import { Content, contentOf } from './input.js';
import { containerEnd, readJsonc } from './jsonc.js';
import { DECODER_RULES, type DecoderOptions, decodeSettings } from './options.js';
import { Parser } from './parser.js';

/** Each option is a property, as in Python. A subclass may set them, or define the hooks as methods. */
export interface JSONDecoder extends DecoderOptions {}

/** Python's `json.JSONDecoder`. Pass a subclass as `cls` to any function that decodes. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: every merged property is optional
export class JSONDecoder {
  constructor(options: DecoderOptions = {}) {
    checkOptions(options, DECODER_RULES);
    Object.assign(this, givenOptions(options));
  }

  /** @internal Whether a subclass leaves decoding as it is. `loads` calls this, and so need not import the class. */
  decodesAsBuiltIn?(): boolean {
    const { decode, rawDecode } = JSONDecoder.prototype;
    return this.decode === decode && this.rawDecode === rawDecode && !this.schema;
  }

  /** The value of a whole document. */
  decode(input: string | Bytes): unknown {
    const settings = decodeSettings(this);
    const content = contentOf(input, settings);
    if (this.rawDecode === JSONDecoder.prototype.rawDecode) {
      return applySchema(schemaFor(this.schema, settings.exact), parseContent(content, settings), content);
    }
    const read = (json: string): unknown => {
      const parser = new Parser(json, settings);
      return parser.document(() => {
        const [value, end] = this.rawDecode(json, parser.pos);
        parser.pos = end;
        return value;
      });
    };
    return settings.jsonc ? readJsonc(content.text(), read) : read(content.text());
  }

  /**
   * Reads the value that starts exactly at `idx`, and ignores what follows it.
   * @returns the value, and the UTF-16 index after it.
   */
  rawDecode(text: string, idx = 0): [value: unknown, end: number] {
    if (typeof text !== 'string' || !Number.isInteger(idx) || idx < 0) {
      throw new TypeError('rawDecode takes a string, and an index that is not negative');
    }
    const start = idx === 0 && codeAt(text, 0) === Char.ByteOrderMark ? 1 : idx;
    const settings = decodeSettings(this);
    const read = (json: string, at = 0): [unknown, number] => {
      const parser = new Parser(json, settings);
      return [parser.valueAt(at), start + parser.pos - at];
    };
    // Only an array or an object can hold a comment.
    const mayHaveComments = settings.jsonc && /[[{]/.test(text.charAt(start));
    const [value, end] = mayHaveComments ? readJsonc(text, read, start, containerEnd(text, start)) : read(text, start);
    return [applySchema(schemaFor(this.schema, settings.exact), value, new Content(text), start), end];
  }
}
