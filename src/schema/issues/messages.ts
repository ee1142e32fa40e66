// Formats problems as messages. A message starts with what is wrong, in Ajv's words, and continues with the fix.
import { shorten } from '../../core/paths.js';
import { askIfMeant, editDistance, listWithOr, nearMisses } from '../../core/suggest.js';
import { ONE_OF_ALLOWED } from '../equality.js';
import { possibleSubschemas } from '../in-place.js';
import { hasType, isJSONObject, isNumeric, spellNumeric, typeOf } from '../instance.js';
import { typeMessage } from '../numbers.js';
import type { Subschema } from '../subschema.js';
import type { Location } from './location.js';
import type { MissingKey, Problem, WrongValue } from './problems.js';

const MAX_LISTED = 10;
/** Patterns are long, so few are quoted. */
const MAX_CONSTRAINTS = 3;
/** Values that are more edits away than this keep the schema's order. */
const FAR = 4;

export const tooManyItems = (limit: unknown): string => `must NOT have more than ${limit} items`;

/** For the keywords that TypeBox checks, given the limit or the pattern. */
export const ASSERTION_MESSAGES: Record<string, (limit: unknown) => string> = {
  minLength: (limit) => `must NOT have fewer than ${limit} characters`,
  maxLength: (limit) => `must NOT have more than ${limit} characters`,
  pattern: (pattern) => `must match pattern "${pattern}"`,
  minItems: (limit) => `must NOT have fewer than ${limit} items`,
  maxItems: tooManyItems,
  minProperties: (limit) => `must NOT have fewer than ${limit} properties`,
  maxProperties: (limit) => `must NOT have more than ${limit} properties`,
};

function jsonOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(jsonOf).join(', ')}]`;
  if (!isJSONObject(value)) return isNumeric(value) ? spellNumeric(value) : `${JSON.stringify(value)}`;
  const members = Object.entries(value).map(([key, member]) => `${jsonOf(key)}: ${jsonOf(member)}`);
  return `{${members.join(', ')}}`;
}

const quote = (value: unknown): string => shorten(jsonOf(value));

const quoteKeys = (keys: readonly string[]): string => keys.map((key) => `'${key}'`).join(' and ');

const cut = (items: readonly string[]): readonly string[] =>
  items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED), `${items.length - MAX_LISTED} more`] : items;

/** A list that must be shortened starts with the values nearest to the wrong one. */
function listValues(texts: string[], wrong: unknown): string {
  if (texts.length <= MAX_LISTED) return listWithOr(texts);
  const text = typeof wrong === 'object' ? '' : quote(wrong);
  const distances = new Map(texts.map((other) => [other, text ? editDistance(text, other, FAR) : 0]));
  return listWithOr(cut(texts.sort((a, b) => (distances.get(a) as number) - (distances.get(b) as number))));
}

/** The allowed values that `wrong` is a typo of, or differs from only by its quotes. */
function suggestValues(wrong: unknown, values: readonly unknown[]): string[] {
  if (typeof wrong === 'object' && wrong !== null) return [];
  const bare = (value: unknown): string => (typeof value === 'string' ? value : quote(value));
  const requoted = values.filter((value) => bare(value) === bare(wrong));
  if (requoted.length > 0 || typeof wrong !== 'string') return requoted.map(quote);
  const words = values.filter((value) => typeof value === 'string');
  return nearMisses(wrong, words).map(quote);
}

/** All that the value could be instead. */
export function demandOf({ at: { value }, message, types, values, constraints }: WrongValue): string {
  const texts = [...new Set(values.filter((allowed) => !hasType(allowed, types)).map(quote))];
  const hasOwnType = values.some((allowed) => typeOf(allowed) === typeOf(value));
  const demands = [...constraints];
  if (demands.length > MAX_CONSTRAINTS) {
    const omitted = demands.splice(hasOwnType ? 0 : MAX_CONSTRAINTS - 1);
    demands.push(`must match one of ${omitted.length} other schemas`);
  }
  if (texts.length > 0) {
    const listed = `${texts.length > 1 ? ONE_OF_ALLOWED : message}: ${listValues(texts, value)}`;
    // What applies to the value's own type comes first.
    if (hasOwnType) demands.unshift(listed);
    else demands.push(listed);
  }
  if (types.length > 0) {
    const isOneKeyword = demands.length === 0 && message === typeMessage(types);
    demands.push(isOneKeyword ? message : `must be ${listWithOr(types)}`);
  }
  const [first = message, ...others] = demands;
  return [first, ...others.map((demand) => demand.replace(/^must /, ''))].join(', or ');
}

function missingKeyMessage({ at, message, alternatives }: MissingKey): string {
  const { failed } = at.parent as Location;
  const sentence = [message, ...cut([...new Set(alternatives.map(quoteKeys))])].join(', or ');
  // An object that allows any key has no issue for the mistyped one.
  const isUnknown = (key: string): boolean =>
    ![...failed].flatMap(possibleSubschemas).some((part) => part.declares(key) || part.required.includes(key));
  const typo = at.typos().find(isUnknown);
  return typo === undefined ? sentence : sentence + askIfMeant([`${quote(at.key)} instead of ${quote(typo)}`]);
}

export function messageOf(problem: Problem): string {
  if (problem.kind === 'unknown') return problem.message + askIfMeant(problem.suggestions.map(quote));
  if (problem.kind === 'missing') return missingKeyMessage(problem);
  return demandOf(problem) + askIfMeant(suggestValues(problem.at.value, problem.values));
}

/** For a value that matches several branches of `oneOf`. */
export function ambiguityMessage(matched: Subschema[], branches: Subschema[]): string {
  const names = matched.map((branch) => {
    const required = [branch, ...branch.references].flatMap((part) => part.required);
    return required.length > 0 ? `the one with ${quoteKeys(required)}` : `oneOf[${branches.indexOf(branch)}]`;
  });
  return `must match exactly one schema in oneOf, but matches ${cut(names).join(' and ')}`;
}

/** For a value that matches the subschema of `not`. */
export function negationMessage({ required, tests }: Subschema, value: unknown): string {
  if (tests.some((test) => test.allowed)) return `must NOT be valid: ${quote(value)} is excluded`;
  const hasKeys = required.length > 0 && isJSONObject(value);
  return hasKeys ? `must NOT be valid: it matches an excluded form with ${quoteKeys(required)}` : 'must NOT be valid';
}
