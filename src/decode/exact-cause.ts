import { type SchemaIssue, type SchemaResult, type StandardSchema, toIssue } from '../core/standard-schema.js';
import { toPlain } from '../core/to-plain.js';
import { isThenable } from '../core/values.js';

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
export function isExactTheCause(
  standard: StandardSchema['~standard'],
  value: unknown,
  issues: readonly SchemaIssue[],
): boolean | Promise<boolean> {
  const hasEndedOne = ({ issues: left = [] }: SchemaResult<unknown>): boolean =>
    issues.slice(0, ISSUES_COMPARED).some((issue) => !left.some((other) => areRelated(issue, other)));
  try {
    const result = standard.validate(toPlain(value));
    return isThenable(result) ? result.then(hasEndedOne, () => false) : hasEndedOne(result);
  } catch {
    // The schema's own code needs the Map.
    return false;
  }
}
