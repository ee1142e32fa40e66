// Says why a value fails. TypeBox would go down every branch to its end, which takes exponential time, so it is asked
// about one level at a time, and only about what is known to fail.
import type { TValidationError } from 'typebox/error';
import { Errors } from 'typebox/schema';
import { Settings } from 'typebox/system';
import type { Path } from '../../core/paths.js';
import type { Members } from '../../core/values.js';
import { typeMessage } from '../numbers.js';
import type { Reason, Subschema } from '../subschema.js';
import { pointerKeys } from '../uris.js';

export interface Issue {
  readonly message: string;
  readonly path: Path;
}

const MAX_ISSUES = 100;
/** How many errors TypeBox may give for one level. It exceeds `MAX_ISSUES`, since branches often give the same issue. */
const MAX_TYPEBOX_ERRORS = 1000;

export const NO_ADDITIONAL = 'must NOT have additional properties';

export const tooManyItems = (limit: number): string => `must NOT have more than ${limit} items`;

const MESSAGES: Record<string, (schema: Members) => string> = {
  type: ({ type }) => typeMessage(type),
  pattern: ({ pattern }) => `must match pattern "${pattern}"`,
  minLength: ({ minLength }) => `must NOT have fewer than ${minLength} characters`,
  maxLength: ({ maxLength }) => `must NOT have more than ${maxLength} characters`,
  minItems: ({ minItems }) => `must NOT have fewer than ${minItems} items`,
  maxItems: ({ maxItems }) => tooManyItems(maxItems as number),
  minProperties: ({ minProperties }) => `must NOT have fewer than ${minProperties} properties`,
  maxProperties: ({ maxProperties }) => `must NOT have more than ${maxProperties} properties`,
  contains: ({ minContains = 1, maxContains }) =>
    `must contain at least ${minContains}${maxContains === undefined ? '' : ` and no more than ${maxContains}`} valid item(s)`,
  not: () => 'must NOT be valid',
  anyOf: () => 'must match a schema in anyOf',
  oneOf: () => 'must match exactly one schema in oneOf',
};

/** TypeBox blames an object for a missing or unwanted member. Naming the member is of more use. */
function reasonsOf(error: TValidationError, subschema: Subschema, value: unknown): Reason[] {
  switch (error.keyword) {
    case '~refine': {
      const [key] = pointerKeys(error.instancePath);
      if (
        error.schemaPath === '#/additionalProperties' &&
        subschema.applicators.additionalProperties?.source === false
      ) {
        return [{ key, message: NO_ADDITIONAL }];
      }
      return [{ ...(error.params.message as unknown as Reason), key: key && Array.isArray(value) ? Number(key) : key }];
    }
    case 'additionalProperties':
      // Each of the members has had an error of its own.
      return [];
    case 'required':
      return error.params.requiredProperties.map((key) => ({ key, message: `must have required property '${key}'` }));
    case 'dependentRequired': {
      const { property, dependencies } = error.params;
      const needed = `${dependencies.length === 1 ? 'property' : 'properties'} ${dependencies.join(', ')}`;
      const message = `must have ${needed} when property ${property} is present`;
      return dependencies.filter((key) => !Object.hasOwn(value as Members, key)).map((key) => ({ key, message }));
    }
    case 'propertyNames':
      return error.params.propertyNames
        .slice(0, MAX_ISSUES)
        .map((key) => ({ key, message: 'property name must be valid' }));
    case 'if': {
      const branch = error.params.failingKeyword;
      return [
        { subschema: subschema.applicators[branch] as Subschema, value },
        { message: `must match "${branch}" schema` },
      ];
    }
    default: {
      const { type, pattern } = subschema.source as Members;
      return [{ message: MESSAGES[error.keyword]({ ...subschema.assertions, type, pattern }) }];
    }
  }
}

/** Returns whether TypeBox stopped early. */
function* explain(subschema: Subschema, value: unknown): Generator<Reason, boolean> {
  for (const target of subschema.references) if (!target.check(value)) yield { subschema: target, value };
  // The build has its own copy of TypeBox, so this reaches no other user of it.
  Settings.Set({ maxErrors: MAX_TYPEBOX_ERRORS });
  const [, errors] = Errors(subschema.shallowSchema(), subschema.view(value));
  for (const error of errors) yield* reasonsOf(error, subschema, value);
  for (const test of subschema.tests) if (!test.check(value)) yield* test.explain(value);
  return errors.length === MAX_TYPEBOX_ERRORS;
}

/** A place in the value, with the messages given and the subschemas explained there. */
interface Location {
  readonly path: Path;
  readonly done: Set<string | Subschema>;
  readonly members: Map<string | number, Location>;
}

const locationAt = (path: Path): Location => ({ path, done: new Set(), members: new Map() });

function memberOf(location: Location, key: string | number): Location {
  const member = location.members.get(key) ?? locationAt([...location.path, key]);
  location.members.set(key, member);
  return member;
}

/** The first issues of a value that fails a subschema, each once. */
export function issuesOf(subschema: Subschema, value: unknown): { issues: Issue[]; hasMore?: true } {
  const issues: Issue[] = [];
  const open: [Generator<Reason, boolean>, Location][] = [[explain(subschema, value), locationAt([])]];
  let hasMore = false;
  while (open.length > 0) {
    const [reasons, parent] = open[open.length - 1];
    const { done, value: reason } = reasons.next();
    if (done) {
      hasMore ||= reason;
      open.pop();
      continue;
    }
    const location = reason.key === undefined ? parent : memberOf(parent, reason.key);
    const what = 'subschema' in reason ? reason.subschema : reason.message;
    if (location.done.has(what)) continue;
    location.done.add(what);
    if ('subschema' in reason) open.push([explain(reason.subschema, reason.value), location]);
    else if (issues.length === MAX_ISSUES) return { issues, hasMore: true };
    else issues.push({ message: reason.message, path: [...location.path] });
  }
  return hasMore ? { issues, hasMore } : { issues };
}
