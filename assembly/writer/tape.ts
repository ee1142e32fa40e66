// Writes the entries of a tape, with the separators and the indentation between them.
import { Entry, Prefix, Shift, WriterAddress, WriterLimit } from '../../src/kernel/writer-contract';
import { byteAt, Char } from '../bytes';
import { putFloat, putInteger } from '../spell/numbers';
import { putUnits } from './strings';

/** Lengths in bytes. Without indentation, the last two are 0. */
namespace lengths {
  export let itemSeparator: i32 = 0;
  export let keySeparator: i32 = 0;
  export let newline: i32 = 0;
  export let indent: i32 = 0;
}

/** The length of the newline and the indentation before a member of the innermost container. */
let margin: i32 = 0;
/** Whether that container has no member yet. */
let isEmpty = false;

/** `indent` is -1 for none. The text of each is at `WriterAddress.Gap` or `KeySeparator`. */
export function setLayout(itemSeparator: i32, keySeparator: i32, indent: i32): void {
  lengths.itemSeparator = itemSeparator;
  lengths.keySeparator = keySeparator;
  lengths.newline = i32(indent >= 0);
  lengths.indent = max(indent, 0);
}

/** Sets the number of open containers before the next tape. */
export function startAt(depth: i32, isFirst: bool): void {
  margin = lengths.newline + depth * lengths.indent;
  isEmpty = isFirst;
}

/** Copies whole blocks. What lies past `length` is overwritten later. @inline */
function copy(at: i32, source: i32, length: i32): i32 {
  v128.store(at, v128.load(source));
  for (let i = 16; i < length; i += 16) v128.store(at + i, v128.load(source + i));
  return at + length;
}

/** @inline */
function putGap(at: i32, isFirst: bool): i32 {
  const skipped = isFirst ? lengths.itemSeparator : 0;
  return copy(at, WriterAddress.Gap + skipped, lengths.itemSeparator - skipped + margin);
}

/** @inline */
function putKeySeparator(at: i32): i32 {
  v128.store(at, v128.load(WriterAddress.KeySeparator));
  return at + lengths.keySeparator;
}

/** @inline */
function putByte(at: i32, byte: i32): i32 {
  store<u8>(at, byte);
  return at + 1;
}

/** Writes `count` entries at the address `start`, and returns the address after them. */
export function writeTape(start: i32, count: i32, ensureAscii: bool): i32 {
  let at = start;
  let units: i32 = WriterAddress.Units;
  for (let i = 0; i < count; i++) {
    const entry = load<u32>(4 * i, WriterAddress.Tape);
    const kind = (entry % (1 << Shift.Prefix)) as i32;
    const prefix = ((entry % (1 << Shift.Length)) as i32) - kind;
    if (prefix !== Prefix.None) at = putGap(at, isEmpty);
    if (prefix >= Prefix.FirstKey) {
      const key = WriterAddress.Keys + ((prefix - Prefix.FirstKey) >> Shift.Prefix) * WriterLimit.KeyBytes;
      at = putKeySeparator(copy(at, key + 1, byteAt(key)));
    }
    const wasEmpty = isEmpty;
    isEmpty = false;

    if (kind === Entry.String || kind >= Entry.Key) {
      const from = units;
      units += 2 * (entry >> Shift.Length);
      if (kind !== Entry.Unquoted) at = putByte(at, Char.Quote);
      at = putUnits(at, from, units, ensureAscii);
      if (kind !== Entry.Unquoted) at = putByte(at, Char.Quote);
      if (kind === Entry.Key) at = putKeySeparator(at);
    } else if (kind <= Entry.Float) {
      const value = load<f64>(8 * i, WriterAddress.Numbers);
      const isSafe = trunc(value) === value && abs(value) <= f64.MAX_SAFE_INTEGER;
      const isInteger = isSafe && kind === Entry.Number && reinterpret<u64>(value) !== 1 << 63;
      at = isInteger ? putInteger(at, value as i64) : putFloat(at, value);
    } else if (kind <= Entry.False) {
      // null, true, and fals with its e.
      store<u32>(at, kind === Entry.Null ? 0x6c6c756e : kind === Entry.True ? 0x65757274 : 0x736c6166);
      store<u8>(at, Char.LowerE, 4);
      at += 4 + i32(kind === Entry.False);
    } else if (kind <= Entry.OpenObject) {
      at = putByte(at, kind === Entry.OpenArray ? Char.OpenBracket : Char.OpenBrace);
      margin += lengths.indent;
      isEmpty = true;
    } else {
      margin -= lengths.indent;
      if (!wasEmpty) at = putGap(at, true);
      at = putByte(at, kind === Entry.CloseArray ? Char.CloseBracket : Char.CloseBrace);
    }
  }
  return at;
}
