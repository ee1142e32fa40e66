// Makes the plan of a query from a jq program.
import { ignore, type Steps } from '../../io/steps.js';
import type { InputRules, ReaderFactory, Source } from '../../query/input/rules.js';
import { noOutput } from '../../query/output/count.js';
import { type Format, outputFor } from '../../query/output/formats.js';
import type { OutputSettings } from '../../query/output/settings.js';
import { Pipeline } from '../../query/pipeline.js';
import type { Plan } from '../../query/stages.js';
import { emptyTally } from '../../query/tally.js';
import type { Tick } from '../values/budget.js';
import { toText } from '../values/to-json.js';
import type { Value } from '../values/value.js';
import { asText, copiesText, JqOutput, type JqStyle } from './output.js';
import { type Effects, JqProgram, type JqResult, type JqSettings } from './program.js';
import { eventReader, LineReader, recordReader } from './readers.js';
import { ALL_SHORTCUTS } from './shortcuts.js';

export interface JqRequest extends Omit<JqSettings, 'takesParts' | 'isText' | 'maxIntDigits'> {
  readonly program: string;
  readonly rules: InputRules;
  /** What each input of the program is. */
  readonly inputs: 'documents' | 'lines' | 'events' | 'records';
  readonly style: JqStyle;
  /** One of the formats of `query`, instead of jq's own. */
  readonly to?: { readonly format: Format; readonly settings: OutputSettings };
}

function readerFor({ inputs, slurps }: JqRequest): ReaderFactory | undefined {
  switch (inputs) {
    case 'documents':
      return undefined;
    case 'lines':
      return (rules, _, invalid) => new LineReader(rules, invalid, slurps);
    case 'events':
      return (rules) => eventReader(rules);
    case 'records':
      return (rules, _, invalid) => recordReader(rules, invalid);
  }
}

/** @throws JqError for a mistake in the program. */
export function jqPlan(request: JqRequest, effects: Effects): Plan<JqResult> & { program: JqProgram } {
  const { rules, inputs, style, to, shortcuts = ALL_SHORTCUTS } = request;
  const { maxBytes, maxIntDigits } = rules.settings;
  const settings: JqSettings = {
    ...request,
    maxIntDigits,
    isText: inputs === 'lines',
    takesParts: to ? to.format === 'array' : copiesText(style),
    // Only the reader of documents finds captures.
    shortcuts: inputs === 'documents' ? shortcuts : { ...shortcuts, prunes: false },
  };
  return {
    input: rules,
    reader: readerFor(request),
    program: new JqProgram(request.program, settings, effects),
    limit: Infinity,
    output: (destination) =>
      to
        ? asText(outputFor(to.format, to.settings, destination))
        : new JqOutput(style, maxBytes, destination.sink, effects.tick),
  };
}

/** The array of all the documents in a source or, with `isText`, its text. */
export function* slurp(source: Source, rules: InputRules, isText: boolean, tick?: Tick): Steps<Value> {
  let result: Value = null;
  const add = (value: JqResult): void => {
    result = value as Value;
  };
  const inputs = isText ? 'lines' : 'documents';
  const request = { program: '.', rules, inputs, slurps: true, isNullInput: false, style: { ending: '' } } as const;
  const fail = (error: Value): never => {
    throw new Error(toText(error));
  };
  // The result must be a value, and not a copy of its text.
  const shortcuts = { ...ALL_SHORTCUTS, copies: false };
  const plan = jqPlan({ ...request, shortcuts }, { fail, halt: ignore, debug: ignore, stderr: ignore, tick });
  const destination = { sink: { *write() {}, *close() {} }, tally: emptyTally(), isLive: false };
  yield* new Pipeline({ ...plan, output: () => ({ ...noOutput(), add }) }, destination).run([source]);
  return result;
}
