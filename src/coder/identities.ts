import { Refusal } from '../encode/refusals.js';
import { type Container, SHARED, tagged } from './tags.js';

/** A sentinel for an object's number. It is greater than all of them, so `Math.min` ignores it. */
export const NO_OBJECT = 2 ** 30 - 1;

/** The most entries that V8 allows a Map. */
const MAX_OBJECTS = 2 ** 24;

/** Up to this many objects, searching an array is quicker than growing a set. */
const MAX_LINEAR_SEARCH = 32;

const PAGE_BITS = 10;
const PAGE_MASK = 2 ** PAGE_BITS - 1;

/** A list in small pages. Growing one long array costs several times as much, as each copy needs fresh memory. */
class PagedList<Item> {
  private readonly pages: Item[][] = [];

  get(index: number): Item {
    return this.pages[index >> PAGE_BITS][index & PAGE_MASK];
  }

  /** `index` is at most the number of items so far. */
  set(index: number, item: Item): void {
    const page = index >> PAGE_BITS;
    if (page === this.pages.length) this.pages.push(page === 0 ? [] : new Array(PAGE_MASK + 1));
    this.pages[page][index & PAGE_MASK] = item;
  }
}

/**
 * Numbers the objects of a value in visiting order, and finds those that are shared or in a cycle.
 * Cycles are found as in Tarjan's algorithm for strongly connected components.
 */
export class Identities {
  /** Until an object is seen twice, a set is enough, and it takes one lookup where a map takes two. */
  private seen: unknown[] | Set<unknown> = [];
  private numbers: Map<unknown, number> | undefined = undefined;
  private count = 0;
  /** For each object, where its node is in the tree: the container, and the key in that. */
  private readonly holders = new PagedList<Container>();
  private readonly keys = new PagedList<string | number>();
  /** For each object: its own number while it is unfinished, then an earlier object of its cycle, or else NO_OBJECT. */
  private readonly links = new PagedList<number>();
  /** The ids of the objects that are referred to, by their numbers. */
  private readonly ids = new Map<number, number>();

  /** The number that the next new object will get. */
  get next(): number {
    return this.count;
  }

  /** The number of an object. One that is new is numbered, and its node will be at `holder[key]`. */
  meet(object: unknown, holder: Container, key: string | number): number {
    const { count } = this;
    if (count === MAX_OBJECTS)
      throw new Refusal(`A Coder can follow at most ${MAX_OBJECTS} objects, so use dumpLines`, 'too-large');
    if (this.numbers || !this.addIfNew(object)) {
      const numbers = this.numbered();
      const known = numbers.get(object);
      if (known !== undefined) return known;
      numbers.set(object, count);
    }
    this.holders.set(count, holder);
    this.keys.set(count, key);
    this.links.set(count, NO_OBJECT);
    return this.count++;
  }

  private addIfNew(object: unknown): boolean {
    const { seen } = this;
    if (!Array.isArray(seen)) return seen.add(object).size > this.count;
    if (seen.includes(object)) return false;
    if (seen.push(object) > MAX_LINEAR_SEARCH) this.seen = new Set(seen);
    return true;
  }

  private numbered(): Map<unknown, number> {
    if (this.numbers) return this.numbers;
    const numbers = new Map<unknown, number>();
    for (const object of this.seen) numbers.set(object, numbers.size);
    this.seen = [];
    this.numbers = numbers;
    return numbers;
  }

  /** Forgets an object whose identity is not to be preserved. */
  forget(object: unknown): void {
    this.numbered().delete(object);
  }

  /** Marks an object as being packed. */
  start(number: number): void {
    this.links.set(number, number);
  }

  /** `reached` is the earliest unfinished object that its children lead to. Returns the same for its parent. */
  finish(number: number, reached: number): number {
    const link = reached < number ? reached : NO_OBJECT;
    this.links.set(number, link);
    return link;
  }

  /** The earliest unfinished object that an object leads to, or NO_OBJECT. */
  reachedFrom(number: number): number {
    const { links } = this;
    let reached = number;
    while (reached !== NO_OBJECT && links.get(reached) !== reached) reached = links.get(reached);
    // Path compression, so that many references to the end of a long list do not each walk all of it.
    for (let link = number; link !== reached; ) {
      const next = links.get(link);
      links.set(link, reached);
      link = next;
    }
    return reached;
  }

  /** The id by which to refer to an object. */
  idOf(number: number): number {
    let id = this.ids.get(number);
    if (id === undefined) {
      id = this.ids.size + 1;
      this.ids.set(number, id);
    }
    return id;
  }

  get lastId(): number {
    return this.ids.size;
  }

  /** Wraps each node that is referred to with its id. Which those are is known only once all is packed. */
  label(): void {
    for (const [number, id] of this.ids) {
      const holder = this.holders.get(number);
      const key = this.keys.get(number);
      holder[key] = tagged(SHARED, [id, holder[key]]);
    }
  }

  /** The nodes of the objects that have an identity. A reference can replace any of them. */
  nodes(): Set<unknown> {
    const nodes = new Set<unknown>();
    for (const number of this.numbered().values()) nodes.add(this.holders.get(number)[this.keys.get(number)]);
    return nodes;
  }
}
