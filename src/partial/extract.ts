// `extract`, which chooses the answer among the pieces of JSON in a model's reply.
import { JSONDecodeError } from '../core/errors.js';
import { checkOptions, givenOptions } from '../core/options.js';
import type { Bytes, Given, NoOptions } from '../core/types.js';
import { applySchema } from '../decode/engine.js';
import { Content, contentOf } from '../decode/input.js';
import { decodeContent, decodingFor } from '../decode/loads.js';
import { DECODE_RULES, type Decoded, type DecodeOptions, type ForResult } from '../decode/options.js';
import { type Candidate, CandidateFinder, Setting, startsObject } from './candidates.js';

const lengthOf = ({ start, end }: Candidate): number => end - start;

const longest = (candidates: Candidate[]): Candidate | undefined =>
  candidates.reduce((best, other) => (lengthOf(other) > lengthOf(best) ? other : best), candidates[0]);

/** The answer, which may be one that cannot be read. An error is better than a value that was not meant. */
function choose(all: Candidate[], text: string): Candidate | undefined {
  const setting = all.reduce((highest, candidate) => Math.max(highest, candidate.setting), Setting.Prose);
  const [complete, cut, broken] = (['complete', 'cut', 'broken'] as const).map((state) =>
    longest(all.filter((candidate) => candidate.setting === setting && candidate.state === state)),
  );
  if (!complete) return cut ?? broken;
  const hasString = ({ start, end }: Candidate): boolean => text.slice(start, end).includes('"');
  // `[2]` or `{}` may be only a part of the prose, and so may an open bracket at the end.
  const isDoubtful = setting === Setting.Prose && !hasString(complete);
  if (cut) {
    const isAnswer = setting !== Setting.Prose || hasString(cut) || lengthOf(cut) > lengthOf(complete);
    if (isAnswer || (isDoubtful && text[cut.start] === '{')) return cut;
  }
  const isBrokenAnswer =
    isDoubtful && broken && lengthOf(broken) > lengthOf(complete) && startsObject(text, broken.start);
  return isBrokenAnswer ? broken : complete;
}

const CUT_HINT = 'The reply is cut off. Allow the model more tokens.';

function findAnswer(text: string, finder: CandidateFinder): Candidate {
  const answer = choose(finder.candidates, text);
  if (answer) return answer;
  if (finder.openReasoning === undefined) throw new JSONDecodeError('No JSON object or array in the text', text, 0);
  const details = { code: 'truncated', hint: CUT_HINT } as const;
  throw new JSONDecodeError('Unterminated reasoning block starting at', text, finder.openReasoning, details);
}

/**
 * Reads the JSON in a language model's reply. Reasoning blocks are skipped. A fenced block wins, or else the longest
 * complete object or array. Nothing is repaired.
 * @throws JSONDecodeError if there is no JSON, or the answer has a mistake or is cut off (code `truncated`).
 * @example extract('See [2]. {"ok": true} :}') // { ok: true }
 */
export function extract<Exact extends boolean = false, Options = NoOptions>(
  reply: string | Bytes,
  options?: Given<Options, DecodeOptions<Exact>>,
): Decoded<Options>;
/** `extract`, with the type that you expect. Nothing checks it, unless you give a `schema`. */
export function extract<Result, Options = NoOptions>(
  reply: string | Bytes,
  options?: Given<Options, ForResult<DecodeOptions>>,
): Result;
export function extract(reply: string | Bytes, options: DecodeOptions = {}): unknown {
  checkOptions(options, DECODE_RULES);
  const decoding = decodingFor(givenOptions(options));
  const content = contentOf(reply, decoding.settings);
  const text = content.text();
  // A newline after a string that is cut would pass for a mistake in it.
  const { start, end, state } = findAnswer(text, new CandidateFinder(text.trimEnd(), decoding.settings));
  const json = text.slice(start, end).trimEnd();
  const isCutNumber = state === 'cut' && /^(-?\d[\d.eE+-]*)?$/.test(json);
  if (isCutNumber)
    throw new JSONDecodeError('Unterminated code fence at', text, start, { code: 'truncated', hint: CUT_HINT });
  let value: unknown;
  try {
    value = decodeContent(new Content(json), decoding);
  } catch (error) {
    if (!(error instanceof JSONDecodeError && error.doc === json)) throw error;
    const hint = state === 'cut' && error.code === 'truncated' ? CUT_HINT : error.hint;
    throw new JSONDecodeError(error.msg, text, start + error.pos, { code: error.code, path: error.path, hint });
  }
  return applySchema(decoding.schema, value, content, start);
}
