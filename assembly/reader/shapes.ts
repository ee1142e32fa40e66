// A shape is a list of keys. Shapes form a tree, in which each adds one key to its parent. Objects of one kind repeat
// their keys in one order, so a shape remembers which came next last time, and a key is usually one comparison.
import { Address, Encoding, Limit } from '../../src/kernel/contract';
import { settings } from '../bytes';
import { decodedEnd, decodeString } from '../strings';

const LONGEST_SPELLING: i32 = 512;

/** In memory, its last key follows it twice: as the input spells it, with the closing quote, and decoded. */
@unmanaged
export class Shape {
  id: i32;
  keyCount: i32;
  parent: Shape;
  /** The bytes of the spelling. */
  size: i32;
  /** The child that came last time, or null. */
  next: Shape;
  /** Likewise, the first key of an object within the value of this shape's last key. */
  inner: Shape;
  /** Another shape with the same hash, or null. */
  sibling: Shape;
}

const NODE_SIZE: i32 = offsetof<Shape>();
const LARGEST_NODE: i32 = NODE_SIZE + 3 * LONGEST_SPELLING + 64;

let shapeCount: i32 = 0;
let nodesEnd: i32 = 0;

/** The empty shape. The same bytes mean different keys in each encoding, so each has its own tree. @inline */
export function emptyShape(): Shape {
  return changetype<Shape>(Address.ShapeNodes + NODE_SIZE * settings.encoding);
}

export function forgetShapes(): void {
  const roots = Encoding.Utf16 + 1;
  if (shapeCount > 0) memory.fill(Address.ShapeBuckets, 0, 4 * Limit.Shapes + NODE_SIZE * roots);
  // The roots share the id 0.
  shapeCount = 1;
  nodesEnd = Address.ShapeNodes + NODE_SIZE * roots;
}

/** Whether less than this many quarters of the table are in use. */
function isBelow(quarters: i32): bool {
  const bytes = ((Address.Routes - Address.ShapeNodes - LARGEST_NODE) >> 2) * quarters;
  return shapeCount < (Limit.Shapes >> 2) * quarters && nodesEnd < Address.ShapeNodes + bytes;
}

/** The last quarter is reserved for shapes of one key, since optional members produce unboundedly many longer ones. */
export function areShapesFull(): bool {
  return !isBelow(3);
}

/** The shift that converts a count of the window's characters to bytes. @inline */
export function spellingShift(): i32 {
  return i32(settings.encoding === Encoding.Utf16);
}

/** @inline */
function spellingAt(from: i32): i32 {
  return spellingShift() ? Address.Units + 2 * from : from;
}

/** Whether the key that starts at `from` is the last key of `shape`. @inline */
export function endsWithKey(shape: Shape, from: i32): bool {
  const known = changetype<i32>(shape) + NODE_SIZE;
  const given = spellingAt(from);
  let same = 0;
  let differences = 0;
  do {
    differences = i8x16.bitmask(i8x16.ne(v128.load(known + same), v128.load(given + same)));
    same += ctz(differences | 0x10000);
  } while (!differences && same < shape.size);
  return same >= shape.size;
}

function bucketOf(parent: Shape, spelling: i32, size: i32): i32 {
  const mixer: u64 = 0x9e3779b97f4a7c15;
  let hash = parent.id as u64;
  for (let i = 0; i < size; i += 8) {
    const excess = max(i + 8 - size, 0);
    hash = (rotl(hash, 32) ^ (load<u64>(spelling + i) << ((8 * excess) as u64))) * mixer;
  }
  return Address.ShapeBuckets + 4 * (((hash >> 48) as i32) & (Limit.Shapes - 1));
}

/** A longer chain suggests deliberate collisions, and would make every lookup slow. */
const LONGEST_CHAIN: i32 = 16;

/** The child of `parent` for the valid key from `from` to `end`, or null where there is no room for it. */
export function childShape(parent: Shape, from: i32, end: i32): Shape {
  const none = changetype<Shape>(0);
  const size = (end - from) << spellingShift();
  if (size > LONGEST_SPELLING || parent.keyCount === Limit.Keys) return none;
  const bucket = bucketOf(parent, spellingAt(from), size);
  let chain = 0;
  for (let known = load<Shape>(bucket); changetype<i32>(known); known = known.sibling, chain++) {
    if (known.parent === parent && endsWithKey(known, from)) return known;
  }
  if (chain === LONGEST_CHAIN || !isBelow(parent.keyCount ? 3 : 4)) return none;

  const shape = changetype<Shape>(nodesEnd);
  shape.id = shapeCount++;
  shape.keyCount = parent.keyCount + 1;
  shape.parent = parent;
  shape.size = size;
  shape.next = none;
  shape.inner = none;
  shape.sibling = load<Shape>(bucket);
  store<Shape>(bucket, shape);
  memory.copy(nodesEnd + NODE_SIZE, spellingAt(from), size);
  const key = (nodesEnd + NODE_SIZE + size + 1) & ~1;
  decodeString(from, key);
  nodesEnd = (decodedEnd + 3) & ~3;
  const entry = Address.ShapeIndex + 12 * shape.id;
  store<i32>(entry, parent.id);
  store<i32>(entry, key, 4);
  store<i32>(entry, decodedEnd - key, 8);
  return shape;
}
