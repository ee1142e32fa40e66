// With `exact`, a schema for objects and numbers is given Maps and Floats, and its messages do not say so.
import { type SchemaIssue, type SchemaResult, type StandardSchema, toIssue } from '../core/standard-schema.js';
import { toPlain } from '../core/to-plain.js';
import { isThenable } from '../core/values.js';

type Result = SchemaResult<unknown>;

const HINT =
  'With exact, the schema was given Maps and Floats. Leave exact out, or have it check toPlain(value), ' +
  'as in z.preprocess(toPlain, schema).';

/** Whether one issue's value is the other's, or is inside it. */
function areRelated(one: SchemaIssue, other: SchemaIssue): boolean {
  const [a, b] = [toIssue(one).path, toIssue(other).path];
  return a.every((key, i) => i >= b.length || key === b[i]);
}

/** Comparing every issue with every other would take quadratic time. */
const ISSUES_COMPARED = 10;

/**
 * The schema to apply under the settings. After a failure with `exact` it tries plain data too. If that ends an
 * issue, `exact` was the cause. A schema that is written for Maps gets no hint, since it refuses the plain object.
 */
export function schemaFor(schema: StandardSchema | undefined, exact: boolean): StandardSchema | undefined {
  // `jsonSchema` understands Maps and Floats.
  if (!exact || !schema || schema['~standard'].vendor === 'pyjson') return schema;
  const standard = schema['~standard'];

  function explained(result: Result, value: unknown, canWait: boolean): Result | Promise<Result> {
    const { issues } = result;
    if (!issues) return result;
    const compare = ({ issues: left = [] }: Result): Result =>
      issues.slice(0, ISSUES_COMPARED).every((issue) => left.some((other) => areRelated(issue, other)))
        ? result
        : { issues, hint: HINT };
    try {
      const second = standard.validate(toPlain(value));
      if (!isThenable(second)) return compare(second);
      const compared = second.then(compare, () => result);
      return canWait ? compared : result;
    } catch {
      // The schema's own code needs the Map.
      return result;
    }
  }

  function validate(value: unknown): Result | Promise<Result> {
    const result = standard.validate(value);
    return isThenable(result)
      ? result.then((settled) => explained(settled, value, true))
      : explained(result, value, false);
  }

  return { '~standard': { ...standard, validate } };
}
