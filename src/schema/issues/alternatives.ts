// Finds the branch that was meant, where a value fails every branch of `anyOf` or `oneOf`.
import { nearMisses } from '../../core/suggest.js';
import { inPlaceSubschemas } from '../in-place.js';
import type { KeywordTest, Subschema } from '../subschema.js';
import type { Location } from './location.js';
import { isMismatch, type MissingKey, mismatch, type Problem, type WrongValue } from './problems.js';

export interface Branch {
  readonly subschema: Subschema;
  /** At least one, in document order. */
  readonly problems: Problem[];
}

/** A branch that allows the value's type. */
interface Candidate extends Branch {
  /** Its subschemas that apply to the value itself. */
  readonly applied: Subschema[];
  /** The first problem of each member that has one of its own. */
  readonly byMember: Map<Location, Problem>;
  /** How many of the value's keys it declares, counting typos of the keys that it finds missing. */
  readonly known: number;
}

function toCandidate({ subschema, problems }: Branch, at: Location): Candidate {
  const applied = inPlaceSubschemas(subschema, at.value, at.meant);
  const own = problems.filter((problem) => problem.at.parent === at).reverse();
  const isKnown = (key: string): boolean => applied.some((part) => part.declares(key) || part.required.includes(key));
  const byMember = new Map(own.map((problem) => [problem.at, problem]));
  const mistyped = own.filter(
    (problem) => problem.kind === 'missing' && problem.at.typos().some((key) => !isKnown(key)),
  );
  return { subschema, problems, applied, byMember, known: at.keys.filter(isKnown).length + mistyped.length };
}

/** The candidate's `const` and `enum` keywords for a member. */
const enumsFor = ({ applied }: Candidate, { key, value }: Location): KeywordTest[] =>
  applied
    .flatMap((part) => part.declaredFor(key))
    .flatMap((part) => inPlaceSubschemas(part, value))
    .flatMap(({ tests }) => tests.filter((test) => test.allowed));

const membersAtFault = (candidates: Candidate[]): Location[] => [
  ...new Set(candidates.flatMap(({ byMember }) => [...byMember.keys()])),
];

function withHighest(candidates: Candidate[], score: (candidate: Candidate) => number): Candidate[] {
  const scores = candidates.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b));
  return candidates.filter((_, i) => scores[i] === highest);
}

/** A discriminator is a member whose value some branch lists. The more branches it rules out, the more it counts. */
function byDiscriminators(candidates: Candidate[]): Candidate[] {
  const weights = new Map<Location, number>();
  for (const member of membersAtFault(candidates)) {
    const accepting = candidates.filter(({ byMember }) => !byMember.has(member));
    const listsIt = (candidate: Candidate): boolean =>
      enumsFor(candidate, member).some(({ check }) => check(member.value));
    if (accepting.some(listsIt)) weights.set(member, candidates.length - accepting.length);
  }
  return withHighest(candidates, ({ byMember }) =>
    [...byMember.keys()].reduce((sum, member) => sum - (weights.get(member) ?? 0), 0),
  );
}

function isTypo(problem: Problem): boolean {
  if (problem.kind !== 'value') return problem.kind === 'unknown' && problem.suggestions.length > 0;
  const { value } = problem.at;
  const words = problem.values.filter((allowed) => typeof allowed === 'string');
  return typeof value === 'string' && nearMisses(value, words).length > 0;
}

/**
 * How well the value matched: each key that the branch declares adds to the score, and each problem on this level
 * subtracts.
 */
function fit({ problems, byMember, known }: Candidate, at: Location): number {
  const faults = [...byMember.values()].filter((problem) => !isTypo(problem)).length;
  const own = problems.filter((problem) => problem.at === at).length;
  return known - faults - own;
}

/** One problem that allows whatever any of the branches does. Each list is of problems with the same value. */
function union(lists: WrongValue[][]): WrongValue {
  const all = lists.flat();
  const constraints = lists.flatMap((list) =>
    list.length === 1 ? list[0].constraints : list.map(({ message }) => message).join(' and '),
  );
  const lead = all.find(({ values }) => values.length > 0) ?? all.find(({ types }) => types.length > 0) ?? all[0];
  return mismatch(lead.at, lead.message, {
    types: [...new Set(all.flatMap(({ types }) => types))],
    values: [...new Set(all.flatMap(({ values }) => values))],
    constraints: [...new Set(constraints)],
    conditions: all.flatMap(({ conditions = [] }) => conditions),
  });
}

/** Adds to a branch's only problem what would satisfy the other branches instead. */
function withAlternatives(problem: Problem, others: Candidate[]): Problem {
  if (problem.kind === 'missing') {
    const keys = others
      .map(({ problems }) => problems)
      .filter((list) => list.every(({ kind, at }) => kind === 'missing' && at.parent === problem.at.parent))
      .filter((list) => list.every(({ at }) => at !== problem.at))
      .flatMap((list) => [
        list.map(({ at }) => at.key as string),
        ...(list.length === 1 ? (list[0] as MissingKey).alternatives : []),
      ]);
    return { ...problem, alternatives: [...problem.alternatives, ...keys] };
  }
  const same = others
    .map(({ problems }) => problems)
    .filter((list) => list.every(({ kind, at }) => kind === 'value' && at === problem.at));
  return problem.kind === 'value' && same.length > 0 ? union([[problem], ...(same as WrongValue[][])]) : problem;
}

/** The problems of `best`, where the discriminator `tag` is missing or has a value that no candidate lists. */
function withoutDiscriminator(best: Candidate, candidates: Candidate[], tag: Location): Problem[] {
  const own = best.byMember.get(tag) as Problem;
  // Which keys belong is only a guess, unless the other branches that may have been meant agree.
  const rivals = isTypo(own) ? [] : candidates.filter(({ known }) => known >= best.known);
  for (const { subschema } of rivals) tag.parent?.meant.add(subschema);
  const isCertain = ({ kind, at }: Problem): boolean =>
    kind === 'value' || at.parent !== tag.parent || rivals.every(({ byMember }) => byMember.has(at));
  const lists = [...new Set([best, ...candidates])].map(({ byMember }) => [byMember.get(tag) as WrongValue]);
  return best.problems
    .filter(isCertain)
    .map((problem) => (problem === own && own.kind === 'value' ? union(lists) : problem));
}

/** The problems to report for a value that fails all the branches. */
export function problemsOfMeantBranch(branches: Branch[], at: Location): Problem[] {
  const failsAsAWhole = ({ problems }: Branch): boolean => problems.every((problem) => problem.at === at);
  const merge = (list: Branch[]): Problem[] => [union(list.map(({ problems }) => problems as WrongValue[]))];
  const ofType = branches.filter(({ problems: [first] }) => first.at !== at || !isMismatch(first));
  if (ofType.length === 0 || typeof at.value !== 'object' || at.value === null) return merge(branches);

  const candidates = byDiscriminators(ofType.map((branch) => toCandidate(branch, at)));
  const fittest = withHighest(candidates, (candidate) => fit(candidate, at));
  const simplest = withHighest(fittest, ({ problems }) => -problems.length);
  const [best] = withHighest(simplest, ({ problems }) => problems[0].at.depth);
  at.meant.add(best.subschema);
  if (failsAsAWhole(best)) return merge(candidates.filter(failsAsAWhole));

  const isUnresolved = (member: Location): boolean =>
    candidates.every((candidate) => {
      const problem = candidate.byMember.get(member);
      if (problem?.kind === 'missing') return enumsFor(candidate, member).length > 0;
      return problem?.kind === 'value' && problem.values.length > 0;
    });
  const tag = candidates.length > 1 && [...best.byMember.keys()].find(isUnresolved);
  if (tag) return withoutDiscriminator(best, candidates, tag);
  if (best.problems.length > 1) return best.problems;
  const rivals = candidates.filter((candidate) => candidate !== best && candidate.known >= best.known);
  return [withAlternatives(best.problems[0], rivals)];
}
