// `--json-lines --select`, by the engine of `pyjson query`.
import type { Stats } from 'node:fs';
import type { Pass } from '../../io/pass.js';
import type { Steps } from '../../io/steps.js';
import { JsonPrinter } from '../../query/output/json.js';
import { Plan } from '../../query/path-program.js';
import { readInput } from './input.js';
import type { Request } from './request.js';
import type { Run } from './run.js';

type Selection = Omit<Request, 'output' | 'limit' | 'skipsInvalid' | 'isSelect'>;

/** Gives `pass` the selected values. `pass` must format as `selection` says. */
export function* selectLines(
  file: string,
  stats: Stats,
  selection: Selection,
  pass: Pass,
  transfer: Omit<Run, 'plan' | 'printer'>,
  onMatch: () => void,
): Steps {
  const plan = new Plan({ ...selection, output: 'json', limit: Infinity, skipsInvalid: false, isSelect: true });
  const printer = new JsonPrinter(plan, pass);
  try {
    yield* readInput(file, stats, { ...transfer, plan, printer });
  } finally {
    yield* printer.finish();
  }
  yield* pass(undefined);
  if (printer.tally.results > 0) onMatch();
}
