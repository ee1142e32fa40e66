// Format 2's table, for a value that would nest too deeply: `{"__SharedTable__": [value, ...definitions]}`.
import type { Path } from '../core/paths.js';
import { type Codec, expectPayload } from './codecs/codec.js';
import { type Container, onlyKey, REFERENCE, SHARED, TABLE, tagged } from './tags.js';
import { walk } from './trees.js';

/** From this depth in an entry of the table, a value is moved to an entry of its own even if it is not shared. */
const ENTRY_DEPTH = 64;

/** A table nests no deeper than this, tags included. */
export const TABLE_DEPTH = 100;

/** The definitions are read when something refers to them, so only the value is left to pick out. */
export const TABLE_CODEC: Codec = {
  tag: TABLE,
  decode(entries) {
    expectPayload(Array.isArray(entries) && 0 in entries, 'an array that starts with the value');
    return entries[0];
  },
};

/** The path of an array or object that is nested more than `maxDepth` deep, if there is one. */
export function pathTooDeep(tree: unknown, maxDepth: number): Path | undefined {
  let found: Path | undefined;
  walk([tree], (node, _holder, path) => {
    if (path.length > maxDepth) found ??= path.slice(1);
    return found ? undefined : node;
  });
  return found;
}

/**
 * Moves every definition of a tree to a table, and leaves a reference in its place.
 * @param movable The nodes that a reference may replace.
 * @param lastId The highest id in the tree.
 */
export function toTable(tree: unknown, movable: Set<unknown>, lastId: number): unknown {
  const root = [tree];
  const definitions: Container[] = [];
  let nextId = lastId + 1;

  function moveOut(node: object, holder: Container, path: Path): object | undefined {
    if (!movable.has(node)) return node;
    const isShared = onlyKey(node) === SHARED;
    if (!isShared && path.length < ENTRY_DEPTH) return node;
    const definition: Container = isShared ? (node as Container) : tagged(SHARED, [nextId++, node]);
    definitions.push(definition);
    holder[path[path.length - 1]] = tagged(REFERENCE, (definition[SHARED] as unknown[])[0]);
    return undefined;
  }

  walk(root, moveOut);
  // The list grows as it is walked.
  for (const definition of definitions) walk(definition[SHARED] as unknown[], moveOut);
  return { [TABLE]: root.concat(definitions) };
}
