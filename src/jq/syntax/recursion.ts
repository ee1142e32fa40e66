import { childrenOf, type Definition, type Node } from './tree.js';

const known = new WeakMap<Node | Definition, boolean>();

const callsRecursive = (node: Node): boolean =>
  (node.type === 'call' && isRecursive(node.definition)) || childrenOf(node).some(callsRecursive);

/** Whether a function reaches one that calls itself. */
export function isRecursive(definition: Definition): boolean {
  if (!known.has(definition)) {
    // A call that is met before the answer is known closes a cycle.
    known.set(definition, true);
    known.set(definition, callsRecursive(definition.body));
  }
  return known.get(definition) as boolean;
}

/** Whether an expression calls a recursive function, or a parameter, which could be one. */
export function mayRecurse(node: Node): boolean {
  let verdict = known.get(node);
  if (verdict === undefined) {
    verdict =
      node.type === 'parameter' ||
      (node.type === 'call' && isRecursive(node.definition)) ||
      childrenOf(node).some(mayRecurse);
    known.set(node, verdict);
  }
  return verdict;
}
