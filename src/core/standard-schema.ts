import { JSONValidationError, type ValidationIssue } from './errors.js';
import { isThenable } from './values.js';

/** The part of the Standard Schema interface (standardschema.dev) that pyjson uses. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: unknown; readonly output: Output } | undefined;
  };
}

export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
      readonly issues: readonly SchemaIssue[];
      /** @internal Set by `jsonSchema`, which stops at a limit. */
      readonly hasMore?: boolean;
      /** @internal Set by `jsonSchema`. An object lists keys such as `"404"` out of order, so only places can tell. */
      readonly inTextOrder?: boolean;
      /** @internal */
      readonly hint?: string;
    };

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** Adds what the caller knows about where the issues are. Runs only on failure. */
export type IssueLocator = (issues: ValidationIssue[]) => ValidationIssue[];

export function toIssue({ message, path = [] }: SchemaIssue): ValidationIssue {
  const keys = Array.from(path, (segment) => (typeof segment === 'object' ? segment?.key : segment));
  return { message, path: keys.map((key) => (typeof key === 'number' ? key : String(key))) };
}

/** The schema's output, or a JSONValidationError. */
export function outputOf(result: SchemaResult<unknown>, locate?: IssueLocator): unknown {
  if (!result.issues) return result.value;
  const issues = Array.from(result.issues, toIssue);
  const located = locate ? locate(issues) : issues;
  if (result.inTextOrder) located.sort((a, b) => (a.lineno ?? 0) - (b.lineno ?? 0) || (a.colno ?? 0) - (b.colno ?? 0));
  throw new JSONValidationError(located, result.hasMore, result.hint);
}

/** Validates for a synchronous function. */
export function validateSync(schema: StandardSchema, value: unknown, locate?: IssueLocator): unknown {
  const result = schema['~standard'].validate(value);
  if (!isThenable(result)) return outputOf(result, locate);
  // Nothing awaits it, and an unhandled rejection would end the process.
  result.then(undefined, () => {});
  throw new TypeError('The schema is asynchronous, so it needs an asynchronous function such as load or dump');
}
