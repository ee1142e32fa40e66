import type { Members } from '../../core/values.js';
import type { Node, Nodes } from '../parse/nodes.js';
import { isIntegerKey } from './key-order.js';

/** For each node, 1 if it is an array or object in which something has been changed, at any depth. */
export function findMutations(nodes: Nodes): Uint8Array {
  const mutated = new Uint8Array(nodes.values.length);
  // Backwards, so that children come before their parent.
  for (let node = mutated.length - 1; node >= 0; node--) {
    if (!nodes.isContainer(node)) continue;
    if (!mutated[node] && (nodes.isArray(node) ? hasSameElements : hasSameMembers)(nodes, node)) continue;
    mutated[node] = 1;
    if (node > 0) mutated[nodes.parent(node)] = 1;
  }
  return mutated;
}

function hasSameElements(nodes: Nodes, node: Node): boolean {
  const array = nodes.values[node] as unknown[];
  let i = 0;
  for (let child = node + 1; child < nodes.next(node); child = nodes.next(child)) {
    if (!nodes.holds(child, array[i++])) return false;
  }
  return i === array.length;
}

function hasSameMembers(nodes: Nodes, node: Node): boolean {
  const object = nodes.values[node] as Members;
  const keys = Object.keys(object);
  const stop = nodes.next(node);
  let child = node + 1;
  let i = 0;
  while (child < stop && keys[i] === nodes.keys[child] && nodes.holds(child, object[keys[i]])) {
    child = nodes.next(child);
    i++;
  }
  if (child === stop) return i === keys.length;
  // Repeated and integer-like keys put even an unchanged object out of step with its text.
  const members = nodes.members(node);
  const isSame = (key: string): boolean => members.has(key) && nodes.holds(members.get(key) as Node, object[key]);
  if (members.size !== keys.length || !keys.every(isSame)) return false;
  const oldOrder = [...members.keys()].filter((key) => !isIntegerKey(key));
  return oldOrder.every((key, i) => key === keys[keys.length - oldOrder.length + i]);
}
