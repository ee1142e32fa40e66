import { checkOptions, givenOptions } from '../core/options.js';
import type { StandardSchema } from '../core/standard-schema.js';
import type { Bytes, Given, NoOptions } from '../core/types.js';
import { applySchema, parseContent } from './engine.js';
import { schemaFor } from './exact-schema.js';
import { type Content, contentOf } from './input.js';
import {
  DECODE_RULES,
  type Decoded,
  type DecodeOptions,
  type DecodeSettings,
  decodeSettings,
  type ForResult,
} from './options.js';

/** How one call turns text into values, with `cls` taken into account. */
export interface Decoding {
  readonly settings: DecodeSettings;
  /** A subclass's own `decode`. It replaces all our reading, and must be given each value's whole text. */
  readonly override?: (text: string) => unknown;
  /** For a `Coder`: turns what was parsed into the value. `text` gives '' where it is too long for a string. */
  readonly revive?: (tree: unknown, text: () => string) => unknown;
  /** Applied by the caller, who knows whether it can wait, and where the text is in the input. */
  readonly schema?: StandardSchema;
}

export function decodingFor(options: DecodeOptions): Decoding {
  const decoder = options.cls && new options.cls(givenOptions(options, 'cls', 'schema') as never);
  const settings = decodeSettings(decoder || options);
  const schema = schemaFor(options.schema, settings.exact);
  const override = decoder && !decoder.decodesAsBuiltIn?.() ? (text: string) => decoder.decode(text) : undefined;
  return { settings, override, schema };
}

const DEFAULT_DECODING = /* @__PURE__ */ decodingFor({});

/** The value of `content`, before any schema. */
export function decodeContent(content: Content, { override, revive, settings }: Decoding): unknown {
  const value = override ? override(content.text()) : parseContent(content, settings);
  return revive ? revive(value, () => content.text()) : value;
}

export function decodeInput(input: unknown, decoding: Decoding): unknown {
  const content = contentOf(input, decoding.settings);
  return applySchema(decoding.schema, decodeContent(content, decoding), content);
}

/**
 * Reads a JSON document, as Python's `json.loads` does. Integers keep every digit.
 * @param input A string, or bytes in UTF-8, UTF-16, UTF-32 or the given `encoding`.
 * @throws JSONDecodeError with CPython's message, or JSONValidationError if `schema` is not met.
 * @example loads('{"id": 9007199254740993}') // { id: 9007199254740993n }
 */
export function loads<Exact extends boolean = false, Options = NoOptions>(
  input: string | Bytes,
  options?: Given<Options, DecodeOptions<Exact>>,
): Decoded<Options>;
/** `loads`, with the type that you expect. Nothing checks it, unless you give a `schema`. */
export function loads<Result, Options = NoOptions>(
  input: string | Bytes,
  options?: Given<Options, ForResult<DecodeOptions>>,
): Result;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function loads<Exact extends boolean = false, Options = NoOptions>(
  input: string | Bytes,
  options?: Given<Options, DecodeOptions<Exact>>,
): Decoded<Options>;
export function loads(input: string | Bytes, options?: DecodeOptions): unknown {
  if (options === undefined) return decodeInput(input, DEFAULT_DECODING);
  checkOptions(options, DECODE_RULES);
  return decodeInput(input, decodingFor(options));
}
