// The kernel, in AssemblyScript. `npm run build:kernel` compiles it into src/kernel/binaries/reader.ts.
// These are its exports, which `KernelExports` in src/kernel/kernel.ts describes.
import { Address, Encoding } from '../../src/kernel/contract';
import { Char, openWindow, settings } from '../bytes';
import { CHECKER, Checker } from '../checker';
import { Expect, startValue, walker, walkWindow, wholeValue } from '../grammar';
import { fillTables } from '../tables';
import { listEnd, listedCount } from './lister';
import { matchesEnd } from './matches';
import { lastEnd, lastIndex } from './paths';
import { astrals, newlines } from './places';
import { forgetShapes } from './shapes';
import { clearTape, ends } from './tape';
import { pauseArray, resetLevels, TAPE_WRITER, TapeWriter } from './tape-writer';

export { openWindow } from '../bytes';
export { readLines } from './lines';
export { listDocuments, listMembers, listValue } from './lister';
export { readMembers } from './paths';
export { countCharacters } from './places';
export { readDocuments } from './sequence';
export { areShapesFull, forgetShapes } from './shapes';
export { quoteStrings } from './tape-writer';

fillTables();
forgetShapes();

export function configure(encoding: Encoding, flags: i32, maxDigits: i32): void {
  settings.encoding = encoding;
  settings.flags = flags;
  settings.maxDigits = maxDigits;
}

export function skipValue(start: i32, maxDepth: i32): i32 {
  return wholeValue<Checker>(CHECKER, start, maxDepth);
}

export function startDocument(maxDepth: i32): void {
  startValue(maxDepth);
  resetLevels();
}

export function readWindow(length: i32, isLast: bool, withTape: bool): i32 {
  openWindow(length, isLast);
  clearTape();
  const used = withTape ? walkWindow<TapeWriter>(TAPE_WRITER) : walkWindow<Checker>(CHECKER);
  if (isLast) return walker.expect === Expect.Nothing && used === length ? used : 0;
  const isInArray = walker.depth > 0 && load<u8>(Address.Closers + walker.depth - 1) === Char.CloseBracket;
  if (withTape && isInArray) pauseArray();
  return used;
}

export function tapeEnd(): i32 {
  return ends.tape;
}

export function latin1PoolEnd(): i32 {
  return ends.latin1;
}

export function utf16PoolEnd(): i32 {
  return ends.utf16;
}

export function quotedAsciiEnd(): i32 {
  return ends.quotedAscii;
}

export function quotedUtf8End(): i32 {
  return ends.quotedUtf8;
}

export function matchListEnd(): i32 {
  return matchesEnd;
}

export function tokenListEnd(): i32 {
  return listEnd;
}

export function listedMembers(): i32 {
  return listedCount;
}

export function lastMemberIndex(): i32 {
  return lastIndex;
}

export function lastMemberEnd(): i32 {
  return lastEnd;
}

export function countedNewlines(): i32 {
  return newlines;
}

export function countedAstrals(): i32 {
  return astrals;
}
