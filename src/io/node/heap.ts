// V8 aborts the process when its heap is full. This ends a program a little earlier, with advice.

export class OutOfHeap extends Error {}

/** V8 collects before it is halfway from the live size to the limit, so a heap this full is mostly alive. */
const MAX_SHARE = 0.85;
/** `node:v8` takes milliseconds to load, which a short run need not pay. */
const FREE_TICKS = 2;
const SMALL_STEPS = 1 << 17;
const MEGABYTE = 2 ** 20;

let ticks = 0;
let limit: number | undefined;

/** V8's own figure includes the space for new objects, which cannot hold what stays. */
function oldSpaceLimit(total: number): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`;
  const given = [...flags.matchAll(/--max.old.space.size[= ](\d+)/g)].at(-1);
  return given ? Number(given[1]) * MEGABYTE : Math.max(total - 200 * MEGABYTE, 0.75 * total);
}

/** A `Tick`. @throws OutOfHeap if `steps` more words may not fit. */
export function watchHeap(steps: number): void {
  if (++ticks <= FREE_TICKS && steps < SMALL_STEPS) return;
  const v8 = process.getBuiltinModule('node:v8');
  const { used_heap_size: used, heap_size_limit: total } = v8.getHeapStatistics();
  limit ??= oldSpaceLimit(total);
  if (used + 8 * steps <= MAX_SHARE * limit) return;
  const young = v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_used_size ?? 0;
  if (used - young + 8 * steps <= MAX_SHARE * limit) return;
  throw new OutOfHeap(`the program must hold more than fits in Node's heap of ${Math.round(limit / MEGABYTE)} MB
hint: Take one record at a time, as in: pyjson jq -n 'reduce inputs as $r ({}; .[$r.key] += 1)' FILE
hint: For one large document, start the program with a path and [], as in '.rows[] | select(.ok)'.
hint: Or allow more, with NODE_OPTIONS=--max-old-space-size=${Math.ceil((4 * limit) / MEGABYTE)}`);
}
