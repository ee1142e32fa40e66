// The keywords for members that `properties` and `prefixItems` leave over.
// TypeBox's `patternProperties` refuses a pattern that is valid only without the `u` flag. Its `unevaluatedProperties`
// and `unevaluatedItems` count what a failed `if` evaluated, and cannot see through a remembered verdict.
import type { Members } from '../core/values.js';
import { NO_ADDITIONAL, tooManyItems } from './issues.js';
import type { KeywordTest, SchemaRule } from './subschema.js';
import { isJSONObject } from './instance.js';

/**
 * A rule and those that apply to the same value: the ones that always do and, given the value, the branches that it
 * takes (2020-12 Core, section 11).
 */
function appliedRules(rule: SchemaRule, value?: object): SchemaRule[] {
  const found = [rule];
  const add = (other?: SchemaRule): unknown => other && !found.includes(other) && found.push(other);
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

const declares = ({ names, patterns }: SchemaRule, name: string): boolean =>
  names.has(name) || (patterns.length > 0 && patterns.some(([pattern]) => pattern.test(name)));

/** Applies `rule` to the members that `select` names. `falseMessage` is the message if the rule is `false`. */
function membersTest(rule: SchemaRule, select: (object: Members) => string[], falseMessage?: string): KeywordTest {
  return {
    check: (value) => !isJSONObject(value) || select(value).every((name) => rule.check(value[name])),
    *explain(value) {
      for (const key of select(value as Members)) {
        const member = (value as Members)[key];
        if (falseMessage && rule.written === false) yield { key, message: falseMessage };
        else if (!rule.check(member)) yield { key, rule, value: member };
      }
    },
  };
}

function unevaluatedNames(owner: SchemaRule): (object: Members) => string[] {
  const evaluates = (rule: SchemaRule, name: string): boolean =>
    declares(rule, name) ||
    rule.applicators.additionalProperties !== undefined ||
    (rule !== owner && rule.applicators.unevaluatedProperties !== undefined);
  const without = (names: string[], rules: SchemaRule[]): string[] =>
    names.filter((name) => !rules.some((rule) => evaluates(rule, name)));
  // Found at the first check, since the rules that `owner` refers to are not filled in yet.
  let certain: SchemaRule[] | undefined;
  return (object) => {
    certain ??= appliedRules(owner);
    const rest = without(Object.keys(object), certain);
    return rest.length === 0 ? rest : without(rest, appliedRules(owner, object));
  };
}

function unevaluatedItemsTest(owner: SchemaRule, rule: SchemaRule): KeywordTest {
  function* failures(array: unknown[]): Generator<number, undefined> {
    let start = 0;
    const contained: SchemaRule[] = [];
    for (const applied of appliedRules(owner, array)) {
      const { prefixItems = [], items, contains, unevaluatedItems } = applied.applicators;
      if (items || (unevaluatedItems && applied !== owner)) return;
      start = Math.max(start, prefixItems.length);
      if (contains && applied.evaluatesContained) contained.push(contains);
    }
    for (let i = start; i < array.length; i++) {
      if (!rule.check(array[i]) && !contained.some(({ check }) => check(array[i]))) yield i;
    }
  }
  return {
    check: (value) => !Array.isArray(value) || failures(value).next().done === true,
    *explain(value) {
      for (const key of failures(value as unknown[])) {
        if (rule.written === false) return yield { message: tooManyItems(key) };
        yield { key, rule, value: (value as unknown[])[key] };
      }
    },
  };
}

export function leftoverTests(owner: SchemaRule): KeywordTest[] {
  const { additionalProperties, unevaluatedProperties, unevaluatedItems } = owner.applicators;
  const tests = owner.patterns.map(([pattern, rule]) =>
    membersTest(rule, (object) => Object.keys(object).filter((name) => pattern.test(name))),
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
