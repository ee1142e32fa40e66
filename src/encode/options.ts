import { BOOLEAN, DEFAULT_MAX_DEPTH, FUNCTION, LIMIT, type Rules, SCHEMA } from '../core/options.js';
import type { StandardSchema } from '../core/standard-schema.js';
import { isWellFormed } from '../core/strings.js';
import { isVerbatimText } from './escapes.js';

/** The options of `JSONEncoder`. */
export interface EncoderOptions {
  /** Leaves out a `Map`'s keys that JSON cannot spell, where otherwise they are an error. */
  skipKeys?: boolean;
  /** `false` writes non-ASCII characters as they are, not as `\uXXXX`. Default `true`. */
  ensureAscii?: boolean;
  /** `false` skips the search for cycles, which then end at `maxDepth`. Default `true`. */
  checkCircular?: boolean;
  /** Whether `NaN` and the infinities are written by name (the default), refused, or written as `null`. */
  allowNan?: boolean | 'null';
  /** One member a line, indented by this many spaces or by this string. */
  indent?: number | string | null;
  /** With `indent`, keeps an array or object on one line if that line fits within this many columns. */
  width?: number | null;
  /** What follows an item and a key. Default `[', ', ': ']`, or `[',', ': ']` with `indent`. */
  separators?: readonly [item: string, key: string] | readonly string[] | null;
  /** Returns what to write in place of a value that JSON has no form for. */
  default?(value: unknown): unknown;
  /** Writes members in the order of their keys' code points. */
  sortKeys?: boolean;
  /** How deep arrays and objects may nest. Default 1,000. */
  maxDepth?: number;
  /** A Standard Schema that the value must fit. Its output is what is written. */
  schema?: StandardSchema;
}

/** An instance of `JSONEncoder`. It is spelled out, since importing the class would make a circle. */
export interface Encoder extends EncoderOptions {
  default(value: unknown): unknown;
  encode(value: unknown): string;
  iterencode(value: unknown): IterableIterator<string>;
}

/** The options of `dumps`. */
export interface EncodeOptions extends EncoderOptions {
  /** A subclass of `JSONEncoder` to encode with. It is given the other options, unknown ones too. */
  cls?: new (
    options: never,
  ) => Encoder;
}

/** A lone surrogate has no bytes in UTF-8, and outside a string it cannot be escaped. `isVerbatimText` is a shortcut. */
const isText = (value: unknown): boolean => typeof value === 'string' && (isVerbatimText(value) || isWellFormed(value));

export const ENCODER_RULES: Rules = {
  skipKeys: BOOLEAN,
  ensureAscii: BOOLEAN,
  checkCircular: BOOLEAN,
  allowNan: ["true, false or 'null'", (value) => typeof value === 'boolean' || value === 'null'],
  indent: ['a whole number or a string', (value) => Number.isInteger(value) || isText(value)],
  width: LIMIT,
  separators: [
    'two strings',
    (value) => Array.isArray(value) && value.length === 2 && isText(value[0]) && isText(value[1]),
  ],
  default: FUNCTION,
  sortKeys: BOOLEAN,
  maxDepth: LIMIT,
  schema: SCHEMA,
};

export const ENCODE_RULES: Rules = /* @__PURE__ */ Object.assign({ cls: FUNCTION }, ENCODER_RULES);

/** Options with their defaults filled in. Every one is present, so V8 sees one layout and reads them quickly. */
export interface EncodeSettings {
  readonly skipKeys: boolean;
  readonly ensureAscii: boolean;
  readonly checkCircular: boolean;
  readonly allowNan: boolean | 'null';
  readonly indent: string | undefined;
  /** Undefined without `indent`. */
  readonly width: number | undefined;
  readonly itemSeparator: string;
  readonly keySeparator: string;
  readonly default: ((value: unknown) => unknown) | undefined;
  readonly sortKeys: boolean;
  readonly maxDepth: number;
}

/** The lines are joined after they are written, so their structure must show in them. */
function checkLayoutForWidth({ indent, itemSeparator, keySeparator }: EncodeSettings): void {
  if (/^[ \t]*$/.test(indent ?? '') && /^[ \t]*,[ \t]*$/.test(itemSeparator) && /^[ \t]*:[ \t]*$/.test(keySeparator))
    return;
  throw new TypeError("With width, indent may hold only spaces and tabs, and separators only those around ',' and ':'");
}

export function encodeSettings(options: EncoderOptions): EncodeSettings {
  const { indent, separators } = options;
  const settings: EncodeSettings = {
    skipKeys: options.skipKeys ?? false,
    ensureAscii: options.ensureAscii ?? true,
    checkCircular: options.checkCircular ?? true,
    allowNan: options.allowNan ?? true,
    indent: typeof indent === 'number' ? ' '.repeat(Math.max(indent, 0)) : (indent ?? undefined),
    width: indent == null ? undefined : (options.width ?? undefined),
    itemSeparator: separators?.[0] ?? (indent == null ? ', ' : ','),
    keySeparator: separators?.[1] ?? ': ',
    default: options.default?.bind(options),
    sortKeys: options.sortKeys ?? false,
    maxDepth: options.maxDepth ?? DEFAULT_MAX_DEPTH,
  };
  if (settings.width !== undefined) checkLayoutForWidth(settings);
  return settings;
}
