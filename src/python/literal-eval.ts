import type { Float, RawNumber } from '../core/numbers.js';
import { BOOLEAN, checkOptions, LIMIT, type Rule, type Rules, STRING } from '../core/options.js';
import { forgetLastMatch } from '../core/strings.js';
import type { Bytes } from '../core/types.js';
import { isPlainObject } from '../core/values.js';
import { readInput } from '../decode/input.js';
import { type DecoderOptions, decodeSettings } from '../decode/options.js';
import type { CallHandler, Calls } from './calls/table.js';
import { LiteralParser } from './parser.js';

/** What `literalEval` returns. `Float` appears only with `exact`, and plain objects only without it. */
export type PythonValue<FromCalls = never> =
  | FromCalls
  | null
  | boolean
  | number
  | bigint
  | Float
  | string
  | Uint8Array
  | PythonValue<FromCalls>[]
  | Set<PythonValue<FromCalls>>
  | Map<PythonValue<FromCalls>, PythonValue<FromCalls>>
  | { [key: string]: PythonValue<FromCalls> };

/** The options of `literalEval`. Except for `calls`, they are the same as for `loads`. */
export interface LiteralEvalOptions
  extends Pick<DecoderOptions, 'exact' | 'encoding' | 'maxDepth' | 'maxIntDigits' | 'maxBytes'> {
  /**
   * `true` also reads the reprs of dates and times, `Decimal`, `UUID`, some collections and NumPy's values. An object
   * adds names of your own, each with a function that gets the arguments. Nothing is evaluated. Default false.
   */
  calls?: Calls;
}

const CALLS: Rule = [
  'true, false or an object of functions',
  (value) =>
    typeof value === 'boolean' ||
    (isPlainObject(value as object) &&
      Object.values(value as object).every((handler) => typeof handler === 'function')),
];

const RULES: Rules = {
  exact: BOOLEAN,
  encoding: STRING,
  maxDepth: LIMIT,
  maxIntDigits: LIMIT,
  maxBytes: LIMIT,
  calls: CALLS,
};

/** `literalEval` with the built-in calls, of which `Decimal` gives a `RawNumber`. */
export function literalEval(
  input: string | Bytes,
  options: LiteralEvalOptions & { calls: true },
): PythonValue<RawNumber>;
/** `literalEval` with calls of your own, which may return anything. */
export function literalEval(
  input: string | Bytes,
  options: LiteralEvalOptions & { calls: Readonly<Record<string, CallHandler>> },
): unknown;
/**
 * Reads a Python literal, as `ast.literal_eval` does, and also `nan`, `inf` and the keywords of JSON. Nothing is run.
 * @throws JSONDecodeError for anything that is not a literal, or has no JavaScript value.
 * @example literalEval("{'ok': True, 'ids': (1, 2)}") // { ok: true, ids: [1, 2] }
 */
export function literalEval(input: string | Bytes, options?: LiteralEvalOptions): PythonValue;
/** `literalEval`, with the type that you expect. Nothing checks it. */
export function literalEval<Result>(input: string | Bytes, options?: LiteralEvalOptions): Result;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function literalEval(input: string | Bytes, options?: LiteralEvalOptions): PythonValue;
export function literalEval(input: string | Bytes, options: LiteralEvalOptions = {}): unknown {
  checkOptions(options, RULES);
  const settings = decodeSettings(options);
  const value = new LiteralParser(readInput(input, settings), settings, options.calls ?? false).document();
  forgetLastMatch();
  return value;
}
