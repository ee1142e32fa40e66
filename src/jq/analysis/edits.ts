// Recognises a program that only filters its input, or sets and deletes members by name, as `del(.a.b) | .n += 1` does.
// Such a program needs only the members that it names, and the text of all others can be copied around its changes.
import type { Node } from '../syntax/tree.js';
import { demandOf } from './demand.js';
import { ofEvery, ofMember, type Reads, SHALLOW, union, WHOLE } from './reads.js';

function all(parts: (Reads | undefined)[]): Reads | undefined {
  return parts.includes(undefined) ? undefined : (parts as Reads[]).reduce(union, SHALLOW);
}

const nameOf = (key: Node): string | undefined =>
  key.type === 'literal' && typeof key.value === 'string' ? key.value : undefined;

/** What is read to reach the members at `path`, and `leaf` of each. Undefined unless the path is only names. */
function readsAlong(path: Node, leaf: Reads): Reads | undefined {
  if (path.type === 'comma') return all(path.items.map((item) => readsAlong(item, leaf)));
  if (path.type === 'identity') return leaf;
  if (path.type !== 'index') return undefined;
  const name = nameOf(path.key);
  // Whatever has an index in its path is built whole.
  if (name === undefined) return path.key.type === 'literal' ? readsAlong(path.target, WHOLE) : undefined;
  return readsAlong(path.target, ofMember(name, leaf));
}

/** What the program reads or changes, if each of its outputs is its input with changes to only that. */
export function readsToEdit(node: Node): Reads | undefined {
  switch (node.type) {
    case 'identity':
      return SHALLOW;
    case 'pipe':
      return all([node.left, node.right].map(readsToEdit));
    case 'comma':
      return all(node.items.map(readsToEdit));
    case 'if':
      return all([demandOf(node.condition, SHALLOW).input, readsToEdit(node.consequent), readsToEdit(node.alternate)]);
    case 'assign':
      return all([readsAlong(node.left, WHOLE), node.operator === '|=' ? SHALLOW : demandOf(node.right, WHOLE).input]);
    case 'binary': {
      const { operator, left, right } = node;
      if (operator !== '+' || left.type !== 'identity' || right.type !== 'object') return undefined;
      const names = right.entries.map(({ key }) => nameOf(key));
      const members = names.map((name) => (name === undefined ? undefined : ofMember(name, SHALLOW)));
      // For an array, the message of the error quotes it.
      return all([...members, demandOf(right, WHOLE).input, ofEvery(undefined, WHOLE)]);
    }
    case 'builtin':
      if (node.name === 'del/1') return readsAlong(node.args[0], SHALLOW);
      return node.name === 'select/1' || node.name === 'empty/0' ? demandOf(node, SHALLOW).input : undefined;
    default:
      return undefined;
  }
}

/** For a program that starts with `select`: its first condition. If that is false, the program gives nothing. */
export function firstCondition(node: Node): Node | undefined {
  if (node.type === 'pipe') return firstCondition(node.left);
  if (node.type !== 'builtin' || node.name !== 'select/1') return undefined;
  let [condition] = node.args;
  while (condition.type === 'and') condition = condition.left;
  return condition;
}
