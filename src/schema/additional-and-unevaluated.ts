// `patternProperties`, `additionalProperties` beside it, `unevaluatedProperties` and `unevaluatedItems`.
// TypeBox's `patternProperties` refuses a pattern that is valid only without the `u` flag. Its `unevaluatedProperties`
// and `unevaluatedItems` count what a failed `if` evaluated, and cannot see through a memoized result.
import type { Members } from '../core/values.js';
import { isJSONObject } from './instance.js';
import { NO_ADDITIONAL, tooManyItems } from './issues/explain.js';
import type { KeywordTest, Subschema } from './subschema.js';

/**
 * A subschema and those that apply to the same value: the ones that always do and, given the value, the branches
 * that it takes (2020-12 Core, section 11).
 */
function inPlaceSubschemas(subschema: Subschema, value?: object): Subschema[] {
  const found = [subschema];
  const add = (other?: Subschema): unknown => other && !found.includes(other) && found.push(other);
  for (const { references, applicators } of found) {
    references.forEach(add);
    applicators.allOf?.forEach(add);
    if (!value) continue;
    const { anyOf, oneOf, dependentSchemas, if: condition } = applicators;
    if (anyOf) for (const branch of anyOf) if (branch.check(value)) add(branch);
    if (oneOf) for (const branch of oneOf) if (branch.check(value)) add(branch);
    if (condition?.check(value)) [condition, applicators.then].forEach(add);
    else if (condition) add(applicators.else);
    if (!dependentSchemas || !isJSONObject(value)) continue;
    for (const [name, dependent] of Object.entries(dependentSchemas)) if (Object.hasOwn(value, name)) add(dependent);
  }
  return found;
}

const declares = ({ names, patterns }: Subschema, name: string): boolean =>
  names.has(name) || (patterns.length > 0 && patterns.some(([pattern]) => pattern.test(name)));

/** Applies `subschema` to the members that `select` names. `falseMessage` is the message if the subschema is `false`. */
function membersTest(subschema: Subschema, select: (object: Members) => string[], falseMessage?: string): KeywordTest {
  return {
    check: (value) => !isJSONObject(value) || select(value).every((name) => subschema.check(value[name])),
    *explain(value) {
      for (const key of select(value as Members)) {
        const member = (value as Members)[key];
        if (falseMessage && subschema.source === false) yield { key, message: falseMessage };
        else if (!subschema.check(member)) yield { key, subschema, value: member };
      }
    },
  };
}

function unevaluatedNames(owner: Subschema): (object: Members) => string[] {
  const evaluates = (subschema: Subschema, name: string): boolean =>
    declares(subschema, name) ||
    subschema.applicators.additionalProperties !== undefined ||
    (subschema !== owner && subschema.applicators.unevaluatedProperties !== undefined);
  const without = (names: string[], subschemas: Subschema[]): string[] =>
    names.filter((name) => !subschemas.some((subschema) => evaluates(subschema, name)));
  // Found at the first check, since the subschemas that `owner` refers to are not filled in yet.
  let certain: Subschema[] | undefined;
  return (object) => {
    certain ??= inPlaceSubschemas(owner);
    const rest = without(Object.keys(object), certain);
    return rest.length === 0 ? rest : without(rest, inPlaceSubschemas(owner, object));
  };
}

function unevaluatedItemsTest(owner: Subschema, subschema: Subschema): KeywordTest {
  function* failures(array: unknown[]): Generator<number, undefined> {
    let start = 0;
    const contained: Subschema[] = [];
    for (const applied of inPlaceSubschemas(owner, array)) {
      const { prefixItems = [], items, contains, unevaluatedItems } = applied.applicators;
      if (items || (unevaluatedItems && applied !== owner)) return;
      start = Math.max(start, prefixItems.length);
      if (contains && applied.evaluatesContained) contained.push(contains);
    }
    for (let i = start; i < array.length; i++) {
      if (!subschema.check(array[i]) && !contained.some(({ check }) => check(array[i]))) yield i;
    }
  }
  return {
    check: (value) => !Array.isArray(value) || failures(value).next().done === true,
    *explain(value) {
      for (const key of failures(value as unknown[])) {
        if (subschema.source === false) return yield { message: tooManyItems(key) };
        yield { key, subschema, value: (value as unknown[])[key] };
      }
    },
  };
}

export function additionalAndUnevaluatedTests(owner: Subschema): KeywordTest[] {
  const { additionalProperties, unevaluatedProperties, unevaluatedItems } = owner.applicators;
  const tests = owner.patterns.map(([pattern, subschema]) =>
    membersTest(subschema, (object) => Object.keys(object).filter((name) => pattern.test(name))),
  );
  if (additionalProperties && owner.patterns.length > 0) {
    const select = (object: Members): string[] => Object.keys(object).filter((name) => !declares(owner, name));
    tests.push(membersTest(additionalProperties, select, NO_ADDITIONAL));
  }
  if (unevaluatedProperties) {
    tests.push(membersTest(unevaluatedProperties, unevaluatedNames(owner), 'must NOT have unevaluated properties'));
  }
  if (unevaluatedItems) tests.push(unevaluatedItemsTest(owner, unevaluatedItems));
  return tests;
}
