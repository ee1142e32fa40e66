// The columns of a table. Each field is a tree of the members that its objects have had, and the leaves are columns.
import { compareCodePoints } from '../../../core/strings.js';
import type { Key } from '../../../jsonpath/query.js';

export class ColumnTree {
  readonly members = new Map<Key, ColumnTree>();
  /** It has had a value other than an object or null. */
  hasValue = false;
  /** Its place among the columns of its field, or -1 if only its members have columns. */
  column = -1;

  member(key: Key): ColumnTree {
    const member = this.members.get(key) ?? new ColumnTree();
    this.members.set(key, member);
    return member;
  }

  learn(value: unknown): void {
    if (value instanceof Map) for (const [key, inner] of value) this.member(key).learn(inner);
    else if (value !== null) this.hasValue = true;
  }

  /** The keys that lead to each column. */
  *paths(isSorted: boolean | undefined): Generator<Key[]> {
    if (this.hasValue || this.members.size === 0) yield [];
    const keys = [...this.members.keys()] as string[];
    for (const key of isSorted ? keys.sort(compareCodePoints) : keys) {
      for (const rest of this.member(key).paths(isSorted)) yield [key, ...rest];
    }
  }

  /** Puts the parts of a value in their cells. If one has no column, returns the keys that lead to it. */
  spread(value: unknown, cells: unknown[]): Key[] | undefined {
    if (!(value instanceof Map) || this.members.size === 0) {
      if (this.column < 0) return value === null ? undefined : [];
      cells[this.column] = value;
      return undefined;
    }
    for (const [key, inner] of value) {
      const member = this.members.get(key);
      const rest = member ? member.spread(inner, cells) : [];
      if (rest) return [key, ...rest];
    }
    return undefined;
  }
}
