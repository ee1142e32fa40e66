// Trees of plain JSON data, as the packer makes them and the unpacker takes them.
import { type DecodeErrorCode, JSONDecodeError } from '../core/errors.js';
import { depthMessage } from '../core/options.js';
import { formatPath, type Path } from '../core/paths.js';
import { placesOfValues } from '../decode/locate.js';
import { elementAt } from '../encode/members.js';
import { type Container, isPlainData } from './tags.js';

/**
 * Receives an array or object, its container, and its path, which is reused. Returns what to descend into, if anything.
 */
type Visit = (node: object, holder: Container, path: Path) => object | undefined;

interface Level {
  readonly holder: Container;
  /** Undefined for an array. */
  readonly keys: string[] | undefined;
  readonly length: number;
  next: number;
}

function levelFor(holder: object): Level {
  const keys = Array.isArray(holder) ? undefined : Object.keys(holder);
  return { holder: holder as Container, keys, length: (keys ?? (holder as unknown[])).length, next: 0 };
}

/** Visits the arrays and plain objects inside `root`, in the order of the text and without recursion. */
export function walk(root: object, visit: Visit): void {
  const levels = [levelFor(root)];
  const path: Path = [0];
  while (levels.length > 0) {
    const level = levels[levels.length - 1];
    if (level.next === level.length) {
      levels.pop();
      path.pop();
      continue;
    }
    const { holder, keys } = level;
    const key = keys ? keys[level.next++] : level.next++;
    const node = keys ? holder[key] : elementAt(holder as unknown as unknown[], key as number);
    if (!isPlainData(node)) continue;
    path[levels.length - 1] = key;
    const inner = visit(node, holder, path);
    if (!inner) continue;
    levels.push(levelFor(inner));
    path.push(0);
  }
}

/** An error for a node of a tree. Its line and column are found by reading the text again, if there is one. */
export function faultAtNode(text: string, path: Path, msg: string, code: DecodeErrorCode, cause?: unknown): Error {
  const [place] = placesOfValues(text, [path]);
  return new JSONDecodeError(`${msg} at ${formatPath(path)}`, text, place.pos, { code, path, place, cause });
}

/** A copy of a caller's tree, which can then be unpacked in place. */
export function copyTree(tree: unknown, maxDepth: number): unknown {
  const root = [tree];
  walk(root, (node, holder, path) => {
    if (path.length > maxDepth) throw faultAtNode('', path.slice(1), depthMessage(maxDepth), 'max-depth');
    const copy = Array.isArray(node) ? node.slice() : { ...node };
    holder[path[path.length - 1]] = copy;
    return copy;
  });
  return root[0];
}
