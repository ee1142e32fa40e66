import { compareCodePoints } from '../../core/strings.js';
import { NONE, type Node, type Nodes } from '../parse/nodes.js';
import { type Contents, type NewNode, unchanged } from './new-tree.js';

type Member = [key: string, newNode: NewNode, match: Node];

/** Whether the text has an object of several keys, and all its objects are in the order of `sortKeys`. */
export function isSortedThroughout(nodes: Nodes): boolean {
  const { keys } = nodes;
  let hasSeveral = false;
  for (let node = 1; node < keys.length; node++) {
    const key = keys[node];
    const next = nodes.next(node);
    if (key === undefined || next === nodes.next(nodes.parent(node))) continue;
    if (compareCodePoints(key, keys[next] as string) > 0) return false;
    hasSeveral = true;
  }
  return hasSeveral;
}

/**
 * Puts an object's members in the order in which they are written, each with its match, if it has one.
 * The text decides the order, since a plain object moves integer-like keys. Only a `Map` can overrule it.
 */
export function matchMembers(
  nodes: Nodes,
  original: Node,
  { keys, children }: Contents,
  isOrdered: boolean,
  isSorted: () => boolean,
): Contents {
  const oldNodes = nodes.members(original);
  const indexes = new Map<string, number>();
  const added: Member[] = [];
  keys.forEach((key, i) => {
    indexes.set(key, i);
    if (!oldNodes.has(key)) added.push([key, children[i], NONE]);
  });
  const members: Member[] = [];
  for (const node of nodes.children(original)) {
    const key = nodes.keys[node] as string;
    const i = indexes.get(key);
    // The earlier values of a repeated key are not read, and so not changed.
    if (i !== undefined) members.push([key, oldNodes.get(key) === node ? children[i] : unchanged(nodes, node), node]);
  }
  for (const member of added) members.push(member);

  const rank = (key: string): number => indexes.get(key) as number;
  const isRearranged = isOrdered && [...new Set(members.map(([key]) => key))].some((key, i) => key !== keys[i]);
  if (isRearranged) members.sort(([a], [b]) => rank(a) - rank(b));
  else if (added.length > 0 && isSorted()) members.sort(([a], [b]) => compareCodePoints(a, b));
  return {
    keys: members.map(([key]) => key),
    children: members.map(([, newNode]) => newNode),
    matches: members.map(([, , match]) => match),
  };
}
