// Builds a Standard Schema from schema documents, for `jsonSchema` and for the command.
import type { SchemaResult, StandardSchema } from '../core/standard-schema.js';
import { isStackOverflow } from '../core/values.js';
import { dereference } from './dereference.js';
import { hasHiddenMembers, toInstance } from './instance.js';
import { issuesOf } from './issues/explain.js';
import { type Lookup, type MetaCheck, Registry, type SchemaDocument } from './registry.js';
import { type Subschema, withMemo } from './subschema.js';

const failureOf = (subschema: Subschema, value: unknown): ReturnType<typeof issuesOf> | undefined =>
  withMemo(() => (subschema.check(value) ? undefined : issuesOf(subschema, value)));

const metaSchemas = new Map<object, Subschema>();

const metaCheck: MetaCheck = (schema, { metaSchema }) => {
  let subschema = metaSchemas.get(metaSchema);
  if (!subschema) {
    const registry = new Registry({ document: metaSchema }, [], { advice: '' }, () => []);
    subschema = dereference(registry, false);
    metaSchemas.set(metaSchema, subschema);
  }
  return failureOf(subschema, schema)?.issues ?? [];
};

/** @throws TypeError if a schema that `main` can reach is invalid or missing. */
export function compile(
  main: SchemaDocument,
  others: SchemaDocument[],
  lookup: Lookup,
  formats: boolean,
): StandardSchema {
  let subschema: Subschema;
  try {
    subschema = dereference(new Registry(main, others, lookup, metaCheck), formats);
  } catch (cause) {
    throw new TypeError(`Invalid JSON Schema: ${(cause as Error).message}`, { cause });
  }
  const validate = (value: unknown): SchemaResult<unknown> => {
    try {
      const data = toInstance(value);
      if (withMemo(() => subschema.check(data))) return { value };
      // The cause may be a member that is not enumerable. Looking for those is slow, so it is done only after a
      // failure.
      const failure = failureOf(subschema, toInstance(value, hasHiddenMembers));
      return failure ? Object.defineProperty(failure, 'inTextOrder', { value: true }) : { value };
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      return { issues: [{ message: 'is circular, or nested too deeply to validate' }] };
    }
  };
  return { '~standard': { version: 1, vendor: 'pyjson', validate } };
}
