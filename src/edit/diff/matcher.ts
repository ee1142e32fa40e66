import { withKey } from '../../core/tree/hash.js';
import type { Document } from '../parse/document.js';
import { NONE, type Node, ROOT, WORDS_PER_VALUE } from '../parse/nodes.js';
import { SortedKeys } from './key-order.js';
import { ElementMatcher } from './match-elements.js';
import { matchMembers } from './match-members.js';
import { type Contents, NewContainer, type NewNode } from './new-tree.js';
import { removals } from './tracked-changes.js';
import { ValueHashes } from './value-hashes.js';

/** Pairs the new tree with the old one: fills in `matches` for each member, and `original` for each copy. */
export class Matcher {
  /** The members that are gone from an array or object which is still there. */
  readonly removed: Node[] = [];
  /** The members that are still there, but with another value. */
  readonly overwritten: Node[] = [];
  /** 1 for each old array or object whose text is printed with changes. */
  readonly rewritten: Uint8Array;
  private readonly hashes: ValueHashes;
  private readonly sorted: SortedKeys;
  /** 1 for each array or object that was read and is still somewhere in the new value, as the same object. */
  private readonly retained: Uint8Array;
  /** 1 for each old member that has been matched. A second use of its value is a copy, and gets no comments. */
  private readonly matched: Uint8Array;
  /** Containers whose children are still to be matched. */
  private readonly pending: NewContainer[] = [];
  /** Those with children that have no match in their parent's text, and may have come from elsewhere. */
  private readonly unmatched: Contents[] = [];

  constructor(
    private readonly doc: Document,
    /** Whether the change is a function, and not a whole new value. */
    private readonly isInPlace: boolean,
    /** Whether it is a `Computed`. A whole number that takes the place of a float then does not become one. */
    readonly isComputed: boolean,
  ) {
    this.hashes = new ValueHashes(doc);
    this.sorted = new SortedKeys(doc);
    this.rewritten = new Uint8Array(doc.values.length);
    this.retained = new Uint8Array(doc.values.length);
    this.matched = new Uint8Array(doc.values.length);
  }

  match(root: NewNode): void {
    const { pending } = this;
    this.markRetained(root);
    this.assign(root, ROOT);
    const removedIndex = new RemovedIndex(this.doc, this.hashes, this.removed);
    // Members that stay in their parent are matched first, so that none of them is mistaken for one that moved.
    while (pending.length > 0) {
      while (pending.length > 0) this.matchChildren(pending.pop() as NewContainer);
      for (const contents of this.unmatched.splice(0)) {
        for (let i = 0; i < contents.matches.length; i++) {
          if (contents.matches[i] === NONE) this.matchMoved(contents, i, removedIndex);
        }
      }
    }
  }

  private markRetained(root: NewNode): void {
    for (const newNodes = [root]; newNodes.length > 0; ) {
      const newNode = newNodes.pop();
      if (!(newNode instanceof NewContainer)) continue;
      if (newNode.original !== NONE) this.retained[newNode.original] = 1;
      if (!newNode.contents) this.matched.fill(1, newNode.original + 1, this.doc.next(newNode.original));
      else for (const child of newNode.contents.children) if (child instanceof NewContainer) newNodes.push(child);
    }
  }

  /** Pairs `newNode` with `match`. A copy reuses its text too, unless it wraps the old value. */
  private assign(newNode: NewNode, match: Node): void {
    const { doc } = this;
    doc.heap.reserve(WORDS_PER_VALUE);
    if (match !== NONE) {
      this.matched[match] = 1;
      if (!doc.isContainer(match) && !Object.is(newNode, doc.values[match])) this.overwritten.push(match);
    }
    if (!(newNode instanceof NewContainer) || !newNode.contents) return;
    if (
      newNode.original === NONE &&
      match !== NONE &&
      doc.isContainer(match) &&
      doc.isArray(match) === newNode.isArray
    ) {
      const isWrapper = newNode.contents.children.some(
        (child) => child instanceof NewContainer && child.original === match,
      );
      if (!isWrapper) newNode.original = match;
    }
    if (newNode.isShared && newNode.original !== NONE) newNode.unshare();
    if (!newNode.isShared) this.pending.push(newNode);
  }

  private matchChildren(container: NewContainer): void {
    const { doc } = this;
    const { original } = container;
    const oldNodes = doc.children(original);
    const contents = container.contents as Contents;
    if (original !== NONE) this.rewritten[original] = 1;
    if (original !== NONE && container.isArray) {
      const gone = removals.get(container.source as object);
      const candidates = gone ? oldNodes.filter((_, i) => !gone.has(i)) : oldNodes;
      const elements = new ElementMatcher(doc, this.hashes, this.retained, candidates, contents.children);
      contents.matches = elements.match(this.isComputed);
    } else if (original !== NONE) {
      Object.assign(contents, matchMembers(doc, container, this.sorted, this.isInPlace));
    }
    contents.matches.forEach((match, i) => {
      if (match !== NONE) this.assign(contents.children[i], match);
    });
    if (contents.matches.includes(NONE)) this.unmatched.push(contents);
    for (const old of oldNodes) if (!this.matched[old]) this.removed.push(old);
  }

  /** Searches other parents for a child's match: the same object, or a removed member with its key and value. */
  private matchMoved({ keys, children, matches }: Contents, i: number, removedIndex: RemovedIndex): void {
    const newNode = children[i];
    const isAvailable = (node: Node): boolean => !this.matched[node] && !this.retained[node];
    if (newNode instanceof NewContainer && newNode.original !== NONE)
      matches[i] = this.matched[newNode.original] ? NONE : newNode.original;
    else matches[i] = removedIndex.take(keys.at(i), newNode, isAvailable);
    this.assign(newNode, matches[i]);
  }
}

/** The removed members, by key and value. They are indexed only when one is needed. */
class RemovedIndex {
  private readonly queues = new Map<number, { nodes: Node[]; next: number }>();
  private indexed = 0;

  constructor(
    private readonly doc: Document,
    private readonly hashes: ValueHashes,
    private readonly removed: readonly Node[],
  ) {}

  take(key: string | undefined, newNode: NewNode, isAvailable: (node: Node) => boolean): Node {
    const { doc, hashes, removed, queues } = this;
    if (removed.length === 0) return NONE;
    for (; this.indexed < removed.length; this.indexed++) {
      const node = removed[this.indexed];
      const hash = withKey(doc.keys[node], hashes.ofOld(node));
      if (!queues.get(hash)?.nodes.push(node)) queues.set(hash, { nodes: [node], next: 0 });
    }
    const queue = queues.get(withKey(key, hashes.ofNew(newNode)));
    while (queue && queue.next < queue.nodes.length) {
      const node = queue.nodes[queue.next++];
      if (isAvailable(node)) return node;
    }
    return NONE;
  }
}
