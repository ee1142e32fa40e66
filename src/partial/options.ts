import type { Float, RawNumber } from '../core/numbers.js';
import type { Rules } from '../core/options.js';
import { DECODER_RULES, type DecoderOptions } from '../decode/options.js';
import { TRANSFER_RULES, type TransferOptions } from '../io/types.js';

/** These need a whole value. */
type WholeValueOption = 'objectHook' | 'objectPairsHook' | 'arrayHook' | 'schema';

/** The options of `loadsPartial`: those of `loads`, without `cls`, `schema` and the hooks for objects and arrays. */
export interface PartialOptions<Exact extends boolean = boolean>
  extends Omit<DecoderOptions<Exact>, WholeValueOption> {}

/** The options of `loadPartial`. */
export interface LoadPartialOptions<Exact extends boolean = boolean> extends PartialOptions<Exact>, TransferOptions {}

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
  return { ...rules, ...more };
}

export const PARTIAL_RULES = /* @__PURE__ */ partialRules();
export const LOAD_PARTIAL_RULES = /* @__PURE__ */ partialRules(TRANSFER_RULES);
