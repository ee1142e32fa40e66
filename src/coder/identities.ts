const NONE = 2 ** 30 - 1;

/** Numbers the objects of a value in the order met, and tells which are met again and which are in a cycle. */
export class Identities {
  /** Most values share nothing. Until one does, a set is enough, and it takes one operation where a map takes two. */
  private readonly seen = new Set<unknown>();
  private numbers: Map<unknown, number> | undefined = undefined;
  private readonly objects: unknown[] = [];
  /** What each was packed to; undefined while it is unfinished. */
  private readonly nodes: unknown[] = [];
  /** For a finished object in a cycle, the earliest unfinished one that it leads back to. */
  private readonly leadsBack = new Map<number, number>();
  /** The same for the object being packed, and for each one around it. */
  private reached = NONE;
  private readonly outer: number[] = [];
  private readonly ids = new Map<number, number>();

  has(object: unknown): boolean {
    return this.seen.has(object);
  }

  /** Returns the number of an object that is new, which must then be left, or else -1. */
  enter(object: unknown): number {
    if (this.seen.size === this.seen.add(object).size) return -1;
    this.numbers?.set(object, this.objects.length);
    this.outer.push(this.reached);
    this.reached = NONE;
    this.nodes.push(undefined);
    return this.objects.push(object) - 1;
  }

  /** Returns whether the object is in a cycle. */
  leave(number: number, node: unknown): boolean {
    const { reached } = this;
    this.nodes[number] = node;
    this.reached = this.outer.pop() as number;
    if (reached < number) {
      this.leadsBack.set(number, reached);
      this.reached = Math.min(this.reached, reached);
    }
    return reached !== NONE;
  }

  /** Makes an object new again, for one whose identity is not to be kept. */
  forget(object: unknown): void {
    this.seen.delete(object);
  }

  /** The id by which to refer to an object that is met again. */
  refer(object: unknown): number {
    this.numbers ??= new Map(this.objects.map((known, number) => [known, number]));
    const number = this.numbers.get(object) as number;
    let open: number | undefined = number;
    while (open !== undefined && this.nodes[open] !== undefined) open = this.leadsBack.get(open);
    this.reached = Math.min(this.reached, open ?? NONE);
    if (!this.ids.has(number)) this.ids.set(number, this.ids.size + 1);
    return this.ids.get(number) as number;
  }

  /** The id of each node that is referred to. */
  shared(): Map<unknown, number> {
    return new Map(Array.from(this.ids, ([number, id]) => [this.nodes[number], id]));
  }
}
