// The keys of the kernel's shapes (assembly/reader/shapes.ts), as strings. Each is made once, when it is first needed.
import { Address } from './contract.js';
import type { Kernel } from './kernel.js';
import { Shape } from './shape.js';

/** The bound on this cache. */
const KEYS_KEPT = 262_144;
/** A full table is cleared no more often than this, so that a stream of unique keys does not thrash the cache. */
const BYTES_PER_TABLE = 8_388_608;

let shapes: (Shape | undefined)[] = [];
let lastKeys: (string | undefined)[] = [];
let keysKept = 0;
let bytesRead = 0;

function clearCache(): void {
  shapes = [];
  lastKeys = [];
  keysKept = 0;
}

/** Call this for each `size` bytes that go on a tape, while no tape is waiting to be read. */
export function makeRoomForShapes({ exports }: Kernel, size: number): void {
  bytesRead += size;
  if (bytesRead < BYTES_PER_TABLE || !exports.areShapesFull()) return;
  exports.forgetShapes();
  clearCache();
  bytesRead = 0;
}

/** Stores at an index without making the array sparse. */
function putAt<Value>(array: (Value | undefined)[], index: number, value: Value): Value {
  while (array.length < index) array.push(undefined);
  array[index] = value;
  return value;
}

const entryOf = (id: number): number => Address.ShapeIndex / 4 + 3 * id;

export function lastKeyOf({ bytes, words }: Kernel, id: number): string {
  const known = id < lastKeys.length ? lastKeys[id] : undefined;
  if (known !== undefined) return known;
  const start = words[entryOf(id) + 1];
  return putAt(lastKeys, id, bytes.ucs2Slice(start, start + words[entryOf(id) + 2]));
}

function createShape(kernel: Kernel, id: number): Shape {
  if (keysKept > KEYS_KEPT) clearCache();
  const keys: string[] = [];
  for (let link = id; link !== 0; link = kernel.words[entryOf(link)]) keys.push(lastKeyOf(kernel, link));
  keysKept += keys.length;
  return putAt(shapes, id, new Shape(keys.reverse()));
}

export const shapeOf = (kernel: Kernel, id: number): Shape =>
  (id < shapes.length ? shapes[id] : undefined) ?? createShape(kernel, id);
