// Aligns two sequences with the fewest insertions, removals and substitutions (Ukkonen, 1985). The search looks only
// a fixed number of edits ahead, and then goes on from the furthest point. That keeps the time linear.

export const MAX_EDITS = 32;
const UNREACHED = -2;

/** What is left of both sequences: from `old` to `oldEnd`, and from `index` to `end`. */
export interface Gap {
  old: number;
  index: number;
  oldEnd: number;
  end: number;
}

export interface Sequences {
  areEqual(old: number, index: number): boolean;
  pair(old: number, index: number): void;
}

export const isOpen = ({ old, index, oldEnd, end }: Gap): boolean => old < oldEnd && index < end;

/**
 * A diagonal is where the new index is ahead of the old one by a certain amount. For a number of edits and a
 * diagonal, these have how many old elements lie behind the last edit, and behind the equal ones that follow it.
 */
interface Search {
  readonly starts: number[];
  readonly ends: number[];
}

/** Each further edit reaches two more diagonals, so the cells form a triangle. */
const cellOf = (edits: number, diagonal: number): number => edits * edits + edits + diagonal;

const reach = ({ ends }: Search, edits: number, diagonal: number): number =>
  Math.abs(diagonal) <= edits ? ends[cellOf(edits, diagonal)] : UNREACHED;

/** Returns the number of edits and the diagonal of the point that is furthest along. */
function explore(search: Search, sequences: Sequences, { old, index, oldEnd, end }: Gap): [number, number] {
  const [oldLength, length] = [oldEnd - old, end - index];
  let [best, furthest]: [[number, number], number] = [[0, 0], -1];
  for (let edits = 0; edits <= MAX_EDITS; edits++) {
    for (let diagonal = -edits; diagonal <= edits; diagonal++) {
      const limit = Math.min(oldLength, length - diagonal);
      let at = edits === 0 ? 0 : UNREACHED;
      for (let turn = -1; turn <= 1; turn++) {
        const next = reach(search, edits - 1, diagonal + turn) + (turn < 0 ? 0 : 1);
        if (next >= 0 && next <= limit && next > at) at = next;
      }
      search.starts[cellOf(edits, diagonal)] = at;
      while (at >= 0 && at < limit && sequences.areEqual(old + at, index + at + diagonal)) at++;
      search.ends[cellOf(edits, diagonal)] = at;
      if (at >= 0 && 2 * at + diagonal > furthest) [best, furthest] = [[edits, diagonal], 2 * at + diagonal];
      if (furthest === oldLength + length) return best;
    }
  }
  return best;
}

/**
 * Pairs equal elements at the start of `gap`, and takes that part off it.
 * @param minPairs With fewer pairs, and unless the gap is closed by then, it does nothing and returns false.
 */
export function alignStart(sequences: Sequences, gap: Gap, minPairs: number): boolean {
  const search: Search = { starts: [], ends: [] };
  const [lastEdits, lastDiagonal] = explore(search, sequences, gap);
  const runs: [start: number, end: number, diagonal: number][] = [];
  for (let [edits, diagonal] = [lastEdits, lastDiagonal]; edits >= 0; edits--) {
    const start = search.starts[cellOf(edits, diagonal)];
    runs.push([start, reach(search, edits, diagonal), diagonal]);
    if (reach(search, edits - 1, diagonal) !== start - 1)
      diagonal += reach(search, edits - 1, diagonal + 1) === start - 1 ? 1 : -1;
  }
  const passed = runs[0][1];
  const isClosed = gap.old + passed === gap.oldEnd && gap.index + passed + lastDiagonal === gap.end;
  if (!isClosed && runs.reduce((count, [start, end]) => count + end - start, 0) < minPairs) return false;
  for (const [start, end, diagonal] of runs) {
    for (let at = start; at < end; at++) sequences.pair(gap.old + at, gap.index + at + diagonal);
  }
  gap.old += passed;
  gap.index += passed + lastDiagonal;
  return true;
}
