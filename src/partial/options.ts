import type { Float, RawNumber } from '../core/numbers.js';
import { BOOLEAN, FUNCTION, type Rules } from '../core/options.js';
import { DECODE_RULES, DECODER_RULES, type DecodeOptions, type DecoderOptions } from '../decode/options.js';
import { TRANSFER_RULES, type TransferOptions } from '../io/types.js';

/** These need a whole value. */
type WholeValueOption = 'objectHook' | 'objectPairsHook' | 'arrayHook' | 'schema';

/** The options of `loadsPartial`: those of `loads`, without `cls`, `schema` and the hooks for objects and arrays. */
export interface PartialOptions<Exact extends boolean = boolean> extends Omit<DecoderOptions<Exact>, WholeValueOption> {
  /** Skips reasoning, prose and a code fence, follows the first object or array that could be an answer, and ignores the rest. */
  extract?: boolean;
}

/** The options of `loadPartial`. */
export interface LoadPartialOptions<Exact extends boolean = boolean> extends PartialOptions<Exact>, TransferOptions {}

/** The options of `extract`. */
export interface ExtractOptions<Exact extends boolean = boolean> extends DecodeOptions<Exact> {
  /** Turns an answer with a mistake into JSON, as `jsonrepair` does. It is never given valid JSON, or a cut-off answer. */
  repair?: (text: string) => string;
}

/** What may be known of a `Value` so far: any member may be absent, and any string may be only its start. */
export type DeepPartial<Value> = Value extends string
  ? string
  : Value extends Float | RawNumber
    ? Value
    : Value extends ReadonlyMap<infer Key, infer Member>
      ? Map<Key, DeepPartial<Member>>
      : Value extends readonly (infer Element)[]
        ? DeepPartial<Element>[]
        : Value extends object
          ? { [Key in keyof Value]?: DeepPartial<Value[Key]> }
          : Value;

function partialRules(more?: Rules): Rules {
  const { objectHook, objectPairsHook, arrayHook, schema, ...rules } = DECODER_RULES;
  return { ...rules, extract: BOOLEAN, ...more };
}

export const PARTIAL_RULES = /* @__PURE__ */ partialRules();
export const LOAD_PARTIAL_RULES = /* @__PURE__ */ partialRules(TRANSFER_RULES);
export const EXTRACT_RULES: Rules = /* @__PURE__ */ Object.assign({ repair: FUNCTION }, DECODE_RULES);
