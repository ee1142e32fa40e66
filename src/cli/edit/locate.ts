// Finds the places that a JSONPath selects in a value that is in memory.
import { formatPath } from '../../core/paths.js';
import type { Members } from '../../core/values.js';
import {
  advance,
  isFilter,
  type Key,
  type Query,
  startThreads,
  type Thread,
  takesKey,
  timesSelected,
} from '../../jsonpath/query.js';

/** A value, and where it is. The root has no parent. */
export interface Location {
  readonly value: unknown;
  readonly parent?: Location;
  readonly key?: Key;
}

export function pathOf(location: Location): string {
  const keys: Key[] = [];
  for (let at = location; at.parent; at = at.parent) keys.push(at.key as Key);
  return formatPath(keys.reverse());
}

export function locate(root: unknown, query: Query): Location[] {
  const found: Location[] = [];
  const waiting: [Location, Thread[]][] = [[{ value: root }, startThreads([query])]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [parent, threads] = next;
    const { value: container } = parent;
    if (timesSelected(threads) > 0) found.push(parent);
    if (typeof container !== 'object' || container === null || threads[0].matched === query.length) continue;
    const length = Array.isArray(container) ? container.length : 0;
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      const value = (container as Members)[key];
      const inner = advance(threads, (selector) =>
        isFilter(selector) ? selector.test(value) : takesKey(selector, key, length),
      );
      if (inner.length > 0) waiting.push([{ value, parent, key }, inner]);
    }
  }
  return found;
}
