// A problem is an issue before it is formatted, so that it can still be compared and merged with others.
import { nearMisses } from '../../core/suggest.js';
import { canonicalText } from '../equality.js';
import { possibleSubschemas } from '../in-place.js';
import { hasType } from '../instance.js';
import type { Subschema } from '../subschema.js';
import type { Key, Location } from './location.js';

/** An `if`, a `not` or a branch of `oneOf`, without whose result at `at` a problem would not exist. */
export interface Condition {
  readonly subschema: Subschema;
  readonly at: Location;
}

interface Base {
  readonly at: Location;
  readonly message: string;
  readonly conditions?: readonly Condition[];
}

/** The value would be valid if it had one of `types`, were one of `values`, or met one of `constraints`. */
export interface WrongValue extends Base {
  readonly kind: 'value';
  readonly types: readonly string[];
  readonly values: readonly unknown[];
  readonly constraints: readonly string[];
}

export interface MissingKey extends Base {
  readonly kind: 'missing';
  /** Other sets of keys, any of which would also be valid. */
  readonly alternatives: readonly (readonly string[])[];
}

export interface UnknownKey extends Base {
  readonly kind: 'unknown';
  /** The allowed keys that it is a near miss of. */
  readonly suggestions: readonly string[];
}

export type Problem = WrongValue | MissingKey | UnknownKey;

export const mismatch = (at: Location, message: string, allowed: Partial<WrongValue> = {}): WrongValue => ({
  kind: 'value',
  at,
  message,
  types: [],
  values: [],
  constraints: [],
  ...allowed,
});

export const violation = (at: Location, message: string): WrongValue =>
  mismatch(at, message, { constraints: [message] });

/** Whether the value has the wrong type or is not among those listed, so that nothing else about it matters. */
export const isMismatch = (problem: Problem): problem is WrongValue =>
  problem.kind === 'value' && problem.constraints.length === 0;

export const dependingOn = (conditions: Condition[], problem: Problem): Problem => ({
  ...problem,
  conditions: [...(problem.conditions ?? []), ...conditions],
});

/** What both allow. */
function intersect(a: WrongValue, b: WrongValue): WrongValue {
  const valuesFor = ({ values }: WrongValue, other: WrongValue): unknown[] => {
    const listed = new Set(other.values.map(canonicalText));
    return values.filter((value) => listed.has(canonicalText(value)) || hasType(value, other.types));
  };
  const typesFor = ({ types }: WrongValue, other: WrongValue): string[] =>
    types.filter((type) => other.types.includes(type) || (type === 'integer' && other.types.includes('number')));
  const values = [...new Set([...valuesFor(a, b), ...valuesFor(b, a)])];
  const types = [...new Set([...typesFor(a, b), ...typesFor(b, a)])];
  if (values.length + types.length === 0) return a;
  const isAllOfA = values.length > 0 ? a.values.length > 0 : types.length === a.types.length;
  return mismatch(a.at, isAllOfA ? a.message : b.message, { types, values });
}

/** Keeps one problem for each key, and for each value that is a mismatch. */
function withoutRepeats(problems: Problem[]): Problem[] {
  const byPlace = new Map<Location, Problem[]>();
  for (const problem of problems) byPlace.set(problem.at, [...(byPlace.get(problem.at) ?? []), problem]);
  return [...byPlace.values()].flatMap((same): Problem | Problem[] => {
    const ofKey = same.find(({ kind }) => kind !== 'value');
    const mismatches = same.filter(isMismatch);
    if (ofKey || mismatches.length > 0) return ofKey ?? mismatches.reduce(intersect);
    return same.filter(({ message }, i) => same.findIndex((other) => other.message === message) === i);
  });
}

/** A mistyped key is both unknown and missing. It is reported at its own position. */
function joinTypos(problems: Problem[]): Problem[] {
  const missing = new Set(problems.filter((problem) => problem.kind === 'missing'));
  if (missing.size === 0) return problems;
  const joined = problems.map((problem) => {
    if (problem.kind !== 'unknown') return problem;
    const wanted = new Map<string, MissingKey>();
    for (const other of missing) {
      if (other.at.parent !== problem.at.parent) continue;
      for (const key of [other.at.key as string, ...other.alternatives.flat()]) wanted.set(key, other);
    }
    const [key] = nearMisses(problem.at.key as string, wanted.keys());
    if (key === undefined) return problem;
    missing.delete(wanted.get(key) as MissingKey);
    return { ...problem, suggestions: [key] };
  });
  return joined.filter((problem) => problem.kind !== 'missing' || missing.has(problem));
}

/** Conditions look at a member or two down, and this bounds the search for those that do. */
const MAX_CONDITION_DEPTH = 8;

/** Whether fixing `problem` may change the result of the condition. */
function affects(problem: Problem, { subschema, at }: Condition): boolean {
  const depth = problem.at.depth - at.depth;
  if (depth < 1 || depth > MAX_CONDITION_DEPTH || !problem.at.isWithin(at)) return false;
  const path = problem.at.path(at.depth);
  const last = path.pop() as Key;
  let readers = possibleSubschemas(subschema);
  for (const key of path) readers = readers.flatMap((reader) => reader.declaredFor(key)).flatMap(possibleSubschemas);
  const keys = problem.kind === 'unknown' ? [last, ...problem.suggestions] : [last];
  const reads = (reader: Subschema, key: Key): boolean =>
    reader.declaredFor(key).length > 0 || (problem.kind !== 'value' && reader.required.includes(key as string));
  return readers.some((reader) => keys.some((key) => reads(reader, key)));
}

/** Drops each problem that may only follow from another, as when a mistyped `kind` makes the wrong `if` hold. */
function withoutConsequences(problems: Problem[]): Problem[] {
  const certain = problems.filter(({ conditions }) => !conditions?.length);
  const conditions = new Set(problems.flatMap((problem) => problem.conditions ?? []));
  const doubtful = new Set([...conditions].filter((condition) => certain.some((cause) => affects(cause, condition))));
  return problems.filter((problem) => !problem.conditions?.some((condition) => doubtful.has(condition)));
}

/** The problems of keywords that must all hold, with one for each mistake. Each list is in document order. */
export function combine(lists: Problem[][]): Problem[] {
  const filled = lists.filter((list) => list.length > 0);
  if (filled.length < 2) return filled[0] ?? [];
  const problems = withoutRepeats(withoutConsequences(joinTypos(filled.flat())));
  let replaced: Location | undefined;
  return problems
    .sort((a, b) => a.at.compare(b.at))
    .filter((problem) => {
      if (replaced && problem.at.isWithin(replaced)) return false;
      replaced = isMismatch(problem) ? problem.at : undefined;
      return true;
    });
}
