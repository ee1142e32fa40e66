// Assigns the separators of an old array or object to its new members, so that empty lines and headings stay put.

import { countWhile, longestAscending } from '../../core/tree/search.js';
import type { Document } from '../parse/document.js';
import { detachHeading, isFileHeader } from '../parse/headings.js';
import { hasLineBreak, LINE_BREAK, lastLineStart } from '../parse/lines.js';
import { NONE, type Node } from '../parse/nodes.js';
import { hasComment, type Separator, triviaAt } from '../parse/trivia.js';

/** A separator, or the position of the trivia that holds it. Most trivia is copied whole, and need not be parsed. */
export type Slot = Separator | number;

export const separatorIn = (doc: Document, slot: Slot): Separator =>
  typeof slot === 'number' ? triviaAt(doc, slot) : slot;

const lineCount = (space: string): number => space.split(LINE_BREAK).length;

const hasAsManyLines = (a: string, b: string): boolean => a === b || lineCount(a) >= lineCount(b);

/** Of two stretches of white space, the line breaks of the one with more, and the indentation of the second. */
function wider(first: string, second: string): string {
  if (hasAsManyLines(second, first)) return second;
  return hasLineBreak(second) ? first.slice(0, lastLineStart(first)) + second.slice(lastLineStart(second)) : first;
}

/** Joins the separators around removed members into one, which keeps their comments and an empty line. */
function merge(separators: Separator[], isOpening: boolean, isClosing: boolean): Separator {
  const [first, last] = [separators[0], separators[separators.length - 1]];
  const widest = (): Separator =>
    separators.reduce((best, separator) => (hasAsManyLines(separator.space, best.space) ? separator : best));
  const kept = isClosing ? last : isOpening ? first : widest();
  if (!separators.some(({ space }) => hasComment(space))) return kept;
  let text = '';
  /** The white space since the last comment. */
  let pending = '';
  for (const { space } of separators) {
    const comments = space.trim();
    const start = comments ? space.indexOf('/') : space.length;
    // No empty line comes to stand under the opening bracket.
    if (!isOpening || text !== '' || !hasLineBreak(pending)) pending = wider(pending, space.slice(0, start));
    if (comments) [text, pending] = [text + pending + comments, space.slice(start + comments.length)];
  }
  const endsAsLast = isClosing && hasLineBreak(last.space) && !hasComment(last.space);
  return { ...kept, space: text + (endsAsLast ? last.space : pending) };
}

/** Whether the heading of the old first member stays at the top, though another member now comes first. */
export function keepsTopHeading(doc: Document, parent: Node, matches: Node[]): boolean {
  const first = parent + 1;
  if (matches[0] === first || !doc.hasMembers(parent)) return false;
  const firstStaying = matches.find((match) => match !== NONE && doc.parent(match) === parent);
  return firstStaying === first || isFileHeader(first, triviaAt(doc, doc.from(first)).above);
}

/**
 * The separator before each new member, and the one before the closing bracket. They include the headings of the
 * members that are gone. A member that only changes its place takes along all the comments above it.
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

  const indexOf = (node: Node, likely: number): number =>
    oldNodes[likely] === node ? likely : countWhile(oldNodes, (old) => old < node);
  const slots: Slot[] = [];
  const isGone = new Uint8Array(staying.length < oldNodes.length ? oldNodes.length : 0).fill(1);
  for (let at = 0, i = 0; isGone.length > 0 && i < staying.length; i++, at++) {
    at = indexOf(matches[staying[i]], at);
    isGone[at] = 0;
  }
  const slotAt = (old: number): Slot => {
    if (old === oldNodes.length) return doc.end(oldNodes[old - 1]);
    const leavesHeading = isGone[old] || (old === 0 && keepsTopHeading(doc, parent, matches));
    return leavesHeading ? detachHeading(doc, oldNodes[old]) : doc.from(oldNodes[old]);
  };
  let old = 0;
  /** Fills the slots up to index `lastSlot` from the old separators up to index `lastOld`. Spare ones are merged. */
  function fillUpTo(lastSlot: number, lastOld: number): void {
    const isOpening = old === 0;
    while (slots.length < lastSlot && (old < lastOld || old === 0)) slots.push(slotAt(old++));
    while (slots.length < lastSlot) slots.push(usual());
    if (old >= lastOld) {
      slots.push(old === lastOld ? slotAt(old) : usual());
    } else {
      const separators = Array.from({ length: lastOld - old + 1 }, (_, i) => separatorIn(doc, slotAt(old + i)));
      slots.push(merge(separators, isOpening && lastSlot === 0, lastOld === oldNodes.length));
    }
    old = lastOld + 1;
  }
  for (const i of anchors) fillUpTo(i, indexOf(matches[i], old));
  fillUpTo(matches.length, oldNodes.length);
  return slots;
}
