/** Random, so that no file can be made to collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** A 32-bit hash of a range. Different `salt`s give independent hashes. */
export function hashBytes(view: DataView, start: number, end: number, salt: number): number {
  let hash = SEED ^ Math.imul(salt, 0x632be5ab);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 13) ^ view.getUint8(at), 0xc2b2ae35) + 1;
  return hash ^ (hash >>> 16);
}
