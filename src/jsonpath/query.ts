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
  /** A filter that uses only names gives this result for any array, so a huge one need not be buffered to be tested. */
  readonly onArrays: boolean | undefined;
}

/** RFC 9535, section 2.3. */
export type Selector = Key | typeof WILDCARD | Slice | Filter;

export interface Segment {
  readonly selectors: readonly Selector[];
  readonly isDescendant: boolean;
}

export type Query = readonly Segment[];

export const isFilter = (selector: Selector): selector is Filter => typeof selector === 'object' && 'test' in selector;

export const isKey = (selector: Selector): selector is Key =>
  typeof selector === 'string' || typeof selector === 'number';

/** How many elements must follow an element before it is known whether `selector` matches it. */
export function lookahead(selector: Selector): number {
  if (typeof selector === 'number') return Math.max(0, -selector);
  return typeof selector === 'object' && !isFilter(selector)
    ? Math.max(0, -(selector.start ?? 0), -(selector.end ?? 0))
    : 0;
}

/** Whether each segment is one name, one index from the start or `*`, so that a value's keys alone decide. */
export const isSimplePath = (query: Query): boolean =>
  query.every(
    ({ selectors: [selector, other], isDescendant }) =>
      !isDescendant && other === undefined && typeof selector !== 'object' && lookahead(selector) === 0,
  );

/** The names, and indexes from the start, that lead to the one value that a query can select. Undefined for any other. */
export function keysOf(query: Query): Key[] | undefined {
  const keys = query.map(({ selectors }) => selectors[0]);
  return isSimplePath(query) && keys.every(isKey) ? keys : undefined;
}

export const queryOf = (keys: readonly Key[]): Query => keys.map((key) => ({ selectors: [key], isDescendant: false }));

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

/** Whether `selector` matches the member at `key` of a container with `length` elements. */
export function takesKey(selector: Exclude<Selector, Filter>, key: Key, length: number): boolean {
  if (selector === WILDCARD) return true;
  if (typeof selector === 'object') return typeof key === 'number' && inSlice(selector, key, length);
  return key === (typeof selector === 'number' && selector < 0 ? length + selector : selector);
}

/** The first `matched` segments of a query lead to a value, in `count` different ways. */
export interface QueryState {
  readonly query: Query;
  readonly matched: number;
  count: number;
}

export const startStates = (queries: readonly Query[]): QueryState[] =>
  queries.map((query) => ({ query, matched: 0, count: 1 }));

/** States stay sorted, so a duplicate can only equal the last one. Merging them keeps `$..*..*` from multiplying. */
function addState(states: QueryState[], query: Query, matched: number, count: number): void {
  const last = states.length > 0 ? states[states.length - 1] : undefined;
  if (last?.query === query && last.matched === matched) last.count += count;
  else states.push({ query, matched, count });
}

/** The states of a member, from those of its container. */
export function advance(states: readonly QueryState[], takes: (selector: Selector) => boolean): QueryState[] {
  const next: QueryState[] = [];
  for (const { query, matched, count } of states) {
    if (matched === query.length) continue;
    const { selectors, isDescendant } = query[matched];
    if (isDescendant) addState(next, query, matched, count);
    for (const selector of selectors) if (takes(selector)) addState(next, query, matched + 1, count);
  }
  return next;
}

/** How often a value is selected. A path may repeat it, as `$[0,0]` does, but several paths share it. */
export function timesSelected(states: readonly QueryState[]): number {
  let times = 0;
  for (const { query, matched, count } of states) if (matched === query.length && count > times) times = count;
  return times;
}

/** The segments that apply to the members of a value. */
export const nextSegments = (states: readonly QueryState[]): Segment[] =>
  states.flatMap(({ query, matched }) => query[matched] ?? []);
