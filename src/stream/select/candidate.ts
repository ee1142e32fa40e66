// What the sieve keeps of a value, and how the selected values are read off once all about them is known.
import type { Fault } from '../../decode/faults.js';
import {
  advance,
  type Filter,
  isFilter,
  lookahead,
  nextSegments,
  type Segment,
  type Thread,
  takesKey,
  timesSelected,
} from '../../jsonpath/query.js';
import type { Chunk } from '../chunk.js';
import type { PathLink } from '../path-link.js';
import { Span } from '../span.js';
import type { Absence } from './required.js';

/** `$..*..*..*` and `$[*,*][*,*]` select a value many times over, and the count can grow without bound. */
const MOST_REPEATS = 100;
const TOO_OFTEN: Fault = [`The path selects this value more than ${MOST_REPEATS} times`, 'too-large'];

/** Some of the input, whose first byte is at `offset` in the whole. */
export interface Text {
  readonly chunk: Chunk;
  readonly offset: number;
}

export const NONE: readonly never[] = [];

/** A value that may be selected, or may hold one that is. */
export class Candidate {
  readonly parent: Candidate | undefined;
  readonly trail: PathLink | undefined;
  /** Offsets in the whole input. */
  start: number;
  end = 0;
  /** The ways in which the paths may lead here. What is not known yet counts as a match. While it is held
   * for what comes later, this is `NONE`, which saves half of the memory. */
  threads: readonly Thread[] = NONE;
  /** The filters that it has failed. */
  failed: readonly Filter[] = NONE;
  /** How many elements it has had so far. */
  length = 0;
  /** The findings in it, and their number with all of theirs. */
  members: Candidate[] | undefined = undefined;
  heldCount = 0;
  absences: Absence[] | undefined = undefined;
  /** Only the outermost that is held has this. */
  text: Text | undefined = undefined;

  constructor(parent: Candidate | undefined, trail: PathLink | undefined, start: number) {
    this.parent = parent;
    this.trail = trail;
    this.start = start;
  }

  /** Its threads, given those of its parent. `knowsLength` says that the parent has enough elements to judge by. */
  follow(outer: readonly Thread[], knowsLength: boolean): Thread[] {
    const { key } = this.trail as PathLink;
    const { length } = this.parent as Candidate;
    return advance(outer, (choice) => {
      if (isFilter(choice)) return !this.failed.includes(choice);
      return (!knowsLength && typeof key === 'number' && lookahead(choice) > 0) || takesKey(choice, key, length);
    });
  }

  /** Whether it is selected once and holds nothing more, as most are. */
  get isSingle(): boolean {
    return !this.members && !this.absences && timesSelected(this.threads) === 1;
  }

  spanIn({ chunk, offset }: Text): Span {
    const span = new Span(chunk, this.start - offset, this.trail);
    span.extend(chunk, this.end - offset);
    return span;
  }
}

/** What the paths ask about the members of a value, beyond their keys. */
export interface Questions {
  readonly filters: readonly Filter[];
  /** Whether nothing is wanted of a member that fails them all. */
  readonly areDecisive: boolean;
  readonly lookahead: number;
}

function questionsIn(segments: readonly Segment[]): Questions {
  const choices = segments.flatMap((segment) => segment.choices);
  const filters = choices.filter(isFilter);
  return {
    filters,
    areDecisive:
      filters.length > 0 && filters.length === choices.length && !segments.some(({ isDescendant }) => isDescendant),
    lookahead: choices.reduce((most: number, choice) => Math.max(most, lookahead(choice)), 0),
  };
}

const bySegment = /* @__PURE__ */ new WeakMap<Segment, Questions>();

/** Usually one segment applies to a container, and the same one to many, so the result is cached by segment. */
export function questionsOf(threads: readonly Thread[]): Questions {
  const segment = threads.length === 1 ? threads[0].pattern[threads[0].matched] : undefined;
  if (!segment) return questionsIn(nextSegments(threads));
  if (!bySegment.has(segment)) bySegment.set(segment, questionsIn([segment]));
  return bySegment.get(segment) as Questions;
}

/**
 * The selected values in a finding, in the order in which they start or, with `byEnd`, end.
 * @throws JSONDecodeError where a required name is absent.
 */
export function* selectedIn(top: Candidate, byEnd: boolean): Generator<Span> {
  const text = top.text as Text;
  const topThreads = top.parent && top.threads === NONE ? top.follow(top.parent.threads, true) : top.threads;
  const open = [{ finding: top, threads: topThreads, next: 0 }];
  while (open.length > 0) {
    const level = open[open.length - 1];
    const { finding, threads } = level;
    const member = threads.length > 0 ? finding.members?.[level.next] : undefined;
    if (byEnd ? !member : level.next === 0) {
      const times = timesSelected(threads);
      if (times > MOST_REPEATS) throw finding.spanIn(text).error(TOO_OFTEN);
      for (let i = 0; i < times; i++) yield finding.spanIn(text);
    }
    level.next++;
    if (member) {
      open.push({ finding: member, threads: member.follow(threads, true), next: 0 });
      continue;
    }
    const absence = finding.absences?.find(({ segment }) => nextSegments(threads).includes(segment));
    if (absence) throw absence.error();
    open.pop();
  }
}
