// `extract` and `extractAll`, which read the JSON in a model's reply.
import { JSONDecodeError, JSONValidationError, relocate } from '../core/errors.js';
import { checkOptions, givenOptions } from '../core/options.js';
import { placeAfter, START } from '../core/place.js';
import { validateSync } from '../core/standard-schema.js';
import type { Bytes, Given, NoOptions } from '../core/types.js';
import { typeName } from '../core/values.js';
import { applySchema } from '../decode/engine.js';
import { Content, contentOf } from '../decode/input.js';
import { type Decoding, decodeContent, decodingFor } from '../decode/loads.js';
import { DECODE_RULES, type Decoded, type DecodeOptions, type ForResult } from '../decode/options.js';
import { type Candidate, CandidateFinder } from './candidates.js';
import { type Choice, Chooser } from './choose.js';
import { CUT_HINT, hintForMistake, noJson, unterminated } from './hints.js';
import { EXTRACT_RULES, type ExtractOptions } from './options.js';

/** A value, and the indexes of its text in the reply. */
interface Extracted<Value> {
  value: Value;
  start: number;
  end: number;
}

const isMistake = (error: unknown, json: string): error is JSONDecodeError =>
  error instanceof JSONDecodeError && error.doc === json && (error.code === 'syntax' || error.code === 'extra-data');

class Reply {
  readonly text: string;
  readonly finder: CandidateFinder;
  private readonly decoding: Decoding;
  /** The schema's output for each candidate that has been tried, or undefined if it does not fit. */
  private readonly outputs = new Map<Candidate, { value: unknown } | undefined>();
  private readonly values = new Map<Candidate, unknown>();

  constructor(reply: string | Bytes, options: DecodeOptions) {
    this.decoding = decodingFor(options);
    this.text = contentOf(reply, this.decoding.settings).text();
    // A newline after a string that is cut would pass for a mistake in it.
    this.finder = new CandidateFinder(this.text.trimEnd(), this.decoding.settings);
  }

  /** The result for a complete candidate, if it fits the schema. */
  output(candidate: Candidate): { value: unknown } | undefined {
    const { schema } = this.decoding;
    if (this.outputs.has(candidate)) return this.outputs.get(candidate);
    const value = this.decode(candidate);
    try {
      this.outputs.set(candidate, { value: schema ? validateSync(schema, value) : value });
    } catch (error) {
      if (!(error instanceof JSONValidationError)) throw error;
      this.outputs.set(candidate, undefined);
      this.values.set(candidate, value);
    }
    return this.outputs.get(candidate);
  }

  read({ answer, isUncertain }: Choice, repair: ExtractOptions['repair']): unknown {
    const { text } = this;
    const { start, state } = answer;
    if (state === 'broken') return this.readBroken(answer, isUncertain === true, repair);
    if (state === 'cut' && /^(-?\d[\d.eE+-]*)?$/.test(this.source(answer)))
      throw unterminated('code fence', text, start);
    const output = this.output(answer);
    return output ? output.value : applySchema(this.decoding.schema, this.values.get(answer), new Content(text), start);
  }

  private source({ start, end }: Candidate): string {
    return this.text.slice(start, end).trimEnd();
  }

  private decode(candidate: Candidate): unknown {
    const json = this.source(candidate);
    try {
      return decodeContent(new Content(json), this.decoding);
    } catch (error) {
      if (!(error instanceof JSONDecodeError && error.doc === json)) throw error;
      const hint = error.code === 'truncated' ? CUT_HINT : error.hint;
      throw relocate(error, { doc: this.text, pos: candidate.start + error.pos, hint });
    }
  }

  private readBroken(answer: Candidate, isUncertain: boolean, repair: ExtractOptions['repair']): unknown {
    const { text, decoding } = this;
    const { start, unclosedAt } = answer;
    let mistake: JSONDecodeError;
    try {
      // Without the prose that stands in place of its closing bracket, the answer would read as cut off.
      const value = this.decode(unclosedAt ? { ...answer, end: text.length } : answer);
      // A subclass of `JSONDecoder` may accept more than JSON.
      return applySchema(decoding.schema, value, new Content(text), start);
    } catch (error) {
      if (!isMistake(error, text)) throw error;
      mistake = error;
    }
    const { pos } = mistake;
    if (unclosedAt === 'end')
      throw repair
        ? unterminated('answer starting', text, start)
        : relocate(mistake, { doc: text, pos, hint: CUT_HINT });
    const isRepairable = !isUncertain && unclosedAt !== 'mistake';
    const hint = hintForMistake(mistake, !repair && isRepairable);
    if (!repair || !isRepairable) throw relocate(mistake, { doc: text, pos, hint });

    const unrepaired = (cause: unknown): JSONDecodeError =>
      new JSONDecodeError(mistake.msg, text, pos, { code: mistake.code, path: mistake.path, hint, cause });
    let repaired: unknown;
    try {
      repaired = repair(this.source(answer));
    } catch (cause) {
      throw unrepaired(cause);
    }
    if (typeof repaired !== 'string')
      throw new TypeError(`Option repair must return a string, not ${typeName(repaired)}`);
    let value: unknown;
    try {
      value = decodeContent(contentOf(repaired, decoding.settings), decoding);
    } catch (cause) {
      const isInvalid = isMistake(cause, repaired) || (cause instanceof JSONDecodeError && cause.code === 'truncated');
      throw isInvalid ? unrepaired(cause) : cause;
    }
    if (!decoding.schema) return value;
    // Places in the repaired text would mislead, so each issue gets that of the answer.
    const { lineno, colno } = placeAfter(START, text, 0, start);
    return validateSync(decoding.schema, value, (issues) => issues.map((issue) => ({ ...issue, lineno, colno })));
  }
}

/**
 * Reads the JSON in a language model's reply. Reasoning blocks are skipped. A fenced block wins, or else the longest
 * complete object or array; with `schema`, of those that fit. Nothing is repaired, unless you give `repair`.
 * @throws JSONDecodeError if there is no JSON, or the answer has a mistake or is cut off (code `truncated`).
 * @example extract('See [2]. {"ok": true} :}') // { ok: true }
 */
export function extract<Exact extends boolean = false, Options = NoOptions>(
  reply: string | Bytes,
  options?: Given<Options, ExtractOptions<Exact>>,
): Decoded<Options>;
/** `extract`, with the type that you expect. Nothing checks it, unless you give a `schema`. */
export function extract<Result, Options = NoOptions>(
  reply: string | Bytes,
  options?: Given<Options, ForResult<ExtractOptions>>,
): Result;
export function extract(input: string | Bytes, options: ExtractOptions = {}): unknown {
  checkOptions(options, EXTRACT_RULES);
  const reply = new Reply(input, givenOptions(options, 'repair'));
  const { text, finder } = reply;
  // Without a schema every candidate fits, and no hook need see any but the answer.
  const fits = (candidate: Candidate): boolean => !options.schema || reply.output(candidate) !== undefined;
  const choice = new Chooser(text, finder.candidates).choose(fits);
  if (choice) return reply.read(choice, options.repair);
  throw finder.openReasoning === undefined
    ? noJson(text)
    : unterminated('reasoning block starting', text, finder.openReasoning);
}

/**
 * Each complete piece of JSON in a model's reply, in order; with `schema`, each that fits. Reasoning blocks are skipped,
 * and so is JSON that is broken or cut off. `start` and `end` are indexes in the reply's text.
 * @example extractAll('Not [1] but [2]').at(-1) // { value: [2], start: 12, end: 15 }
 */
export function extractAll<Exact extends boolean = false, Options = NoOptions>(
  reply: string | Bytes,
  options?: Given<Options, DecodeOptions<Exact>>,
): Extracted<Decoded<Options>>[];
/** `extractAll`, with the type that you expect of each value. Nothing checks it, unless you give a `schema`. */
export function extractAll<Result, Options = NoOptions>(
  reply: string | Bytes,
  options?: Given<Options, ForResult<DecodeOptions>>,
): Extracted<Result>[];
export function extractAll(input: string | Bytes, options: DecodeOptions = {}): Extracted<unknown>[] {
  checkOptions(options, DECODE_RULES);
  const reply = new Reply(input, givenOptions(options));
  // The text has lost its byte-order mark, but the caller's string has not.
  const shift = typeof input === 'string' ? input.length - reply.text.length : 0;
  return reply.finder.candidates.flatMap((candidate) => {
    const output = candidate.state === 'complete' && reply.output(candidate);
    return output ? [{ value: output.value, start: candidate.start + shift, end: candidate.end + shift }] : [];
  });
}
