import { type ErrorObject, MissingRefError, type Schema, type ValidateFunction } from 'ajv';
import { checkOptions, type Rules } from '../core/options.js';
import type { Path } from '../core/paths.js';
import type { SchemaIssue, SchemaResult, StandardSchema } from '../core/standard-schema.js';
import type { JSONValue } from '../core/types.js';
import { isStackOverflow, type Members, typeName } from '../core/values.js';
import { ajvFor, normalize } from './dialects.js';
import { mirror } from './mirror.js';

/** A JSON Schema document, as an object or as `loads` returns it. */
export type JSONSchema = object | JSONValue;

/** The options of `jsonSchema`. */
export interface JSONSchemaOptions {
  /** The other documents that `$ref` names: each under its URI, or in an array if each has an `$id`. */
  schemas?: readonly JSONSchema[] | Readonly<Record<string, JSONSchema>>;
}

const RULES: Rules = { schemas: ['an array or an object of schemas', (value) => typeof value === 'object'] };

function copyOf(document: JSONSchema): Schema {
  const [copy] = mirror(document);
  if (typeof copy === 'boolean' || (typeof copy === 'object' && copy !== null && !Array.isArray(copy))) return copy;
  throw new TypeError(`A JSON Schema must be an object or a boolean, not ${typeName(document)}`);
}

function compile(document: JSONSchema, others: NonNullable<JSONSchemaOptions['schemas']>): ValidateFunction {
  const root = copyOf(document);
  const ajv = ajvFor(root);
  try {
    for (const [uri, other] of Object.entries(others)) {
      const copy = copyOf(other);
      normalize(copy, ajv);
      if (other !== document) ajv.addSchema(copy, Array.isArray(others) ? undefined : uri);
    }
    normalize(root, ajv);
    return ajv.compile(root);
  } catch (cause) {
    const reason =
      cause instanceof MissingRefError
        ? `$ref ${cause.missingRef} leads nowhere. Nothing is fetched: pass other documents in the schemas option`
        : (cause as Error).message;
    throw new TypeError(`Invalid JSON Schema: ${reason}`, { cause });
  }
}

/** Ajv blames an object for a missing or unwanted member. Naming the member is of more use. */
function issueOf(
  { instancePath, params, propertyName, message = 'is invalid' }: ErrorObject,
  root: unknown,
): SchemaIssue {
  const path: Path = [];
  let value = root;
  for (const token of instancePath.split('/').slice(1)) {
    const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
    path.push(Array.isArray(value) ? Number(key) : key);
    value = (value as Members)[key];
  }
  const member =
    params.missingProperty ??
    params.additionalProperty ??
    params.unevaluatedProperty ??
    params.propertyName ??
    propertyName;
  return { message, path: member === undefined ? path : [...path, member] };
}

/**
 * Makes a Standard Schema, for the `schema` option, from a JSON Schema: draft-07, 2019-09 or 2020-12 (the default).
 * It only checks, so its output is its input. `Output` is the type that you assert the schema describes.
 * @throws TypeError if the document is not a valid schema.
 * @example loads(text, { schema: jsonSchema({ type: 'object', required: ['id'] }) })
 */
export function jsonSchema<Output = JSONValue>(
  document: JSONSchema,
  options: JSONSchemaOptions = {},
): StandardSchema<Output> {
  checkOptions(options, RULES);
  const check = compile(document, options.schemas ?? []);
  const validate = (value: unknown): SchemaResult<Output> => {
    try {
      const holder = mirror(value);
      const context = {
        parentData: holder,
        parentDataProperty: 0,
        rootData: holder[0],
        instancePath: '',
        dynamicAnchors: {},
      };
      if (check(holder[0], context as Parameters<typeof check>[1])) return { value: value as Output };
      return { issues: (check.errors ?? []).map((error) => issueOf(error, holder[0])) };
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      return { issues: [{ message: 'is circular, or nested too deeply to validate' }] };
    }
  };
  return { '~standard': { version: 1, vendor: 'pyjson', validate } };
}
