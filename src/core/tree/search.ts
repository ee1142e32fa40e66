/** How many items pass, in a list where all that pass come first. A binary search. */
export function countWhile<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of the `indexes` into `values`, the most that can be kept with their values ascending. */
export function longestAscending(values: ArrayLike<number>, indexes: readonly number[]): number[] {
  /** For each length, the index with the lowest value that ends a sequence of that length. */
  const ends: number[] = [];
  const previous = new Int32Array(values.length);
  for (const index of indexes) {
    const isLower = (end: number): boolean => values[end] < values[index];
    const length = ends.length > 0 && isLower(ends[ends.length - 1]) ? ends.length : countWhile(ends, isLower);
    if (length > 0) previous[index] = ends[length - 1];
    ends[length] = index;
  }
  for (let i = ends.length - 1; i > 0; i--) ends[i - 1] = previous[ends[i]];
  return ends;
}
