// Says why a value fails. TypeBox would go down every branch to its end, which takes exponential time, so it is asked
// about one level at a time, and only about what is known to fail.
import type { TValidationError } from 'typebox/error';
import { Errors } from 'typebox/schema';
import { Settings } from 'typebox/system';
import type { Path } from '../core/paths.js';
import type { Members } from '../core/values.js';
import { typeMessage } from './numbers.js';
import type { Reason, SchemaRule } from './subschema.js';
import { pointerKeys } from './uris.js';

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
function reasonsOf(error: TValidationError, rule: SchemaRule, value: unknown): Reason[] {
  switch (error.keyword) {
    case '~refine': {
      const [key] = pointerKeys(error.instancePath);
      if (error.schemaPath === '#/additionalProperties' && rule.applicators.additionalProperties?.written === false) {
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
      return [{ rule: rule.applicators[branch] as SchemaRule, value }, { message: `must match "${branch}" schema` }];
    }
    default: {
      const { type, pattern } = rule.written as Members;
      return [{ message: MESSAGES[error.keyword]({ ...rule.assertions, type, pattern }) }];
    }
  }
}

/** Returns whether TypeBox stopped early. */
function* explain(rule: SchemaRule, value: unknown): Generator<Reason, boolean> {
  for (const target of rule.references) if (!target.check(value)) yield { rule: target, value };
  // The build has its own copy of TypeBox, so this reaches no other user of it.
  Settings.Set({ maxErrors: MAX_TYPEBOX_ERRORS });
  const [, errors] = Errors(rule.shallowSchema(), rule.view(value));
  for (const error of errors) yield* reasonsOf(error, rule, value);
  for (const test of rule.tests) if (!test.check(value)) yield* test.explain(value);
  return errors.length === MAX_TYPEBOX_ERRORS;
}

/** A place in the value, with the messages given and the rules explained there. */
interface Spot {
  readonly path: Path;
  readonly done: Set<string | SchemaRule>;
  readonly members: Map<string | number, Spot>;
}

const spotAt = (path: Path): Spot => ({ path, done: new Set(), members: new Map() });

function memberOf(spot: Spot, key: string | number): Spot {
  const member = spot.members.get(key) ?? spotAt([...spot.path, key]);
  spot.members.set(key, member);
  return member;
}

/** The first issues of a value that fails a rule, each once. */
export function issuesOf(rule: SchemaRule, value: unknown): { issues: Issue[]; hasMore?: true } {
  const issues: Issue[] = [];
  const open: [Generator<Reason, boolean>, Spot][] = [[explain(rule, value), spotAt([])]];
  let hasMore = false;
  while (open.length > 0) {
    const [reasons, parent] = open[open.length - 1];
    const { done, value: reason } = reasons.next();
    if (done) {
      hasMore ||= reason;
      open.pop();
      continue;
    }
    const spot = reason.key === undefined ? parent : memberOf(parent, reason.key);
    const what = 'rule' in reason ? reason.rule : reason.message;
    if (spot.done.has(what)) continue;
    spot.done.add(what);
    if ('rule' in reason) open.push([explain(reason.rule, reason.value), spot]);
    else if (issues.length === MAX_ISSUES) return { issues, hasMore: true };
    else issues.push({ message: reason.message, path: [...spot.path] });
  }
  return hasMore ? { issues, hasMore } : { issues };
}
