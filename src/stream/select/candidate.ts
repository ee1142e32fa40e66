// What `CandidateBuffer` records of a value, and how the selected values are listed once its filters are decided.
import type { Fault } from '../../decode/faults.js';
import {
  advance,
  type Filter,
  isFilter,
  lookahead,
  nextSegments,
  type QueryState,
  type Segment,
  takesKey,
  timesSelected,
} from '../../jsonpath/query.js';
import type { Chunk } from '../chunk.js';
import type { PathLink } from '../path-link.js';
import { Span } from '../span.js';
import type { Absence } from './required.js';

/** `$..*..*..*` and `$[*,*][*,*]` select a value many times over, and the count can grow without bound. */
const MAX_REPEATS = 100;
const TOO_OFTEN: Fault = [`The path selects this value more than ${MAX_REPEATS} times`, 'too-large'];

/** Some of the input, whose first byte is at `offset` in the whole. */
export interface Text {
  readonly chunk: Chunk;
  readonly offset: number;
}

export const NONE: readonly never[] = [];

/** A value that may be selected, or may hold one that is. */
export class Candidate {
  end = 0;
  /**
   * The query states that may apply here. An undecided selector counts as a match. While the candidate is buffered for
   * a later decision, this is `NONE`, which halves the memory.
   */
  states: readonly QueryState[] = NONE;
  /** The filters that it has failed. */
  failed: readonly Filter[] = NONE;
  /** How many elements it has had so far. */
  length = 0;
  /** The candidates directly in it, and the number of all its descendants. */
  members: Candidate[] | undefined = undefined;
  heldCount = 0;
  absences: Absence[] | undefined = undefined;
  /** Only the outermost buffered candidate has this. */
  text: Text | undefined = undefined;

  constructor(
    readonly parent: Candidate | undefined,
    readonly link: PathLink | undefined,
    /** This and `end` are offsets in the whole input. */
    public start: number,
  ) {}

  /**
   * Its states, given those of its parent. `knowsLength` says that enough of the parent's length is known to decide.
   */
  follow(outer: readonly QueryState[], knowsLength: boolean): QueryState[] {
    const { key } = this.link as PathLink;
    const { length } = this.parent as Candidate;
    return advance(outer, (selector) => {
      if (isFilter(selector)) return !this.failed.includes(selector);
      return (!knowsLength && typeof key === 'number' && lookahead(selector) > 0) || takesKey(selector, key, length);
    });
  }

  /** Whether it is selected once and holds nothing more, as most are. */
  get isSingle(): boolean {
    return !this.members && !this.absences && timesSelected(this.states) === 1;
  }

  spanIn({ chunk, offset }: Text): Span {
    const span = new Span(chunk, this.start - offset, this.link);
    span.extend(chunk, this.end - offset);
    return span;
  }
}

/** The conditions that the paths put on the members of a value, beyond their keys. */
export interface Conditions {
  readonly filters: readonly Filter[];
  /** Whether a member that fails them all can be skipped. */
  readonly areDecisive: boolean;
  readonly lookahead: number;
}

function conditionsIn(segments: readonly Segment[]): Conditions {
  const selectors = segments.flatMap((segment) => segment.selectors);
  const filters = selectors.filter(isFilter);
  return {
    filters,
    areDecisive:
      filters.length > 0 && filters.length === selectors.length && !segments.some(({ isDescendant }) => isDescendant),
    lookahead: selectors.reduce((most: number, selector) => Math.max(most, lookahead(selector)), 0),
  };
}

const bySegment = /* @__PURE__ */ new WeakMap<Segment, Conditions>();

/** Usually one segment applies to a container, and the same one to many, so the result is cached by segment. */
export function conditionsOf(states: readonly QueryState[]): Conditions {
  const segment = states.length === 1 ? states[0].query[states[0].matched] : undefined;
  if (!segment) return conditionsIn(nextSegments(states));
  if (!bySegment.has(segment)) bySegment.set(segment, conditionsIn([segment]));
  return bySegment.get(segment) as Conditions;
}

/**
 * The selected values in a candidate, in the order in which they start or, with `byEnd`, end.
 * @throws JSONDecodeError where a required name is absent.
 */
export function* selectedIn(top: Candidate, byEnd: boolean): Generator<Span> {
  const text = top.text as Text;
  const topStates = top.parent && top.states === NONE ? top.follow(top.parent.states, true) : top.states;
  const open = [{ candidate: top, states: topStates, next: 0 }];
  while (open.length > 0) {
    const level = open[open.length - 1];
    const { candidate, states } = level;
    const member = states.length > 0 ? candidate.members?.[level.next] : undefined;
    if (byEnd ? !member : level.next === 0) {
      const times = timesSelected(states);
      if (times > MAX_REPEATS) throw candidate.spanIn(text).error(TOO_OFTEN);
      for (let i = 0; i < times; i++) yield candidate.spanIn(text);
    }
    level.next++;
    if (member) {
      open.push({ candidate: member, states: member.follow(states, true), next: 0 });
      continue;
    }
    const absence = candidate.absences?.find(({ segment }) => nextSegments(states).includes(segment));
    if (absence) throw absence.error();
    open.pop();
  }
}
