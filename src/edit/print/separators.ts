// Assigns the separators of an old array or object to its new members, so that empty lines and headings stay put.
import type { Document } from '../parse/document.js';
import { hasLineBreak, LINE_BREAK } from '../parse/lines.js';
import { NONE, type Node } from '../parse/nodes.js';
import { hasComment, type Separator, triviaAt } from '../parse/trivia.js';
import { countWhile, longestAscending } from '../search.js';

/** A separator, or the position of the trivia that holds it. Most trivia is copied whole, and need not be parsed. */
export type Slot = Separator | number;

const lineCount = (space: string): number => space.split(LINE_BREAK).length;

/** Joins the separators around removed members into one, which keeps their comments and an empty line. */
function merge(separators: Separator[], isOpening: boolean, isClosing: boolean): Separator {
  const [first, last] = [separators[0], separators[separators.length - 1]];
  const commented = separators.filter((separator) => hasComment(separator.space));
  const widest = (): Separator =>
    separators.reduce((best, separator) => (lineCount(separator.space) >= lineCount(best.space) ? separator : best));
  const kept = isClosing ? last : isOpening ? first : widest();
  if (commented.length === 0) return kept;
  const start = (isOpening && hasLineBreak(first.space) ? first : commented[0]).space;
  const space =
    start.slice(0, -start.trimStart().length || undefined) +
    commented.map((separator) => separator.space.trimStart()).join('');
  const endsAsLast = isClosing && hasLineBreak(last.space) && !hasComment(last.space);
  return { ...kept, space: endsAsLast ? space.trimEnd() + last.space : space };
}

/**
 * The separator before each new member, and the one before the closing bracket.
 * @param oldNodes The old members, of which there is at least one.
 * @param matches The old member for each new one, or NONE.
 * @param usual The separator for a place that has no old one.
 */
export function assignSeparators(doc: Document, oldNodes: Node[], matches: Node[], usual: () => Separator): Slot[] {
  const parent = doc.parent(oldNodes[0]);
  const staying = matches.map((_, i) => i).filter((i) => matches[i] !== NONE && doc.parent(matches[i]) === parent);
  const inOrder = longestAscending(matches, staying);
  // If most members keep their order, each keeps the separator before it. Otherwise, as after a sort, the first
  // stays the first, and so on.
  const anchors = 2 * inOrder.length > staying.length ? inOrder : [];

  const slots: Slot[] = [];
  const position = (old: number): number =>
    old < oldNodes.length ? doc.from(oldNodes[old]) : doc.end(oldNodes[old - 1]);
  let old = 0;
  /** Fills the slots up to index `lastSlot` from the old separators up to index `lastOld`. Spare ones are merged. */
  function fillUpTo(lastSlot: number, lastOld: number): void {
    const isOpening = old === 0;
    while (slots.length < lastSlot && (old < lastOld || old === 0)) slots.push(position(old++));
    while (slots.length < lastSlot) slots.push(usual());
    if (old >= lastOld) {
      slots.push(old === lastOld ? position(old) : usual());
    } else {
      const separators = Array.from({ length: lastOld - old + 1 }, (_, i) => triviaAt(doc, position(old + i)));
      slots.push(merge(separators, isOpening && lastSlot === 0, lastOld === oldNodes.length));
    }
    old = lastOld + 1;
  }
  for (const i of anchors)
    fillUpTo(i, oldNodes[old] === matches[i] ? old : countWhile(oldNodes, (node) => node < matches[i]));
  fillUpTo(matches.length, oldNodes.length);
  return slots;
}
