// The engine's `patternProperties` refuses a pattern that is valid only without the `u` flag. Its `unevaluatedProperties`
// and `unevaluatedItems` count what a failed `if` evaluated, and cannot see through a remembered verdict.
import type { Members } from '../core/values.js';
import { NO_ADDITIONAL, tooManyItems } from './issues.js';
import type { Rule, Test } from './rule.js';
import { isObject } from './stand-in.js';

/**
 * A rule and those that apply to the same value: the ones that always do and, given the value, the branches that it
 * takes (2020-12 Core, section 11).
 */
function appliedRules(rule: Rule, value?: object): Rule[] {
  const found = [rule];
  const add = (other?: Rule): unknown => other && !found.includes(other) && found.push(other);
  for (const { references, applicators } of found) {
    references.forEach(add);
    applicators.allOf?.forEach(add);
    if (!value) continue;
    const { anyOf, oneOf, dependentSchemas, if: condition } = applicators;
    if (anyOf) for (const branch of anyOf) if (branch.check(value)) add(branch);
    if (oneOf) for (const branch of oneOf) if (branch.check(value)) add(branch);
    if (condition?.check(value)) [condition, applicators.then].forEach(add);
    else if (condition) add(applicators.else);
    if (!dependentSchemas || !isObject(value)) continue;
    for (const [name, dependent] of Object.entries(dependentSchemas)) if (Object.hasOwn(value, name)) add(dependent);
  }
  return found;
}

const declares = ({ names, patterns }: Rule, name: string): boolean =>
  names.has(name) || (patterns.length > 0 && patterns.some(([pattern]) => pattern.test(name)));

/** Applies `rule` to the members that `select` names. `refusal` is the message if the rule is `false`. */
function membersTest(rule: Rule, select: (object: Members) => string[], refusal?: string): Test {
  return {
    check: (value) => !isObject(value) || select(value).every((name) => rule.check(value[name])),
    *explain(value) {
      for (const key of select(value as Members)) {
        const member = (value as Members)[key];
        if (refusal && rule.source === false) yield { key, message: refusal };
        else if (!rule.check(member)) yield { key, rule, value: member };
      }
    },
  };
}

function unevaluatedNames(owner: Rule): (object: Members) => string[] {
  const evaluates = (rule: Rule, name: string): boolean =>
    declares(rule, name) ||
    rule.applicators.additionalProperties !== undefined ||
    (rule !== owner && rule.applicators.unevaluatedProperties !== undefined);
  const without = (names: string[], rules: Rule[]): string[] =>
    names.filter((name) => !rules.some((rule) => evaluates(rule, name)));
  // The rules that it refers to are not filled in yet.
  let certain: Rule[] | undefined;
  return (object) => {
    certain ??= appliedRules(owner);
    const rest = without(Object.keys(object), certain);
    return rest.length === 0 ? rest : without(rest, appliedRules(owner, object));
  };
}

function unevaluatedItemsTest(owner: Rule, rule: Rule): Test {
  function* failures(array: unknown[]): Generator<number, undefined> {
    let start = 0;
    const contained: Rule[] = [];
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
        if (rule.source === false) return yield { message: tooManyItems(key) };
        yield { key, rule, value: (value as unknown[])[key] };
      }
    },
  };
}

export function leftoverTests(owner: Rule): Test[] {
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
