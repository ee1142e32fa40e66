// `patternProperties`, `additionalProperties` beside it, `unevaluatedProperties` and `unevaluatedItems`.
// TypeBox's `patternProperties` refuses a pattern that is valid only without the `u` flag. Its `unevaluatedProperties`
// and `unevaluatedItems` count what a failed `if` evaluated, and cannot see through a memoized result.
import type { Members } from '../core/values.js';
import { inPlaceSubschemas } from './in-place.js';
import { isJSONObject } from './instance.js';
import type { KeywordTest, Subschema } from './subschema.js';

/** Applies `subschema` to the members that `select` names. */
const membersTest = (subschema: Subschema, select: (object: Members) => string[]): KeywordTest => ({
  check: (value) => !isJSONObject(value) || select(value).every((name) => subschema.check(value[name])),
});

/** The names that none of `applied` evaluates, which leaves them to the `unevaluatedProperties` of `owner`. */
export function unevaluatedNames(owner: Subschema, names: string[], applied: Subschema[]): string[] {
  const evaluates = (subschema: Subschema, name: string): boolean =>
    subschema.declares(name) ||
    subschema.applicators.additionalProperties !== undefined ||
    (subschema !== owner && subschema.applicators.unevaluatedProperties !== undefined);
  return names.filter((name) => !applied.some((subschema) => evaluates(subschema, name)));
}

function unevaluatedPropertiesTest(owner: Subschema, subschema: Subschema): KeywordTest {
  // Found at the first check, since the subschemas that `owner` refers to are not filled in yet.
  let certain: Subschema[] | undefined;
  return membersTest(subschema, (object) => {
    certain ??= inPlaceSubschemas(owner);
    const rest = unevaluatedNames(owner, Object.keys(object), certain);
    return rest.length === 0 ? rest : unevaluatedNames(owner, rest, inPlaceSubschemas(owner, object));
  });
}

/** The indexes of the items that fail the `unevaluatedItems` of `owner`. */
export function* unevaluatedIndexes(
  owner: Subschema,
  array: unknown[],
  meant?: ReadonlySet<Subschema>,
): Generator<number, undefined> {
  let start = 0;
  const accepting = [owner.applicators.unevaluatedItems as Subschema];
  for (const applied of inPlaceSubschemas(owner, array, meant)) {
    const { prefixItems = [], items, contains, unevaluatedItems } = applied.applicators;
    if (items || (unevaluatedItems && applied !== owner)) return;
    start = Math.max(start, prefixItems.length);
    if (contains && applied.evaluatesContained) accepting.push(contains);
  }
  for (let i = start; i < array.length; i++) if (!accepting.some(({ check }) => check(array[i]))) yield i;
}

export function additionalAndUnevaluatedTests(owner: Subschema): KeywordTest[] {
  const { additionalProperties, unevaluatedProperties, unevaluatedItems } = owner.applicators;
  const tests = owner.patterns.map(([pattern, subschema]) =>
    membersTest(subschema, (object) => Object.keys(object).filter((name) => pattern.test(name))),
  );
  if (additionalProperties && (owner.patterns.length > 0 || owner.wide.has('properties'))) {
    const select = (object: Members): string[] => Object.keys(object).filter((name) => !owner.declares(name));
    tests.push(membersTest(additionalProperties, select));
  }
  if (unevaluatedProperties) tests.push(unevaluatedPropertiesTest(owner, unevaluatedProperties));
  if (unevaluatedItems) {
    tests.push({ check: (value) => !Array.isArray(value) || unevaluatedIndexes(owner, value).next().done === true });
  }
  return tests;
}
