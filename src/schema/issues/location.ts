import type { Path } from '../../core/paths.js';
import { nearMisses } from '../../core/suggest.js';
import type { Members } from '../../core/values.js';
import { isJSONObject } from '../instance.js';
import type { Subschema } from '../subschema.js';

export type Key = string | number;

const MAX_SEARCHED_KEYS = 1000;

/** A place in the instance. Each place has one `Location`, so `===` compares them. */
export class Location {
  readonly depth: number;
  /** The subschemas that the value here fails, as far as they have been explained. */
  readonly failed = new Set<Subschema>();
  /** The branches of `anyOf` and `oneOf` that it fails, but was meant to match. */
  readonly meant = new Set<Subschema>();
  private readonly members = new Map<Key, Location>();
  private names: string[] | undefined;

  /** @param order Its index among the members of `parent`, or -1 if it is missing. */
  constructor(
    readonly value: unknown,
    readonly parent?: Location,
    readonly key: Key = '',
    private readonly order = -1,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The keys of the value, if it is an object. */
  get keys(): string[] {
    this.names ??= isJSONObject(this.value) ? Object.keys(this.value) : [];
    return this.names;
  }

  has(key: Key): boolean {
    return typeof this.value === 'object' && this.value !== null && Object.hasOwn(this.value, key);
  }

  member(key: Key, order = -1): Location {
    const member =
      this.members.get(key) ?? new Location(order < 0 ? undefined : (this.value as Members)[key], this, key, order);
    this.members.set(key, member);
    return member;
  }

  /** For a missing member, the keys of its object that may be typos of its key. */
  typos(): string[] {
    return nearMisses(this.key as string, this.parent?.keys.slice(0, MAX_SEARCHED_KEYS) ?? []);
  }

  /** The keys that lead here from the ancestor at `depth`. */
  path(depth = 0): Path {
    const keys: Path = [];
    for (let at: Location = this; at.depth > depth; at = at.parent as Location) keys.push(at.key);
    return keys.reverse();
  }

  isWithin(other: Location): boolean {
    return this.ancestorAt(other.depth) === other;
  }

  /** Document order, in which a missing member comes first in its object. */
  compare(other: Location): number {
    let a = this.ancestorAt(other.depth);
    let b = other.ancestorAt(this.depth);
    if (a === b) return this.depth - other.depth;
    while (a.parent !== b.parent) [a, b] = [a.parent as Location, b.parent as Location];
    return a.order - b.order;
  }

  private ancestorAt(depth: number): Location {
    let at: Location = this;
    while (at.depth > depth) at = at.parent as Location;
    return at;
  }
}
