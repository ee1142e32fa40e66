// Applies a JSONPath to a value that is in memory.
import type { Members } from '../core/values.js';
import {
  advance,
  isFilter,
  type Key,
  type Query,
  type QueryState,
  startStates,
  takesKey,
  timesSelected,
} from './query.js';

/** A value, and where it is. The root has no parent. */
export interface Location {
  readonly value: unknown;
  readonly parent?: Location;
  readonly key?: Key;
}

/**
 * Calls `visit` for each selected value, in no particular order, until it returns true. A path may select one several times.
 * @param onQueued Is called for each value that waits to be searched, so that the caller can watch the heap.
 */
export function forEachSelected(
  query: Query,
  root: unknown,
  visit: (location: Location, times: number) => unknown,
  onQueued?: () => void,
): void {
  const waiting: [Location, QueryState[]][] = [[{ value: root }, startStates([query])]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [parent, states] = next;
    const { value: container } = parent;
    const times = timesSelected(states);
    if (times > 0 && visit(parent, times) === true) return;
    if (typeof container !== 'object' || container === null || states[0].matched === query.length) continue;
    const length = Array.isArray(container) ? container.length : 0;
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      const value = (container as Members)[key];
      const inner = advance(states, (selector) =>
        isFilter(selector) ? selector.test(value) : takesKey(selector, key, length),
      );
      if (inner.length === 0) continue;
      waiting.push([{ value, parent, key }, inner]);
      onQueued?.();
    }
  }
}
