// V8 aborts the process when its heap is full. This throws a little earlier.

export class OutOfHeap extends Error {}

/** V8 collects before it is halfway from the live size to the limit, so a heap this full is mostly alive. */
const MAX_SHARE = 0.85;
/** `node:v8` takes milliseconds to load, which a short run need not pay. */
const FREE_TICKS = 2;
const FEW_WORDS = 1 << 17;
const MEGABYTE = 2 ** 20;

let ticks = 0;
let limit = 0;

/** V8's own figure includes the space for new objects, which cannot hold what stays. */
function oldSpaceLimit(total: number): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`;
  const given = [...flags.matchAll(/--max.old.space.size[= ](\d+)/g)].at(-1);
  return given ? Number(given[1]) * MEGABYTE : Math.max(total - 200 * MEGABYTE, 0.75 * total);
}

/** Whether `words` more may not fit. */
function isNearlyFull(words: number): boolean {
  if (++ticks <= FREE_TICKS && words < FEW_WORDS) return false;
  const v8 = process.getBuiltinModule('node:v8');
  const { used_heap_size: used, heap_size_limit: total } = v8.getHeapStatistics();
  limit ||= oldSpaceLimit(total);
  if (used + 8 * words <= MAX_SHARE * limit) return false;
  const young = v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_used_size ?? 0;
  return used - young + 8 * words > MAX_SHARE * limit;
}

/**
 * Makes a function to call now and then, with the number of words that are about to be allocated. It throws `OutOfHeap`
 * if they may not fit.
 * @param explain Gives the message, from the size of the heap.
 */
export function heapWatcher(explain: (megabytes: number) => string): (words?: number) => void {
  return (words = 0) => {
    if (isNearlyFull(words)) throw new OutOfHeap(explain(Math.round(limit / MEGABYTE)));
  };
}
