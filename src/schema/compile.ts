import type { SchemaResult, StandardSchema } from '../core/standard-schema.js';
import { isStackOverflow } from '../core/values.js';
import { Documents, type Lookup, type MetaCheck, type SchemaDocument } from './registry.js';
import { issuesOf } from './issues.js';
import { link } from './dereference.js';
import { rememberingVerdicts, type SchemaRule } from './subschema.js';
import { hasHiddenMembers, standIn } from './instance.js';

const failureOf = (rule: SchemaRule, value: unknown): ReturnType<typeof issuesOf> | undefined =>
  rememberingVerdicts(() => (rule.check(value) ? undefined : issuesOf(rule, value)));

const metaRules = new Map<object, SchemaRule>();

const metaCheck: MetaCheck = (schema, { metaSchema }) => {
  let rule = metaRules.get(metaSchema);
  if (!rule) {
    const documents = new Documents({ document: metaSchema }, [], { advice: '' }, () => []);
    rule = link(documents, false);
    metaRules.set(metaSchema, rule);
  }
  return failureOf(rule, schema)?.issues ?? [];
};

/** @throws TypeError if a schema that `main` can reach is invalid or missing. */
export function compile(
  main: SchemaDocument,
  others: SchemaDocument[],
  lookup: Lookup,
  formats: boolean,
): StandardSchema {
  let rule: SchemaRule;
  try {
    rule = link(new Documents(main, others, lookup, metaCheck), formats);
  } catch (cause) {
    throw new TypeError(`Invalid JSON Schema: ${(cause as Error).message}`, { cause });
  }
  const validate = (value: unknown): SchemaResult<unknown> => {
    try {
      const data = standIn(value);
      if (rememberingVerdicts(() => rule.check(data))) return { value };
      // A member that is not enumerable may be to blame. Looking for those is slow, so it is done only after a failure.
      return failureOf(rule, standIn(value, hasHiddenMembers)) ?? { value };
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      return { issues: [{ message: 'is circular, or nested too deeply to validate' }] };
    }
  };
  return { '~standard': { version: 1, vendor: 'pyjson', validate } };
}
