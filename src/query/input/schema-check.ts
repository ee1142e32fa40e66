// The pass of the command that applies --schema.
import { JSONValidationError, stoppedAfter, type ValidationIssue } from '../../core/errors.js';
import type { StandardSchema } from '../../core/standard-schema.js';
import type { Check, Reading } from '../../io/pass.js';
import { validateAt } from '../../io/read/items.js';
import { splitterFor } from '../../stream/split/query-splitter.js';
import { split } from '../../stream/split/splitter.js';

export { readSchema } from '../../cli/input/schema-files.js';

/** Checks the syntax, and each document, line or selected value against the schema. Reports the issues of each. */
export function schemaCheck(reading: Reading, schema: StandardSchema, report: (issue: ValidationIssue) => void): Check {
  const splitter = splitterFor(
    [reading.select ?? []],
    { settings: reading.settings },
    reading.framing,
    reading.required,
  );
  return (piece) => {
    for (const batch of split(splitter, piece)) {
      for (let i = 0; i < batch.length; i++) {
        try {
          validateAt(schema, batch, i, batch.valueAt(i));
        } catch (error) {
          if (!(error instanceof JSONValidationError)) throw error;
          const { issues, hasMore } = error;
          for (const issue of issues) report(issue);
          if (hasMore) report({ ...issues[issues.length - 1], message: stoppedAfter(issues.length) });
        }
      }
    }
  };
}
