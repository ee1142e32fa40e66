import { parseFlags } from '../../src/cli/flags.js';
import { QUERY, requestFor } from '../../src/cli/query/command.js';
import { planFor } from '../../src/cli/query/plan.js';
import { runPlan } from '../support/query.js';

/** `query`, with a style that no flag gives. With `chunkSize`, the text comes from a live pipe in chunks of that size. */
export function styled(text, words, style, chunkSize) {
  const options = QUERY.defaults();
  const [path] = parseFlags(QUERY.syntax, words, options);
  const request = requestFor(options, path);
  const plan = planFor({ ...request, style: { ...request.style, ...style } });
  const output = (destination) => plan.output({ ...destination, isLive: chunkSize !== undefined });
  return runPlan({ ...plan, output }, text, chunkSize && [chunkSize]);
}
