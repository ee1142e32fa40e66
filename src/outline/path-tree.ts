// The tree of paths that `--paths` gathers, and what keeps it small.

/** Each is a bit. `TYPE_NAMES` in print.ts has the same order. */
export const enum Type {
  Object = 1,
  Array = 2,
  String = 4,
  Integer = 8,
  UnsafeInteger = 16,
  Float = 32,
  Boolean = 64,
  Null = 128,
}

/** How much an example tells. The first of the highest rank is kept. */
export const enum Rank {
  None,
  Empty,
  Ordinary,
  Unsafe,
}

/** An object with more distinct keys is keyed by ids, whatever they look like. */
export const MAX_KEYS = 1000;

const NO_SPELLING = new DataView(new ArrayBuffer(0));

/** What is known of the values at one path. */
export class PathNode {
  count = 0;
  objectCount = 0;
  /** The start of a value is subtracted as it begins, and its end is added. */
  bytes = 0;
  types = 0;
  rank = Rank.None;
  /** The start of a scalar's JSON text. */
  example = '';
  /** The path `[*]`. */
  element: PathNode | undefined = undefined;
  /** The path `.*`. Once there is one, `members` stays empty. */
  anyMember: PathNode | undefined = undefined;
  readonly members = new Map<string, PathNode>();
  firstKey: string | undefined = undefined;
  /** The node that took over its figures. */
  mergedInto: PathNode | undefined = undefined;

  // These find a member without decoding its key: the one that came first last time, the one that came after
  // this one, and failing those a hash of the key as the input spells it.
  first: PathNode | undefined = undefined;
  next: PathNode | undefined = undefined;
  readonly byHash = new Map<number, PathNode>();
  spelling = NO_SPELLING;
  spellingLength = -1;

  /** The paths inside it that the outline lists. */
  get children(): PathNode[] {
    const all = [...this.members.values(), this.anyMember, this.element];
    return all.filter((child): child is PathNode => child !== undefined && child !== UNLISTED);
  }

  /** Makes one path `.*` of all its keys. */
  fold(): PathNode {
    this.anyMember ??= new PathNode();
    for (const member of this.members.values()) merged(this.anyMember, member);
    this.forgetMembers();
    return this.anyMember;
  }

  /** Lists nothing inside its values any more. */
  cut(): void {
    if (this.element) this.element = UNLISTED;
    if (this.anyMember || this.members.size > 0) this.anyMember = UNLISTED;
    this.forgetMembers();
  }

  private forgetMembers(): void {
    this.members.clear();
    this.byHash.clear();
    this.first = undefined;
  }
}

/** Stands for every path that is too deep to list. */
export const UNLISTED = new PathNode();
UNLISTED.element = UNLISTED;
UNLISTED.anyMember = UNLISTED;

function merged(into: PathNode | undefined, from: PathNode | undefined): PathNode | undefined {
  if (!into || !from || into === from) return into ?? from;
  from.mergedInto = into;
  into.count += from.count;
  into.objectCount += from.objectCount;
  into.bytes += from.bytes;
  into.types |= from.types;
  into.firstKey ??= from.firstKey;
  if (from.rank > into.rank) {
    into.rank = from.rank;
    into.example = from.example;
  }
  into.element = merged(into.element, from.element);
  into.anyMember = merged(into.anyMember, from.anyMember);
  for (const [key, member] of from.members) {
    // `next` is a guess at the following key, and points into the node that is merged away.
    member.next = undefined;
    into.members.set(key, merged(into.members.get(key), member) as PathNode);
  }
  if (into.anyMember || into.members.size > MAX_KEYS) into.fold();
  return into;
}

/** A number, a date or an address, or else a UUID or the like: no letters, or six digits. */
const ID = /^(?=\D*\d)\P{L}*$|^(?:\D*\d){6}/u;
/** An object with no more keys than this is short enough to list. */
const FEW_KEYS = 16;
/** Records seldom have more fields. */
const MANY_KEYS = 100;

const mostly = <Item>(items: Item[], holds: (item: Item) => boolean): boolean =>
  items.filter(holds).length >= 0.9 * items.length;

/** Whether a typical key of these objects is in more than half of them, as the fields of records are. */
const recur = (keyCount: number, uses: number, objectCount: number): boolean =>
  objectCount > 1 && 2 * uses > keyCount * objectCount;

function areRecords(nodes: PathNode[]): boolean {
  const keys = nodes.flatMap((node) => [...node.members.keys()]);
  // Optional fields are common, so it is enough that a typical key comes a few times.
  return keys.length > 4 * new Set(keys).size;
}

function isKeyedByIds({ members, objectCount }: PathNode): boolean {
  const keys = [...members.keys()];
  const nodes = [...members.values()];
  const uses = nodes.reduce((sum, { count }) => sum + count, 0);
  const areFields = recur(keys.length, uses, objectCount);
  if (mostly(keys, (key) => ID.test(key))) return !areFields || keys.length > FEW_KEYS;
  if (areFields || keys.length <= FEW_KEYS) return false;
  if (mostly(keys, (key) => /\d/.test(key)) || areRecords(nodes)) return true;
  const { types } = nodes[nodes.length >> 1];
  const areOneOffs = objectCount > FEW_KEYS && uses < 2 * keys.length;
  return (areOneOffs || keys.length > MANY_KEYS) && mostly(nodes, (node) => (node.types & types) !== 0);
}

/** Folds the objects that are keyed by ids, and returns the paths that remain, level by level. */
export function foldIds(root: PathNode): PathNode[][] {
  const levels: PathNode[][] = [];
  for (let level = [root]; level.length > 0; level = level.flatMap((node) => node.children)) {
    for (const node of level) if (node.members.size > 0 && isKeyedByIds(node)) node.fold();
    levels.push(level);
  }
  return levels;
}
