// JSONPath queries as a deterministic automaton over keys. A route is a set of query states, built when first reached.
import {
  advance,
  isFilter,
  isKey,
  type Key,
  lookahead,
  nextSegments,
  type Query,
  type QueryState,
  type Segment,
  type Selector,
  startStates,
  timesSelected,
  WILDCARD,
} from '../../jsonpath/query.js';
import { Address } from '../../kernel/contract.js';

/** A path with `..` can have a number of routes that is exponential in its length. Those past this are not cached. */
const MAX_ROUTES = 1 << 13;

/** A key that a segment names. */
export interface Name {
  readonly name: string;
  readonly segment: Segment;
}

const isStep = (selector: Selector): selector is Key => isKey(selector) && lookahead(selector) === 0;
const needsCandidate = (selector: Selector): boolean => isFilter(selector) || lookahead(selector) > 0;
const hasName = ({ selectors }: Segment): boolean => selectors.some((selector) => typeof selector === 'string');
/** A query that is given twice has the number of the first. */
const numbersOf = (queries: readonly Query[]): Map<Query, number> =>
  new Map(queries.map((query, i) => [query, i] as const).reverse());

/**
 * What the queries select from a value, given the keys that led to it: the value itself, or some of its members. It
 * treats a slice, a filter or an index from the end as `*`, and `CandidateBuffer` then decides on those.
 */
export class Route {
  readonly isSelected: boolean;
  /** The number of the first query that selects it, or -1. */
  readonly selectedBy: number;
  /** The segments that apply to its members, and the names in them. */
  readonly segments: readonly Segment[];
  readonly names: readonly Name[];
  /** Its address in the kernel's memory, once it is in a `routeTable`. */
  address = 0;
  /** Under each step that can come next, the route for it. Each is made when it is first needed. */
  private readonly branches = new Map<Key | typeof WILDCARD, Route | undefined>();
  private hasNamesAhead: boolean | undefined = undefined;

  constructor(
    private readonly queries: readonly Query[],
    private readonly states: readonly QueryState[] = startStates(queries),
    isCandidate = false,
    /** All the routes of these queries. After `..` they form cycles. */
    private readonly known: Map<string, Route> = new Map(),
    private readonly numbers: ReadonlyMap<Query, number> = numbersOf(queries),
  ) {
    this.isSelected = isCandidate || timesSelected(states) > 0;
    this.selectedBy = numbers.get(states.find(({ query, matched }) => matched === query.length)?.query as Query) ?? -1;
    this.segments = nextSegments(states);
    this.names = this.segments.flatMap((segment) =>
      segment.selectors.flatMap((name) => (typeof name === 'string' ? { name, segment } : [])),
    );
    for (const { selectors, isDescendant } of this.segments) {
      if (isDescendant) this.branches.set(WILDCARD, undefined);
      for (const selector of selectors) this.branches.set(isStep(selector) ? selector : WILDCARD, undefined);
    }
  }

  get leadsOn(): boolean {
    return this.segments.length > 0;
  }

  /** Whether a query has a name selector for it, or for anything in it. */
  get leadsToNames(): boolean {
    this.hasNamesAhead ??= this.states.some(({ query, matched }) => query.slice(matched).some(hasName));
    return this.hasNamesAhead;
  }

  /** The keys and indexes that are named. */
  get keys(): Key[] {
    return [...this.branches.keys()].filter((step) => step !== WILDCARD);
  }

  get areTooMany(): boolean {
    return this.known.size >= MAX_ROUTES;
  }

  /**
   * The route for a member, or undefined if nothing in it can be selected. `WILDCARD` means any member that is not
   * named.
   */
  next(key: Key | typeof WILDCARD): Route | undefined {
    const { branches } = this;
    const step = branches.has(key) ? key : WILDCARD;
    return branches.get(step) ?? (branches.has(step) ? this.branch(step) : undefined);
  }

  private branch(step: Key | typeof WILDCARD): Route {
    const { queries, known, numbers } = this;
    const states = advance(this.states, (selector) => selector === step || !isStep(selector));
    const isCandidate = this.segments.some(({ selectors }) => selectors.some(needsCandidate));
    const id = `${isCandidate} ${states.map(({ query, matched }) => `${numbers.get(query)}:${matched}`)}`;
    const route = known.get(id) ?? new Route(queries, states, isCandidate, known, numbers);
    if (!this.areTooMany) {
      known.set(id, route);
      this.branches.set(step, route);
    }
    return route;
  }
}

/** The words of a `Route` and of a `Branch` in assembly/routes.ts. */
const ROW = 3;
const CAPACITY = (Address.Matches - Address.Routes) / 4;
/** The kernel compares a key with each branch in turn, so with more of them the scanner is faster. */
const MAX_BRANCHES = 256;

/** The routes from `root` on as the kernel reads them at `base`, or undefined if they are too many. */
export function routeTable(root: Route, base: number = Address.Routes): Int32Array | undefined {
  // The first row is a route that leads nowhere.
  const words = [0, 0, 0];
  const addressOf = (index: number): number => base + 4 * index;
  /** Each route that is still to be written, and the word that must point to it. */
  const waiting: [Route | undefined, number?][] = [[root]];
  for (const [route, pointer] of waiting) {
    if (!route) continue;
    if (pointer) words[pointer] = route.address || addressOf(words.length);
    if (route.address) continue;
    const { keys } = route;
    if (keys.length > MAX_BRANCHES) return undefined;
    const start = words.length;
    route.address = addressOf(start);
    words.push(Math.max(route.selectedBy + 1, Number(route.isSelected)), 0, keys.length);
    waiting.push([route.next(WILDCARD), start + 1]);
    for (const key of keys) {
      if (typeof key === 'number' && key >= 2 ** 31) return undefined;
      words.push(typeof key === 'number' ? ~key : key.length, 0, 0);
      waiting.push([route.next(key), words.length - 1]);
    }
    for (const [i, key] of keys.entries()) {
      if (typeof key === 'number') continue;
      words[start + ROW * (i + 1) + 1] = addressOf(words.length);
      for (let at = 0; at < key.length; at += 2) words.push(key.charCodeAt(at) | (key.charCodeAt(at + 1) << 16));
    }
    if (words.length > CAPACITY || root.areTooMany) return undefined;
  }
  return Int32Array.from(words);
}

interface Automaton {
  readonly root: Route;
  readonly table: Int32Array | undefined;
}

const automata = /* @__PURE__ */ new WeakMap<readonly Query[], Automaton>();

/** Making thousands of routes takes a while, so the matchers of one array of queries share them. */
export function automatonOf(queries: readonly Query[]): Automaton {
  if (!automata.has(queries)) {
    const root = new Route(queries);
    automata.set(queries, { root, table: routeTable(root) });
  }
  return automata.get(queries) as Automaton;
}
