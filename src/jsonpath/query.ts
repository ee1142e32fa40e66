// A parsed JSONPath (RFC 9535), and how it is matched: from the root down, one key at a time.

export const WILDCARD: unique symbol = /* @__PURE__ */ Symbol('*');

export type Key = string | number;

/** A negative `start` or `end` counts from the end. Undefined is the end that `step` starts from, or runs to. */
export interface Slice {
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

export interface Filter {
  readonly test: (value: unknown) => boolean;
  /** A filter that asks only for names gives this result for any array, so a huge one need not be held to be tested. */
  readonly onArrays: boolean | undefined;
}

/** What the RFC calls a selector. */
export type Selector = Key | typeof WILDCARD | Slice | Filter;

export interface Segment {
  readonly choices: readonly Selector[];
  readonly isDescendant: boolean;
}

export type Query = readonly Segment[];

export const isFilter = (choice: Selector): choice is Filter => typeof choice === 'object' && 'test' in choice;

export const isKey = (choice: Selector): choice is Key => typeof choice === 'string' || typeof choice === 'number';

/** How many elements must follow an element before `choice` can judge it. */
export function lookahead(choice: Selector): number {
  if (typeof choice === 'number') return Math.max(0, -choice);
  return typeof choice === 'object' && !isFilter(choice) ? Math.max(0, -(choice.start ?? 0), -(choice.end ?? 0)) : 0;
}

/** Whether each segment is one name, one index from the start or `*`, so that a value's keys alone decide. */
export const isSimplePath = (pattern: Query): boolean =>
  pattern.every(
    ({ choices: [choice, other], isDescendant }) =>
      !isDescendant && other === undefined && typeof choice !== 'object' && lookahead(choice) === 0,
  );

/** RFC 9535, section 2.3.4.2.2. */
function inSlice({ start, end, step }: Slice, index: number, length: number): boolean {
  const place = (bound: number): number => (bound < 0 ? length + bound : bound);
  if (step >= 0) {
    const first = Math.max(place(start ?? 0), 0);
    return index >= first && index < place(end ?? length) && (index - first) % step === 0;
  }
  const first = Math.min(place(start ?? length), length - 1);
  return index <= first && (end === undefined || index > place(end)) && (first - index) % step === 0;
}

/** Whether `choice` takes the member at `key` of a container with `length` elements. */
export function takesKey(choice: Exclude<Selector, Filter>, key: Key, length: number): boolean {
  if (choice === WILDCARD) return true;
  if (typeof choice === 'object') return typeof key === 'number' && inSlice(choice, key, length);
  return key === (typeof choice === 'number' && choice < 0 ? length + choice : choice);
}

/** The first `matched` segments of a pattern lead to a value, in `count` different ways. */
export interface Thread {
  readonly pattern: Query;
  readonly matched: number;
  count: number;
}

export const startThreads = (patterns: readonly Query[]): Thread[] =>
  patterns.map((pattern) => ({ pattern, matched: 0, count: 1 }));

/** Threads stay in order, so one that meets another meets the last. Merging them keeps `$..*..*` from multiplying. */
function addThread(threads: Thread[], pattern: Query, matched: number, count: number): void {
  const last = threads.length > 0 ? threads[threads.length - 1] : undefined;
  if (last?.pattern === pattern && last.matched === matched) last.count += count;
  else threads.push({ pattern, matched, count });
}

/** The threads of a member, from those of its container. */
export function advance(threads: readonly Thread[], takes: (choice: Selector) => boolean): Thread[] {
  const next: Thread[] = [];
  for (const { pattern, matched, count } of threads) {
    if (matched === pattern.length) continue;
    const { choices, isDescendant } = pattern[matched];
    if (isDescendant) addThread(next, pattern, matched, count);
    for (const choice of choices) if (takes(choice)) addThread(next, pattern, matched + 1, count);
  }
  return next;
}

/** How often a value is selected. A path may repeat it, as `$[0,0]` does, but several paths share it. */
export function timesSelected(threads: readonly Thread[]): number {
  let times = 0;
  for (const { pattern, matched, count } of threads) if (matched === pattern.length && count > times) times = count;
  return times;
}

/** The segments that apply to the members of a value. */
export const nextSegments = (threads: readonly Thread[]): Segment[] =>
  threads.flatMap(({ pattern, matched }) => pattern[matched] ?? []);
