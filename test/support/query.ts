import { parseFlags } from '../../src/cli/flags.js';
import { commandHint } from '../../src/cli/hints.js';
import { QUERY, requestFor } from '../../src/cli/query/command.js';
import { planFor } from '../../src/cli/query/plan.js';
import { JSONDecodeError } from '../../src/core/errors.js';
import { decodeSettings } from '../../src/decode/options.js';
import { PieceReader } from '../../src/io/pieces.js';
import { Input } from '../../src/io/read/input.js';
import { runSync, wait } from '../../src/io/steps.js';
import { jqPlan } from '../../src/jq/pipeline/plan.js';
import { toJson } from '../../src/jq/values/to-json.js';
import { framingOf } from '../../src/query/input/rules.js';
import { Pipeline } from '../../src/query/pipeline.js';
import { emptyTally } from '../../src/query/tally.js';
import { chunksOf } from './chunks.js';

/** A text in chunks of `sizes`, as a source for a pipeline with these rules. */
export function sourceOf(text, rules, sizes = [1 << 16], name = 'text') {
  const chunks = chunksOf(new Uint8Array(Buffer.from(text)), sizes)[Symbol.iterator]();
  const read = () => wait(chunks.next().value);
  const reading = { settings: rules.settings, framing: framingOf(rules) };
  return { name, open: () => wait(new PieceReader(new Input({ read, *close() {} }, true, {}), reading)) };
}

/** Runs a plan on a text. The result has the output, the tally, and any error, with the hint that the command gives. */
export function runPlan(plan, text, sizes, role = 'query') {
  const written = [];
  const sink = { write: (bytes) => wait(written.push(Buffer.from(bytes))), *close() {} };
  const tally = emptyTally();
  let error: JSONDecodeError | undefined;
  try {
    runSync(new Pipeline(plan, { sink, tally, isLive: false }).run([sourceOf(text, plan.input, sizes)]));
  } catch (thrown) {
    if (!(thrown instanceof JSONDecodeError)) throw thrown;
    error = Object.assign(thrown, { hint: commandHint('text', thrown, role) });
  }
  const { results, fieldCounts, guardedCells, invalidLines: skippedLines, firstInvalid } = tally;
  const output = Buffer.concat(written).toString();
  return { output, error, results, fieldCounts, guardedCells, skippedLines, firstSkipped: firstInvalid?.lineno };
}

export function planOf(words, rules = {}) {
  const options = QUERY.defaults();
  const [path] = parseFlags(QUERY.syntax, words, options);
  const request = requestFor(options, path);
  return planFor({ ...request, rules: { ...request.rules, ...rules } });
}

/** Runs `pyjson query` in this process, on a text in chunks of `sizes`. The other options replace rules of its input. */
export const query = (text, words, { sizes, ...rules } = {}) => runPlan(planOf(words, rules), text, sizes);

/** Runs `pyjson jq -c` in this process. A document of more than `holdBytes` counts as large. */
export function jq(program, text, { sizes, holdBytes, maxBytes, style, ...request } = {}) {
  const rules = {
    settings: decodeSettings({ maxBytes }),
    framing: 'any',
    repeatedKeys: 'last',
    invalidLines: 'fail',
    holdBytes,
  };
  const errors = [];
  const effects = { fail: (error, _, lineno) => errors.push(`${lineno}: ${toJson(error)}`) };
  const plan = jqPlan({ program, rules, inputs: 'documents', style: { ending: '\n', ...style }, ...request }, effects);
  const { output, error } = runPlan(plan, text, sizes, 'jq');
  return { output, errors, error: error?.message };
}
