// Records the output addresses of the members of open objects, which are buffered until they end. The caller reorders
// them, as it must for large objects too. Without sorting, a hash of each key makes that rare.
import { FormatterAddress, FormatterFlag, FormatterLimit, MemberField } from '../../src/kernel/formatter-contract';
import { gapLength, has } from './layout';

/** Reorders the members from `first` to `last`, whose text ends at `end`. Returns the new end. */
declare function reorder(first: i32, last: i32, gap: i32, end: i32): i32;

@unmanaged
class HeldObject {
  /** A bit for the hash of each of its keys. */
  seen: u64;
  /** The address of its first member. The lowest bit is set once a key may have repeated. */
  first: i32;
  /** Its offset in the input, modulo 2^32. */
  start: i32;
}

@unmanaged
class Member {
  start: i32;
  keyLength: i32;
  hash: i32;
}

/** The size of either class. */
const SIZE: i32 = MemberField.Size;
/** Past this many members, the caller's hash table is quicker than comparing hashes one by one. */
const MOST_COMPARED: i32 = 128;

let objectsEnd: i32 = FormatterAddress.Objects;
let membersEnd: i32 = FormatterAddress.Members;

/** @inline */
function objectAt(address: i32): HeldObject {
  return changetype<HeldObject>(address);
}

/** @inline */
function memberAt(address: i32): Member {
  return changetype<Member>(address);
}

/** @inline */
export function openObject(offset: i32): void {
  const object = objectAt(objectsEnd);
  object.seen = 0;
  object.first = membersEnd;
  object.start = offset;
  objectsEnd += SIZE;
}

/** Hashes the length, and the first and last eight bytes. @inline */
function hashOf(key: i32, length: i32): i32 {
  const head = length > 0 ? load<u64>(key) << ((8 * max(8 - length, 0)) as u64) : 0;
  const tail = length > 8 ? load<u64>(key + length - 8) + length : 0;
  return (((head ^ rotl(head, 29) ^ (tail * 0xc2b2ae3d27d4eb4f)) * 0x9e3779b97f4a7c15) >> 32) as i32;
}

function mayRepeat(first: i32, hash: i32): bool {
  if (first & 1 || membersEnd - first > SIZE * MOST_COMPARED) return true;
  for (let member = first; member < membersEnd; member += SIZE) if (memberAt(member).hash === hash) return true;
  return false;
}

/** The member starts at `start` in the output, and the text of its key at `key`. @inline */
export function addMember(start: i32, key: i32, keyLength: i32): void {
  if (objectsEnd === FormatterAddress.Objects) return;
  const object = objectAt(objectsEnd - SIZE);
  const hash = hashOf(key, keyLength);
  const bit = (1 as u64) << ((hash >>> 26) as u64);
  if (object.seen & bit && mayRepeat(object.first, hash)) object.first |= 1;
  object.seen |= bit;
  const member = memberAt(membersEnd);
  member.start = start;
  member.keyLength = keyLength;
  member.hash = hash;
  membersEnd += SIZE;
}

/** Ends an object whose members are `depth` levels in, and end at `out`. Returns where they end afterwards. @inline */
export function closeObject(out: i32, depth: i32): i32 {
  if (objectsEnd === FormatterAddress.Objects) return out;
  objectsEnd -= SIZE;
  const first = objectAt(objectsEnd).first;
  const last = membersEnd - SIZE;
  membersEnd = first & ~1;
  const mayMove = has(first & 1 ? FormatterFlag.ReorderRepeats : FormatterFlag.ReorderAll);
  return mayMove && last > membersEnd ? reorder(membersEnd, last, gapLength(depth), out) : out;
}

/** Stops buffering the objects that are too large, now that the input has reached `offset`. */
export function releaseLargeObjects(offset: i32): void {
  let kept: i32 = FormatterAddress.Objects;
  while (kept < objectsEnd && offset - objectAt(kept).start > FormatterLimit.SmallObject) kept += SIZE;
  if (kept === FormatterAddress.Objects) return;
  const released = (kept < objectsEnd ? objectAt(kept).first & ~1 : membersEnd) - FormatterAddress.Members;
  for (let object = kept; object < objectsEnd; object += SIZE) objectAt(object).first -= released;
  memory.copy(FormatterAddress.Objects, kept, objectsEnd - kept);
  objectsEnd -= kept - FormatterAddress.Objects;
  membersEnd -= released;
  memory.copy(FormatterAddress.Members, FormatterAddress.Members + released, membersEnd - FormatterAddress.Members);
}

export function isHolding(): bool {
  return objectsEnd > FormatterAddress.Objects;
}

/** The start of the first held member, or else `otherwise`. */
export function heldStart(otherwise: i32): i32 {
  return membersEnd > FormatterAddress.Members ? memberAt(FormatterAddress.Members).start : otherwise;
}

/** The held output has moved down by `distance`. */
export function moveMembers(distance: i32): void {
  for (let member: i32 = FormatterAddress.Members; member < membersEnd; member += SIZE) {
    memberAt(member).start -= distance;
  }
}
