import type { Document } from '../parse/document.js';
import { NONE, type Node, ROOT } from '../parse/nodes.js';
import { ElementMatcher } from './match-elements.js';
import { isSortedThroughout, matchMembers } from './match-members.js';
import { Branch, type Contents, type Draft } from './new-tree.js';
import { Fingerprints, withKey } from './value-hashes.js';

/** Compares a draft with the old text, and fills in the home of each member and the base of each branch. */
export class Matcher {
  /** The members that are gone from an array or object which is still there. */
  readonly removed: Node[] = [];
  /** The members that are still there, but with another value. */
  readonly overwritten: Node[] = [];
  private readonly doc: Document;
  private readonly prints: Fingerprints;
  /** 1 for each array or object that was read and is still somewhere in the new value, as the same object. */
  private readonly alive: Uint8Array;
  /** 1 for each old member that is a home already. A second use of its value is a copy, and gets no comments. */
  private readonly taken: Uint8Array;
  /** Branches whose children are still to be matched. */
  private readonly pending: Branch[] = [];
  /** Children that have no home in their parent's text, and may have come from elsewhere. */
  private arrivals: [Contents, number][] = [];
  private isSorted: boolean | undefined;

  constructor(doc: Document) {
    this.doc = doc;
    this.prints = new Fingerprints(doc);
    this.alive = new Uint8Array(doc.values.length);
    this.taken = new Uint8Array(doc.values.length);
  }

  match(root: Draft): void {
    const { pending } = this;
    this.markAlive(root);
    this.settle(root, ROOT);
    const vacant = new Vacancies(this.doc, this.prints, this.removed);
    // Members that stay in their parent are matched first, so that none of them is mistaken for one that moved.
    while (pending.length > 0) {
      while (pending.length > 0) this.matchChildren(pending.pop() as Branch);
      for (const [contents, i] of this.arrivals.splice(0)) this.findHome(contents, i, vacant);
    }
  }

  private markAlive(root: Draft): void {
    for (const drafts = [root]; drafts.length > 0; ) {
      const draft = drafts.pop();
      if (!(draft instanceof Branch)) continue;
      if (draft.base !== NONE) this.alive[draft.base] = 1;
      if (!draft.contents) this.taken.fill(1, draft.base + 1, this.doc.next(draft.base));
      else for (const child of draft.contents.children) if (child instanceof Branch) drafts.push(child);
    }
  }

  /** Notes that `home` is the home of `draft`. A copy takes it as its base too, unless it wraps the old value. */
  private settle(draft: Draft, home: Node): void {
    const { doc } = this;
    if (home !== NONE) {
      this.taken[home] = 1;
      if (!doc.isContainer(home) && !Object.is(draft, doc.values[home])) this.overwritten.push(home);
    }
    if (!(draft instanceof Branch) || !draft.contents) return;
    if (draft.base === NONE && home !== NONE && doc.isContainer(home) && doc.isArray(home) === draft.isArray) {
      const isWrapper = draft.contents.children.some((child) => child instanceof Branch && child.base === home);
      if (!isWrapper) draft.base = home;
    }
    this.pending.push(draft);
  }

  private matchChildren(branch: Branch): void {
    const { doc } = this;
    const { base } = branch;
    const olds = doc.children(base);
    let contents = branch.contents as Contents;
    if (branch.isArray) {
      contents.homes = new ElementMatcher(doc, this.prints, this.alive, olds, contents.children).homes();
    } else {
      contents = matchMembers(doc, base, contents, branch.isOrdered, () => (this.isSorted ??= isSortedThroughout(doc)));
      branch.contents = contents;
    }
    contents.homes.forEach((home, i) => {
      if (home === NONE) this.arrivals.push([contents, i]);
      else this.settle(contents.children[i], home);
    });
    for (const old of olds) if (!this.taken[old]) this.removed.push(old);
  }

  /** Looks in other parents for a child's home: that of the same object, or a removed member with its key and value. */
  private findHome({ keys, children, homes }: Contents, i: number, vacant: Vacancies): void {
    const draft = children[i];
    const isFree = (node: Node): boolean => !this.taken[node] && !this.alive[node];
    if (draft instanceof Branch && draft.base !== NONE) homes[i] = this.taken[draft.base] ? NONE : draft.base;
    else homes[i] = vacant.take(keys.at(i), draft, isFree);
    this.settle(draft, homes[i]);
  }
}

/** The removed members, by key and value. They are indexed only when one is looked for. */
class Vacancies {
  private readonly doc: Document;
  private readonly prints: Fingerprints;
  private readonly removed: readonly Node[];
  private readonly queues = new Map<number, { nodes: Node[]; next: number }>();
  private indexed = 0;

  constructor(doc: Document, prints: Fingerprints, removed: readonly Node[]) {
    this.doc = doc;
    this.prints = prints;
    this.removed = removed;
  }

  take(key: string | undefined, draft: Draft, isFree: (node: Node) => boolean): Node {
    const { doc, prints, removed, queues } = this;
    if (removed.length === 0) return NONE;
    for (; this.indexed < removed.length; this.indexed++) {
      const node = removed[this.indexed];
      const print = withKey(doc.keys[node], prints.ofNode(node));
      if (!queues.get(print)?.nodes.push(node)) queues.set(print, { nodes: [node], next: 0 });
    }
    const queue = queues.get(withKey(key, prints.ofDraft(draft)));
    while (queue && queue.next < queue.nodes.length) {
      const node = queue.nodes[queue.next++];
      if (isFree(node)) return node;
    }
    return NONE;
  }
}
