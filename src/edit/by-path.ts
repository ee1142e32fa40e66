// Finds the places that a JSONPath selects in a value that is in memory.
import { formatPath } from '../core/paths.js';
import { forEachSelected, type Location } from '../jsonpath/evaluate.js';
import type { Key, Query } from '../jsonpath/query.js';

export function pathOf(location: Location): string {
  const keys: Key[] = [];
  for (let at = location; at.parent; at = at.parent) keys.push(at.key as Key);
  return formatPath(keys.reverse());
}

export function locate(root: unknown, query: Query): Location[] {
  const found: Location[] = [];
  forEachSelected(query, root, (location) => found.push(location));
  return found;
}
