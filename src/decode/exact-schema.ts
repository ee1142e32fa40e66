// With `exact`, a schema for objects and numbers is given Maps and Floats, and its messages do not say so.

import type { SchemaResult, StandardSchema } from '../core/standard-schema.js';
import { isThenable } from '../core/values.js';
import { isExactTheCause } from './exact-cause.js';

type Result = SchemaResult<unknown>;

const HINT =
  'With exact, the schema is given Maps and Floats. Leave exact out, or use toPlain: z.preprocess(toPlain, schema).';

/** The schema to apply. With `exact`, a failure that comes from that option gets a hint. */
export function schemaFor(schema: StandardSchema | undefined, exact: boolean): StandardSchema | undefined {
  const standard = schema?.['~standard'];
  // `jsonSchema` understands Maps and Floats.
  if (!exact || !standard || standard.vendor === 'pyjson') return schema;

  const validate = (value: unknown): Result | Promise<Result> => {
    const result = standard.validate(value);
    const isCause = ({ issues }: Result) => issues && isExactTheCause(standard, value, issues);
    // A verdict that is still a promise counts as no: a function that cannot wait must not be made to.
    const hinted = (found: Result, verdict: unknown): Result =>
      verdict === true ? ({ issues: found.issues, hint: HINT } as Result) : found;
    return isThenable(result)
      ? result.then(async (settled) => hinted(settled, await isCause(settled)))
      : hinted(result, isCause(result));
  };
  return { '~standard': { ...standard, validate } };
}
