// What the main thread and the workers of `pyjson jq` share.
import { valueOfText } from '../../jq/pipeline/builder.js';
import { type JqRequest, jqPlan } from '../../jq/pipeline/plan.js';
import { toJson } from '../../jq/values/to-json.js';
import type { JqObject, Value } from '../../jq/values/value.js';
import { bytesOf } from '../../stream/utf8.js';
import { watchProgram } from '../heap.js';

export const environment = (): JqObject => new Map(Object.entries(process.env) as [string, string][]);

/** A number would lose its spelling on the way to another thread, so the variables go as text. */
type Packed = Omit<JqRequest, 'named' | 'positional' | 'environment'> & { readonly variables: Uint8Array };

export const pack = ({ named, positional, environment: _, ...rest }: JqRequest): Packed => ({
  ...rest,
  variables: bytesOf(toJson([named, positional] as Value[])),
});

/** A worker has nothing to say in its own turn. It gives up its range, and the main thread reads that again. */
function giveUp(): never {
  throw new Error('left to the main thread');
}

export function planInWorker({ variables, ...request }: Packed): ReturnType<typeof jqPlan> {
  const [named, positional] = valueOfText(variables, 0, variables.length) as [JqObject, Value[]];
  const effects = { fail: giveUp, halt: giveUp, debug: giveUp, stderr: giveUp, tick: watchProgram };
  return jqPlan({ ...request, named, positional, environment }, effects);
}
