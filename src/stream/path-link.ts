import type { Path } from '../core/paths.js';

/** A path as a linked list from its last key to its first, so that siblings share all but one link. */
export interface PathLink {
  readonly parent: PathLink | undefined;
  readonly key: string | number;
}

export function pathOf(last: PathLink | undefined): Path {
  const path: Path = [];
  for (let link = last; link; link = link.parent) path.push(link.key);
  return path.reverse();
}
