// Shares out the gaps of an array or object among its new members, so that empty lines and headings stay put.
import type { Document } from '../parse/document.js';
import { hasLineBreak, LINE_BREAK } from '../parse/lines.js';
import { NONE, type Node } from '../parse/nodes.js';
import { type Gap, hasComment, jointAt } from '../parse/trivia.js';
import { countWhile, longestAscending } from '../search.js';

/** A gap, or the position of the joint that holds it. Most joints are copied whole, and need not be taken apart. */
export type Slot = Gap | number;

const lineCount = (space: string): number => space.split(LINE_BREAK).length;

/** The one gap that is left when the members between `gaps` are removed. It keeps their comments and an empty line. */
function merge(gaps: Gap[], isOpening: boolean, isClosing: boolean): Gap {
  const [first, last] = [gaps[0], gaps[gaps.length - 1]];
  const commented = gaps.filter((gap) => hasComment(gap.space));
  const widest = (): Gap => gaps.reduce((best, gap) => (lineCount(gap.space) >= lineCount(best.space) ? gap : best));
  const kept = isClosing ? last : isOpening ? first : widest();
  if (commented.length === 0) return kept;
  const start = (isOpening && hasLineBreak(first.space) ? first : commented[0]).space;
  const space =
    start.slice(0, -start.trimStart().length || undefined) + commented.map((gap) => gap.space.trimStart()).join('');
  const endsAsLast = isClosing && hasLineBreak(last.space) && !hasComment(last.space);
  return { ...kept, space: endsAsLast ? space.trimEnd() + last.space : space };
}

/**
 * The gap before each new member, and the one before the closing bracket.
 * @param olds The old members, of which there is at least one.
 * @param homes The old member for each new one, or NONE.
 * @param usual The gap for a place that has no old one.
 */
export function shareGaps(doc: Document, olds: Node[], homes: Node[], usual: () => Gap): Slot[] {
  const parent = doc.parent(olds[0]);
  const staying = homes.map((_, i) => i).filter((i) => homes[i] !== NONE && doc.parent(homes[i]) === parent);
  const inOrder = longestAscending(homes, staying);
  // If most members keep their order, each keeps the gap before it. Otherwise, as after a sort, the first gap stays
  // the first, and so on.
  const anchors = 2 * inOrder.length > staying.length ? inOrder : [];

  const slots: Slot[] = [];
  const position = (old: number): number => (old < olds.length ? doc.from(olds[old]) : doc.end(olds[old - 1]));
  let old = 0;
  /** Fills the slots up to index `lastSlot` from the old joints up to index `lastOld`. Spare joints are merged. */
  function shareUpTo(lastSlot: number, lastOld: number): void {
    const isOpening = old === 0;
    while (slots.length < lastSlot && (old < lastOld || old === 0)) slots.push(position(old++));
    while (slots.length < lastSlot) slots.push(usual());
    if (old >= lastOld) {
      slots.push(old === lastOld ? position(old) : usual());
    } else {
      const gaps = Array.from({ length: lastOld - old + 1 }, (_, i) => jointAt(doc, position(old + i)));
      slots.push(merge(gaps, isOpening && lastSlot === 0, lastOld === olds.length));
    }
    old = lastOld + 1;
  }
  for (const i of anchors) shareUpTo(i, olds[old] === homes[i] ? old : countWhile(olds, (node) => node < homes[i]));
  shareUpTo(homes.length, olds.length);
  return slots;
}
