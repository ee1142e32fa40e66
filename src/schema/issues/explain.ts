// Explains why a value fails. It descends only into what has failed, and explains each subschema once at each place, so
// its time is linear even where alternatives are nested.
import { Check, type XSchema } from 'typebox/schema';
import type { Path } from '../../core/paths.js';
import { nearMisses } from '../../core/suggest.js';
import type { Members } from '../../core/values.js';
import { unevaluatedIndexes, unevaluatedNames } from '../additional-and-unevaluated.js';
import { inPlaceSubschemas, possibleSubschemas } from '../in-place.js';
import { hasType, isJSONObject } from '../instance.js';
import { typeMessage } from '../numbers.js';
import type { Subschema } from '../subschema.js';
import { type Branch, problemsOfMeantBranch } from './alternatives.js';
import { Location } from './location.js';
import {
  ASSERTION_MESSAGES,
  ambiguityMessage,
  demandOf,
  messageOf,
  negationMessage,
  tooManyItems,
} from './messages.js';
import { combine, dependingOn, mismatch, type Problem, violation, type WrongValue } from './problems.js';

export interface Issue {
  readonly message: string;
  readonly path: Path;
}

const MAX_ISSUES = 100;

/** Yields a subschema and a place, and is sent the problems there. That keeps a deep value off the call stack. */
type Search<Result = Problem[]> = Generator<[Subschema, Location], Result, Problem[]>;

function* problemsOf(subschema: Subschema | undefined, at: Location): Search {
  return !subschema || subschema.check(at.value) ? [] : yield [subschema, at];
}

/** The problems of the keywords that look at the value itself. */
function ownProblems(subschema: Subschema, at: Location): Problem[] {
  const { source, assertions, applicators, types, tests } = subschema;
  const { value } = at;
  const failed = tests.filter((test) => test.message && !test.check(value));
  const problems = failed.map(({ message, allowed }) => {
    const text = typeof message === 'function' ? message(value) : (message as string);
    return allowed ? mismatch(at, text, { values: allowed }) : violation(at, text);
  });
  if (types.length > 0 && !hasType(value, types)) problems.push(mismatch(at, typeMessage(types), { types }));
  for (const [keyword, describe] of Object.entries(ASSERTION_MESSAGES)) {
    if (assertions[keyword] === undefined || Check({ [keyword]: assertions[keyword] } as XSchema, value)) continue;
    problems.push(violation(at, describe((keyword === 'pattern' ? (source as Members) : assertions)[keyword])));
  }
  const { contains, not } = applicators;
  if (contains && Array.isArray(value)) {
    const { minContains = 1, maxContains = Infinity } = assertions as Record<string, number>;
    const count = value.filter((item) => contains.check(item)).length;
    const most = maxContains === Infinity ? '' : ` and no more than ${maxContains}`;
    const message = `must contain at least ${minContains}${most} valid item(s)`;
    if (count < minContains || count > maxContains) problems.push(violation(at, message));
  }
  if (!not?.check(value)) return problems;
  return [...problems, dependingOn([{ subschema: not, at }], violation(at, negationMessage(not, value)))];
}

function missingKeys({ required, assertions }: Subschema, at: Location): Problem[] {
  const messages = new Map<string, string>();
  for (const key of required) if (!at.has(key)) messages.set(key, `must have required property '${key}'`);
  for (const [name, keys] of Object.entries((assertions.dependentRequired ?? {}) as Record<string, string[]>)) {
    if (!at.has(name)) continue;
    const needed = `${keys.length === 1 ? 'property' : 'properties'} ${keys.join(', ')}`;
    const message = `must have ${needed} when property ${name} is present`;
    for (const key of keys) if (!at.has(key) && !messages.has(key)) messages.set(key, message);
  }
  return [...messages]
    .slice(0, MAX_ISSUES + 1)
    .map(([key, message]) => ({ kind: 'missing', at: at.member(key), message, alternatives: [] }));
}

function unknownKey(at: Location, message: string, known: readonly unknown[]): Problem {
  const absent = known.filter((key): key is string => typeof key === 'string' && !at.parent?.has(key));
  return { kind: 'unknown', at, message, suggestions: nearMisses(at.key as string, absent) };
}

const allowedKeys = ({ applicators: { properties = {} } }: Subschema): string[] =>
  Object.keys(properties).filter((key) => properties[key].source !== false);

/** The first problems of the members of an object or an array. `explain` is called with the index of each. */
function* eachMember(count: number, explain: (index: number) => Search): Search {
  const problems: Problem[] = [];
  for (let i = 0; i < count && problems.length <= MAX_ISSUES; i++) problems.push(...(yield* explain(i)));
  return problems.slice(0, MAX_ISSUES + 1);
}

function* objectProblems(subschema: Subschema, at: Location): Search {
  const { additionalProperties, propertyNames } = subschema.applicators;
  return yield* eachMember(at.keys.length, function* (i) {
    const key = at.keys[i];
    if (propertyNames && !propertyNames.check(key)) {
      const [why] = (yield [propertyNames, new Location(key)]) as WrongValue[];
      return [unknownKey(at.member(key, i), `property name must be valid: it ${demandOf(why)}`, why.values)];
    }
    const parts = subschema.declaredFor(key);
    if (parts.length === 0 && additionalProperties) {
      const message = 'must NOT have additional properties';
      if (additionalProperties.source === false)
        return [unknownKey(at.member(key, i), message, allowedKeys(subschema))];
      parts.push(additionalProperties);
    }
    const lists: Problem[][] = [];
    for (const part of parts) if (!part.check((at.value as Members)[key])) lists.push(yield [part, at.member(key, i)]);
    return combine(lists);
  });
}

function* arrayProblems({ applicators: { prefixItems = [], items } }: Subschema, at: Location): Search {
  const array = at.value as unknown[];
  return yield* eachMember(items ? array.length : Math.min(array.length, prefixItems.length), function* (i) {
    const part = prefixItems[i] ?? items;
    return part.check(array[i]) ? [] : yield [part, at.member(i, i)];
  });
}

function* unevaluatedProblems(subschema: Subschema, at: Location): Search {
  const { unevaluatedProperties, unevaluatedItems } = subschema.applicators;
  const { value } = at;
  if (unevaluatedItems && Array.isArray(value)) {
    const indexes = [...unevaluatedIndexes(subschema, value, at.meant)];
    if (unevaluatedItems.source === false) return indexes.slice(0, 1).map((i) => violation(at, tooManyItems(i)));
    return yield* eachMember(indexes.length, (i) => problemsOf(unevaluatedItems, at.member(indexes[i], indexes[i])));
  }
  if (!unevaluatedProperties || !isJSONObject(value)) return [];
  const applied = inPlaceSubschemas(subschema, value, at.meant);
  const names = new Set(unevaluatedNames(subschema, at.keys, applied));
  return yield* eachMember(at.keys.length, function* (i) {
    const key = at.keys[i];
    if (!names.has(key) || unevaluatedProperties.check(value[key])) return [];
    const member = at.member(key, i);
    const problems =
      unevaluatedProperties.source === false
        ? [unknownKey(member, 'must NOT have unevaluated properties', applied.flatMap(allowedKeys))]
        : yield [unevaluatedProperties, member];
    // The key may belong to a `then` or an `else` that does not apply because of another mistake.
    const declares = (part?: Subschema): unknown => part && possibleSubschemas(part).some((one) => one.declares(key));
    const conditions = applied.flatMap(({ applicators: { if: subschema, then, else: otherwise } }) =>
      subschema && (declares(then) || declares(otherwise)) ? { subschema, at } : [],
    );
    return problems.map((problem) => dependingOn(conditions, problem));
  });
}

function* conditionalProblems({ applicators }: Subschema, at: Location): Search {
  const { if: subschema, then, else: otherwise } = applicators;
  if (!subschema) return [];
  const [taken, other] = subschema.check(at.value) ? [then, otherwise] : [otherwise, then];
  const problems = yield* problemsOf(taken, at);
  if (problems.length === 0) return problems;
  const wrongEitherWay = new Set((yield* problemsOf(other, at)).map((problem) => problem.at));
  const conditions = [{ subschema, at }];
  return problems.map((problem) => (wrongEitherWay.has(problem.at) ? problem : dependingOn(conditions, problem)));
}

function* alternativeProblems({ applicators }: Subschema, keyword: 'anyOf' | 'oneOf', at: Location): Search {
  const subschemas = applicators[keyword];
  if (!subschemas) return [];
  const matched = subschemas.filter((subschema) => subschema.check(at.value));
  if (matched.length > 1 && keyword === 'oneOf') {
    const conditions = matched.map((subschema) => ({ subschema, at }));
    return [dependingOn(conditions, violation(at, ambiguityMessage(matched, subschemas)))];
  }
  if (matched.length > 0) return [];
  const branches: Branch[] = [];
  for (const subschema of subschemas) {
    const problems = yield [subschema, at];
    if (problems.length > 0) branches.push({ subschema, problems });
  }
  return branches.length > 0 ? problemsOfMeantBranch(branches, at) : [];
}

function* explain(subschema: Subschema, at: Location): Search {
  const { source, references, applicators } = subschema;
  if (source === false) return [mismatch(at, 'boolean schema is false')];
  const lists = ownProblems(subschema, at).map((problem) => [problem]);
  const isObject = isJSONObject(at.value);
  if (isObject) lists.push(missingKeys(subschema, at), yield* objectProblems(subschema, at));
  if (Array.isArray(at.value)) lists.push(yield* arrayProblems(subschema, at));
  for (const part of [...references, ...(applicators.allOf ?? [])]) lists.push(yield* problemsOf(part, at));
  for (const [key, part] of Object.entries(applicators.dependentSchemas ?? {})) {
    if (isObject && at.has(key)) lists.push(yield* problemsOf(part, at));
  }
  lists.push(yield* conditionalProblems(subschema, at));
  for (const keyword of ['anyOf', 'oneOf'] as const) lists.push(yield* alternativeProblems(subschema, keyword, at));
  // Last, since it needs to know which branches were meant.
  lists.push(yield* unevaluatedProblems(subschema, at));
  // A value that `enum` lists but another keyword refuses must not be offered.
  return combine(lists).map((problem) =>
    problem.at === at && problem.kind === 'value'
      ? { ...problem, values: problem.values.filter((value) => subschema.check(value)) }
      : problem,
  );
}

/** The first issues of a value that fails a subschema, in document order. */
export function issuesOf(root: Subschema, value: unknown): { issues: Issue[]; hasMore?: true } {
  const open: [Search, Subschema, Location][] = [];
  const explained = new Map<Subschema, Map<Location, Problem[]>>();
  const enter = (subschema: Subschema, at: Location): Problem[] => {
    // A reference that leads back to a subschema that is still open adds nothing.
    if (at.failed.has(subschema)) return explained.get(subschema)?.get(at) ?? [];
    at.failed.add(subschema);
    open.push([explain(subschema, at), subschema, at]);
    return [];
  };
  let problems = enter(root, new Location(value));
  while (open.length > 0) {
    const [search, subschema, at] = open[open.length - 1];
    const step = search.next(problems);
    problems = step.done ? step.value : enter(...step.value);
    if (!step.done) continue;
    explained.set(subschema, (explained.get(subschema) ?? new Map()).set(at, problems));
    open.pop();
  }
  const issues = problems
    .slice(0, MAX_ISSUES)
    .map((problem) => ({ message: messageOf(problem), path: problem.at.path() }));
  return problems.length > MAX_ISSUES ? { issues, hasMore: true } : { issues };
}
