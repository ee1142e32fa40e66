// Pairs the members of a changed object with the old ones, and decides the order in which they are written.
import { NONE, type Node, type Nodes } from '../parse/nodes.js';
import { findOrder, isAscending, isIntegerKey, type SortedKeys } from './key-order.js';
import { type Contents, type NewContainer, type NewNode, unchanged } from './new-tree.js';
import { type Renames, renames } from './tracked-changes.js';

interface Member {
  readonly key: string;
  /** Its place in the new object. */
  readonly index: number;
  readonly value: NewNode;
  readonly match: Node;
}

const keysOf = (members: Member[]): string[] => members.map(({ key }) => key);
const byIndex = (a: Member, b: Member): number => a.index - b.index;

/** @param isInPlace Whether the change is a function, and not a whole new value. */
export function matchMembers(nodes: Nodes, object: NewContainer, sorted: SortedKeys, isInPlace: boolean): Contents {
  const { original, source } = object;
  const { keys, children } = object.contents as Contents;
  const origins = (renames.get(source as object) ?? renames.get(nodes.values[original] as object))?.origins;
  const oldNodes = nodes.children(original);
  const hasSameKeys = oldNodes.length === keys.length && oldNodes.every((node, i) => nodes.keys[node] === keys[i]);
  if (hasSameKeys && !origins) return { keys, children, matches: oldNodes };
  const members = arrange(nodes, object, ...pair(nodes, object, origins), sorted, isInPlace);
  return {
    keys: keysOf(members),
    children: members.map(({ value }) => value),
    matches: members.map(({ match }) => match),
  };
}

/** The members that the text has, in its order, and the new ones. */
function pair(
  nodes: Nodes,
  { original, contents }: NewContainer,
  origins?: Renames['origins'],
): [kept: Member[], added: Member[]] {
  const { keys, children } = contents as Contents;
  const oldMembers = nodes.members(original);
  /** For an old key, where its member is now. */
  const indexes = new Map<string, number>();
  for (let i = 0; i < keys.length; i++) indexes.set(keys[i], i);
  if (origins) {
    const renamed = keys.flatMap((key, i) => (oldMembers.has(origins.get(key) as string) ? i : []));
    for (const i of renamed) indexes.delete(keys[i]);
    for (const i of renamed) indexes.set(origins.get(keys[i]) as string, i);
  }

  const kept: Member[] = [];
  const isKept = new Array<boolean>(keys.length).fill(false);
  for (const match of nodes.children(original)) {
    const oldKey = nodes.keys[match] as string;
    const index = indexes.get(oldKey);
    if (index === undefined) continue;
    // The earlier values of a repeated key are not read, and so not changed.
    const value = oldMembers.get(oldKey) === match ? children[index] : unchanged(nodes, match);
    kept.push({ key: keys[index], index, value, match });
    isKept[index] = true;
  }
  const added: Member[] = [];
  keys.forEach((key, index) => {
    if (!isKept[index]) added.push({ key, index, value: children[index], match: NONE });
  });
  return [kept, added];
}

/** Tells whether the place of a key in `object` is one that the caller chose. */
function chosenPlaces({ isOrdered, source }: NewContainer): (key: string) => boolean {
  const record = renames.get(source as object);
  const misplaced = record?.isOrderLost ? record.origins : undefined;
  return (key) => isOrdered || (!isIntegerKey(key) && misplaced?.get(key) === undefined);
}

/** Whether `kept` come in another order in the new object. Of a repeated key, the first place counts. */
function isRearranged(kept: Member[], isChosen: (key: string) => boolean): boolean {
  if (kept.every((member, i) => i === 0 || kept[i - 1].index < member.index)) return false;
  const indexes = [...new Set(kept.filter(({ key }) => isChosen(key)).map(({ index }) => index))];
  return indexes.some((index, i) => index < indexes[i - 1]);
}

function arrange(
  nodes: Nodes,
  object: NewContainer,
  kept: Member[],
  added: Member[],
  sorted: SortedKeys,
  isInPlace: boolean,
): Member[] {
  const { original, isOrdered, source } = object;
  // A replacement with no key in common is a new object.
  if (kept.length === 0 && source !== nodes.values[original]) return added;
  const isChosen = chosenPlaces(object);
  const hasOtherOrder = isRearranged(kept, isChosen);
  if (hasOtherOrder && isOrdered) return kept.concat(added).sort(byIndex);
  if (hasOtherOrder && isInPlace) {
    const keys = (object.contents as Contents).keys.filter(isChosen);
    const order = keys.length >= 3 && findOrder(keys);
    if (order) return kept.concat(added).sort((a, b) => order(a.key, b.key) || byIndex(a, b));
  }
  if (added.length === 0) return kept;

  // A whole new value in another order than the text's says nothing about where a key belongs.
  const [placed, appended] = hasOtherOrder && !isInPlace ? [kept, added] : placeBeforeFollowers(kept, added, isChosen);
  const members = placed.concat(appended);
  if (isOrdered || appended.length === 0) return members;
  const oldKeys = nodes.children(original).map((node) => nodes.keys[node] as string);
  const order = sorted.orderToRestore(nodes.keys[original], oldKeys, keysOf(members));
  // A key that was placed or renamed against the order shows that the caller does not want it.
  return order && isAscending(keysOf(placed), order) ? members.sort((a, b) => order(a.key, b.key)) : members;
}

/** Puts each new member before all the old ones that follow it in the new object. The rest were simply added. */
function placeBeforeFollowers(
  kept: Member[],
  added: Member[],
  isChosen: (key: string) => boolean,
): [placed: Member[], appended: Member[]] {
  const waiting = added.filter(({ key }) => isChosen(key));
  const placed: Member[] = [];
  let next = 0;
  for (const member of kept) {
    while (next < waiting.length && waiting[next].index < member.index && isChosen(member.key)) {
      placed.push(waiting[next++]);
    }
    placed.push(member);
  }
  const lastPlaced = next > 0 ? waiting[next - 1].index : -1;
  return [placed, added.filter(({ key, index }) => index > lastPlaced || !isChosen(key))];
}
