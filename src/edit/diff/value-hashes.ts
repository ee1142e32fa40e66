import { hashContainer, hashScalar, withKey } from '../../core/tree/hash.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import type { Node, Nodes } from '../parse/nodes.js';
import { NewContainer, type NewNode } from './new-tree.js';

/**
 * Hashes of old and new values, which are equal for equal values. A collision can only misplace a comment:
 * no text is kept without comparing the values themselves.
 */
export class ValueHashes {
  /** The hash of each old array and object, or 0 until it is asked for. */
  private oldHashes: Float64Array | undefined;
  private readonly newHashes = new Map<NewContainer, number>();

  constructor(private readonly nodes: Nodes) {}

  ofOld(node: Node): number {
    const { nodes } = this;
    if (!nodes.isContainer(node)) return hashScalar(nodes.values[node]);
    this.oldHashes ??= new Float64Array(nodes.values.length);
    const { oldHashes } = this;
    // Backwards, so that children come before their parent.
    for (let inner = nodes.next(node) - 1; oldHashes[node] === 0 && inner >= node; inner--) {
      if (nodes.isContainer(inner)) oldHashes[inner] ||= hashContainer(nodes.isArray(inner), this.membersOfOld(inner));
    }
    return oldHashes[node];
  }

  ofNew(newNode: NewNode): number {
    if (!(newNode instanceof NewContainer)) return hashScalar(newNode);
    if (!newNode.contents) return this.ofOld(newNode.original);
    if (!this.newHashes.has(newNode)) trampoline(this.compute(newNode));
    return this.newHashes.get(newNode) as number;
  }

  /** The hashes of the members, each with its key. */
  membersOfOld(node: Node): number[] {
    return this.nodes.children(node).map((child) => withKey(this.nodes.keys[child], this.ofOld(child)));
  }

  membersOfNew({ contents, original }: NewContainer): number[] {
    if (!contents) return this.membersOfOld(original);
    return contents.children.map((child, i) => withKey(contents.keys.at(i), this.ofNew(child)));
  }

  private *compute(container: NewContainer): Recursion {
    for (const child of container.contents?.children ?? []) {
      if (child instanceof NewContainer && child.contents && !this.newHashes.has(child)) yield this.compute(child);
    }
    this.newHashes.set(container, hashContainer(container.isArray, this.membersOfNew(container)));
  }
}
