// Splits a program such as `.rows[] | select(.ok)` into a path and a program for each element there.
import { IDENTITY, mayReadInput, type Node, pipe } from '../syntax/tree.js';

export interface Split {
  /** Names, and indexes from the start. */
  readonly path: (string | number)[];
  /** For `[]?`: whether a scalar at the path gives nothing, and no error. */
  readonly isOptional: boolean;
  /** Runs on each element, or on the value of each member. Its first error ends the run for the whole document. */
  readonly each: Node;
}

function constantPath(node: Node): Split['path'] | undefined {
  if (node.type === 'identity') return [];
  if (node.type === 'pipe') {
    const [left, right] = [constantPath(node.left), constantPath(node.right)];
    return left && right && [...left, ...right];
  }
  if (node.type !== 'index' || node.isOptional || node.key.type !== 'literal') return undefined;
  const key = node.key.value;
  const isStep = typeof key === 'string' || (typeof key === 'number' && Number.isSafeInteger(key) && key >= 0);
  const before = constantPath(node.target);
  return before && isStep ? [...before, key] : undefined;
}

function extended(start: Node, extend: (each: Node) => Node): Split | undefined {
  const split = splitAtIteration(start);
  return split && { ...split, each: extend(split.each) };
}

export function splitAtIteration(node: Node): Split | undefined {
  switch (node.type) {
    case 'iterate': {
      const path = constantPath(node.target);
      return path
        ? { path, isOptional: node.isOptional, each: IDENTITY }
        : extended(node.target, (target) => ({ ...node, target }));
    }
    case 'index':
      // Any other key is computed from the whole document, or could have several outputs.
      return isConstantKey(node.key) ? extended(node.target, (target) => ({ ...node, target })) : undefined;
    case 'pipe': {
      const path = constantPath(node.left);
      if (!path) return extended(node.left, (left) => pipe(left, node.right));
      const split = splitAtIteration(node.right);
      return split && { ...split, path: [...path, ...split.path] };
    }
    case 'bind':
      return mayReadInput(node.body) ? undefined : extended(node.source, (source) => ({ ...node, source }));
    default:
      return undefined;
  }
}

const isConstantKey = (key: Node): boolean =>
  key.type === 'literal' ||
  key.type === 'global' ||
  (key.type === 'slice' && isConstantKey(key.from) && isConstantKey(key.to));
