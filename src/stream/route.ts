import { Address } from '../kernel/contract.js';
import { type Pattern, WILDCARD } from './jsonpath.js';

type Key = string | number;

/** What some patterns want of a value, given the keys that led to it: the value itself, or certain of its members. */
export class Route {
  readonly isSelected: boolean;
  /** Its place in the kernel's memory, once it is in a `routeTable`. */
  address = 0;
  private readonly depth: number;
  /** The patterns that match so far, and go deeper. */
  private readonly live: readonly Pattern[];
  /** Under each step that one of them takes next, the route for it. Each is made when it is first needed. */
  private readonly branches = new Map<Pattern[number], Route | undefined>();

  constructor(patterns: readonly Pattern[], depth = 0) {
    this.depth = depth;
    this.isSelected = patterns.some((pattern) => pattern.length === depth);
    this.live = patterns.filter((pattern) => pattern.length > depth);
    for (const pattern of this.live) this.branches.set(pattern[depth], undefined);
  }

  get leadsOn(): boolean {
    return this.live.length > 0;
  }

  /** The keys and indexes that are named. */
  get keys(): Key[] {
    return [...this.branches.keys()].filter((step) => step !== WILDCARD);
  }

  /** The route for a member, or undefined if nothing in it is wanted. `WILDCARD` stands for one that is not named. */
  next(key: Pattern[number]): Route | undefined {
    const { branches, depth } = this;
    const step = branches.has(key) ? key : WILDCARD;
    if (!branches.get(step) && branches.has(step)) {
      const matching = this.live.filter((pattern) => pattern[depth] === step || pattern[depth] === WILDCARD);
      branches.set(step, new Route(matching, depth + 1));
    }
    return branches.get(step);
  }
}

/** The words of a `Route` and of a `Branch` in assembly/paths.ts. */
const ROW = 3;
const CAPACITY = (Address.Matches - Address.Routes) / 4;

/** The routes from `root` on as the kernel reads them, or undefined if they are too many. */
export function routeTable(root: Route): Int32Array | undefined {
  // The first row is a route that leads nowhere.
  const words = [0, 0, 0];
  const addressOf = (index: number): number => Address.Routes + 4 * index;
  /** Each route that is still to be written, and the word that must point to it. */
  const waiting: [Route | undefined, number?][] = [[root]];
  for (const [route, pointer] of waiting) {
    if (!route) continue;
    const { keys } = route;
    const start = words.length;
    route.address = addressOf(start);
    if (pointer) words[pointer] = route.address;
    words.push(Number(route.isSelected), 0, keys.length);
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
    if (words.length > CAPACITY) return undefined;
  }
  return Int32Array.from(words);
}
