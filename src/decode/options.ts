import { Float } from '../core/numbers.js';
import {
  BOOLEAN,
  DEFAULT_MAX_BYTES,
  DEFAULT_MAX_DEPTH,
  DEFAULT_MAX_INT_DIGITS,
  FUNCTION,
  LIMIT,
  type Rules,
  SCHEMA,
  STRING,
} from '../core/options.js';
import type { StandardSchema } from '../core/standard-schema.js';
import type { Bytes, ExactJSONValue, JSONValue } from '../core/types.js';

/** The options of `JSONDecoder`. */
export interface DecoderOptions<Exact extends boolean = boolean> {
  /** Replaces each object, innermost first. With `exact` it is given a `Map`. */
  objectHook?(object: Exact extends true ? Map<string, unknown> : Record<string, unknown>): unknown;
  /** Replaces each object, given its members in order, repeats included. Wins over `objectHook`. */
  objectPairsHook?(pairs: [key: string, value: unknown][]): unknown;
  /** Replaces each array, innermost first. */
  arrayHook?(array: unknown[]): unknown;
  /** Replaces each number with a fraction or an exponent, given its text. */
  parseFloat?(text: string): unknown;
  /** Replaces each integer, given its text. */
  parseInt?(text: string): unknown;
  /** Replaces `NaN`, `Infinity` and `-Infinity`, given the name. */
  parseConstant?(name: string): unknown;
  /** `false` allows raw control characters in strings. Default `true`. */
  strict?: boolean;
  /** Allows comments and trailing commas, as in tsconfig.json. Default `false`. */
  jsonc?: boolean;
  /** Objects become `Map`s and whole floats `Float`s, so that `dumps` writes what Python would. */
  exact?: Exact;
  /** `false` refuses `NaN` and the infinities, leaving RFC 8259 only. Default `true`. */
  allowNan?: boolean;
  /** Whether the last value of a repeated key counts (the default), or a repeat is an error. */
  duplicateKeys?: 'last' | 'error';
  /** The encoding of bytes, such as `'cp1252'`. UTF-8, -16 and -32 are detected without it. */
  encoding?: string;
  /** How deep arrays and objects may nest. Default 1,000. */
  maxDepth?: number;
  /** How many digits an integer may have; 0 is no limit, as in Python. Default 4,300. */
  maxIntDigits?: number;
  /** How large the text of one value that is built in memory may be. Default 1 GiB. */
  maxBytes?: number;
  /** A Standard Schema that the value must fit. Its output is the result. */
  schema?: StandardSchema;
}

/** An instance of `JSONDecoder`. It is declared here, since importing the class would be circular. */
export interface Decoder extends DecoderOptions {
  /** @internal */
  decodesAsBuiltIn?(): boolean;
  decode(input: string | Bytes): unknown;
  rawDecode(text: string, idx?: number): [value: unknown, end: number];
}

/** The options of `loads`. */
export interface DecodeOptions<Exact extends boolean = boolean> extends DecoderOptions<Exact> {
  /** A subclass of `JSONDecoder` to decode with. It is given the other options, unknown ones too. */
  cls?: new (
    options: never,
  ) => Decoder;
}

type Hook<Result> = (input: never) => Result;
type HookName = 'objectHook' | 'objectPairsHook' | 'arrayHook' | 'parseFloat' | 'parseInt' | 'parseConstant';
type ResultOr<Options, Name extends HookName, Otherwise> =
  Options extends Record<Name, Hook<infer Result>> ? Result : Otherwise;
/** Those of the names that may or may not be given. */
type Uncertain<Options, Name> = Name extends keyof Options ? (undefined extends Options[Name] ? Name : never) : never;

type Hooked<Options> =
  | null
  | boolean
  | string
  | ResultOr<Options, 'parseInt', number | bigint>
  | ResultOr<Options, 'parseFloat', Options extends { exact: true } ? number | Float : number>
  | ResultOr<Options, 'parseConstant', number>
  | (Options extends Record<'arrayHook', Hook<infer Result>> ? Result : Hooked<Options>[])
  | (Options extends Record<'objectPairsHook', Hook<infer Result>>
      ? Result
      : Options extends Record<'objectHook', Hook<infer Result>>
        ? Result
        : Options extends { exact: true }
          ? Map<string, Hooked<Options>>
          : { [key: string]: Hooked<Options> });

/** The type of what is decoded under `Options`: it follows `schema`, `exact` and the hooks. */
export type Decoded<Options> = Options extends { schema: StandardSchema<infer Output> }
  ? Output
  : [Extract<keyof Options, 'cls' | 'schema'> | Uncertain<Options, HookName>] extends [never]
    ? [Extract<keyof Options, HookName>] extends [never]
      ? Unhooked<'exact' extends keyof Options ? Options['exact'] : false>
      : Hooked<Options>
    : unknown;

type Unhooked<Exact> = Exact extends true ? ExactJSONValue : JSONValue;

/** A reader's options where the caller names the result. TypeScript then infers nothing, so `exact` may be either way. */
export type ForResult<Options> = Omit<Options, 'objectHook'> & {
  /** Replaces each object, innermost first. With `exact` it is given a `Map`. */
  objectHook?(object: Record<string, unknown> & Map<string, unknown>): unknown;
};

export const DECODER_RULES: Rules = {
  objectHook: FUNCTION,
  objectPairsHook: FUNCTION,
  arrayHook: FUNCTION,
  parseFloat: FUNCTION,
  parseInt: FUNCTION,
  parseConstant: FUNCTION,
  strict: BOOLEAN,
  jsonc: BOOLEAN,
  exact: BOOLEAN,
  allowNan: BOOLEAN,
  duplicateKeys: ["'last' or 'error'", (value) => value === 'last' || value === 'error'],
  encoding: STRING,
  maxDepth: LIMIT,
  maxIntDigits: LIMIT,
  maxBytes: LIMIT,
  schema: SCHEMA,
};

export const DECODE_RULES: Rules = /* @__PURE__ */ Object.assign({ cls: FUNCTION }, DECODER_RULES);

/** Options with their defaults filled in. Every one is present, so V8 sees one layout and reads them quickly. */
export interface DecodeSettings extends Pick<DecoderOptions, HookName | 'encoding'> {
  readonly hasHooks: boolean;
  readonly strict: boolean;
  readonly jsonc: boolean;
  readonly exact: boolean;
  readonly allowNan: boolean;
  readonly uniqueKeys: boolean;
  readonly maxDepth: number;
  readonly maxIntDigits: number;
  readonly maxBytes: number;
  /** Whether `-0` keeps its sign, as in `JSON.parse`. To Python it is the integer 0. */
  readonly signedZero?: boolean;
  /** For the tape's reader, which in a browser is a file of its own that imports nothing. */
  readonly Float: typeof Float;
}

/** Hooks are bound, so that a subclass of `JSONDecoder` can define them as methods. */
export function decodeSettings(options: DecoderOptions): DecodeSettings {
  const { objectHook, objectPairsHook, arrayHook, parseFloat: floatHook, parseInt: intHook, parseConstant } = options;
  return {
    objectHook: objectHook?.bind(options),
    objectPairsHook: objectPairsHook?.bind(options),
    arrayHook: arrayHook?.bind(options),
    parseFloat: floatHook?.bind(options),
    parseInt: intHook?.bind(options),
    parseConstant: parseConstant?.bind(options),
    hasHooks: Boolean(objectHook || objectPairsHook || arrayHook || floatHook || intHook || parseConstant),
    encoding: options.encoding,
    strict: options.strict ?? true,
    jsonc: options.jsonc ?? false,
    exact: options.exact ?? false,
    allowNan: options.allowNan ?? true,
    uniqueKeys: options.duplicateKeys === 'error',
    maxDepth: options.maxDepth ?? DEFAULT_MAX_DEPTH,
    maxIntDigits: (options.maxIntDigits ?? DEFAULT_MAX_INT_DIGITS) || Infinity,
    maxBytes: options.maxBytes ?? DEFAULT_MAX_BYTES,
    Float,
  };
}
