// With `exact`, a schema that expects objects and numbers gets Maps and Floats, and fails without saying why.
// This wraps the schema, to add a hint to such a failure.
import { type SchemaIssue, type SchemaResult, type StandardSchema, toIssue } from '../core/standard-schema.js';
import { toPlain } from '../core/to-plain.js';
import { isThenable } from '../core/values.js';

type Result = SchemaResult<unknown>;

const HINT =
  'With exact, the schema is given Maps and Floats. Leave exact out, or use toPlain: z.preprocess(toPlain, schema).';

/** Comparing every issue with every other would take quadratic time. */
const ISSUES_COMPARED = 10;

/** Whether one issue's value is the other's, or is inside it. */
function areRelated(one: SchemaIssue, other: SchemaIssue): boolean {
  const [a, b] = [toIssue(one).path, toIssue(other).path];
  return a.every((key, i) => i >= b.length || key === b[i]);
}

/**
 * Whether one of a value's issues goes away when the schema is given plain data instead. With a schema that is
 * written for Maps none does, since it refuses the plain object.
 */
function isExactTheCause(
  standard: StandardSchema['~standard'],
  value: unknown,
  issues: readonly SchemaIssue[],
): boolean | Promise<boolean> {
  const isAnyResolved = ({ issues: remaining = [] }: Result): boolean =>
    issues.slice(0, ISSUES_COMPARED).some((issue) => !remaining.some((other) => areRelated(issue, other)));
  try {
    const result = standard.validate(toPlain(value));
    return isThenable(result) ? result.then(isAnyResolved, () => false) : isAnyResolved(result);
  } catch {
    // The schema's own code needs the Map.
    return false;
  }
}

/** The schema to apply. With `exact`, a failure that comes from that option gets a hint. */
export function schemaFor(schema: StandardSchema | undefined, exact: boolean): StandardSchema | undefined {
  const standard = schema?.['~standard'];
  // `jsonSchema` understands Maps and Floats.
  if (!exact || !standard || standard.vendor === 'pyjson') return schema;

  const validate = (value: unknown): Result | Promise<Result> => {
    const result = standard.validate(value);
    const isCause = ({ issues }: Result) => issues && isExactTheCause(standard, value, issues);
    // A pending promise counts as false, so that a synchronous call stays synchronous.
    const hinted = (found: Result, verdict: unknown): Result =>
      verdict === true ? ({ issues: found.issues, hint: HINT } as Result) : found;
    return isThenable(result)
      ? result.then(async (settled) => hinted(settled, await isCause(settled)))
      : hinted(result, isCause(result));
  };
  return { '~standard': { ...standard, validate } };
}
