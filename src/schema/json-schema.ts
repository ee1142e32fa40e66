import { BOOLEAN, checkOptions, type Rules } from '../core/options.js';
import type { StandardSchema } from '../core/standard-schema.js';
import type { JSONValue } from '../core/types.js';
import { compile } from './compile.js';

/** A JSON Schema document, as an object or as `loads` returns it. */
export type JSONSchema = object | JSONValue;

/** The options of `jsonSchema`. */
export interface JSONSchemaOptions {
  /** The other documents that `$ref` names: each under its URI, or in an array if each has an `$id`. */
  schemas?: readonly JSONSchema[] | Readonly<Record<string, JSONSchema>>;
  /** Whether `format` is checked. Default true. */
  formats?: boolean;
}

const RULES: Rules = {
  schemas: ['an array or an object of schemas', (value) => typeof value === 'object'],
  formats: BOOLEAN,
};

const ADVICE = 'Nothing is fetched: pass other documents in the schemas option';

/**
 * Makes a Standard Schema, for the `schema` option, from a JSON Schema: draft 4, 6, 7, 2019-09 or 2020-12 (the default).
 * It only checks, so its output is its input. `Output` is the type that you assert the schema describes.
 * @throws TypeError if the document is not a valid schema.
 * @example loads(text, { schema: jsonSchema({ type: 'object', required: ['id'] }) })
 */
export function jsonSchema<Output = JSONValue>(
  document: JSONSchema,
  options: JSONSchemaOptions = {},
): StandardSchema<Output> {
  checkOptions(options, RULES);
  const schemas = options.schemas ?? [];
  const others = Object.entries(schemas).map(([uri, other]) => ({
    document: other,
    uri: Array.isArray(schemas) ? undefined : uri,
  }));
  return compile({ document }, others, { advice: ADVICE }, options.formats ?? true) as StandardSchema<Output>;
}
