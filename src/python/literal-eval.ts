import type { Float } from '../core/numbers.js';
import { BOOLEAN, checkOptions, LIMIT, type Rules, STRING } from '../core/options.js';
import { forgetLastMatch } from '../core/strings.js';
import type { Bytes } from '../core/types.js';
import { readInput } from '../decode/input.js';
import { type DecoderOptions, decodeSettings } from '../decode/options.js';
import { LiteralParser } from './parser.js';

/** What `literalEval` returns. `Float` appears only with `exact`, and plain objects only without it. */
export type PythonValue =
  | null
  | boolean
  | number
  | bigint
  | Float
  | string
  | Uint8Array
  | PythonValue[]
  | Set<PythonValue>
  | Map<PythonValue, PythonValue>
  | { [key: string]: PythonValue };

/** The options of `literalEval`. They mean what they mean for `loads`. */
export interface LiteralEvalOptions
  extends Pick<DecoderOptions, 'exact' | 'encoding' | 'maxDepth' | 'maxIntDigits' | 'maxBytes'> {}

const RULES: Rules = { exact: BOOLEAN, encoding: STRING, maxDepth: LIMIT, maxIntDigits: LIMIT, maxBytes: LIMIT };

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
  const value = new LiteralParser(readInput(input, settings), settings).document();
  forgetLastMatch();
  return value;
}
