// The command's formatter: valid JSON in, and out what `dumps` would write for its value. The input has been checked,
// so each token is simply rewritten. `FormatterExports` in src/kernel/formatter.ts describes the exports.
import { Flag } from '../../src/kernel/contract';
import { Colour, FormatterAddress, FormatterFlag } from '../../src/kernel/formatter-contract';
import { byteAt, CASE_BIT, Char, openWindow, settings, skipSpace } from '../bytes';
import { closerOf, isOpener, numberOrKeyword } from '../grammar';
import { fillSpellingTables } from '../spell/tables';
import { fillTables } from '../tables';
import { has, hasMarks, putColour, putGap, putKeySeparator, putRawMark } from './layout';
import { addMember, closeObject, heldStart, isHolding, moveMembers, openObject, releaseLargeObjects } from './members';
import { RESPELLER, Respeller, scalarOutput } from './numbers';
import { copyPlain, lastCopiedByte, respelledEnd, respellString } from './strings';

export { setLayout } from './layout';

fillTables();
fillSpellingTables();
settings.flags = Flag.Constants;
settings.maxDigits = i32.MAX_VALUE;

/** The construct that was unfinished at the end of the last window. */
const enum Cut {
  Nothing,
  String,
  /** The white space after an opening bracket, so that it is not known yet whether the container is empty. */
  Opening,
}

/** Where `format` stopped. */
namespace state {
  export let cut: Cut = Cut.Nothing;
  export let depth: i32 = 0;
  export let isKey: bool = false;
  /** In the output: its end, the start of the current string with its colour, and the start of its text. */
  export let out: i32 = FormatterAddress.Output;
  export let stringStart: i32 = 0;
  export let textStart: i32 = 0;
  /** The offset of the window in the input, modulo 2^32. */
  export let offset: i32 = 0;
}

/** @inline */
function isObjectAt(depth: i32): bool {
  return (byteAt(FormatterAddress.Kinds + (depth >> 3)) & (1 << (depth & 7))) !== 0;
}

/** @inline */
function setKindAt(depth: i32, isObject: bool): void {
  const lower = byteAt(FormatterAddress.Kinds + (depth >> 3)) & ((1 << (depth & 7)) - 1);
  store<u8>(depth >> 3, lower | (i32(isObject) << (depth & 7)), FormatterAddress.Kinds);
}

/** Ends a value that is not a container. @inline */
function endScalar(out: i32, depth: i32): i32 {
  return endValue(putColour(out, Colour.Reset), depth);
}

/** Each document ends its line. @inline */
function endValue(out: i32, depth: i32): i32 {
  store<u8>(out, Char.Newline);
  return out + i32(depth === 0);
}

/** @inline */
function isRawString(depth: i32): bool {
  return depth === 0 && has(FormatterFlag.RawStrings);
}

/** Ends a string whose text runs from `textStart` to `out`. @inline */
function endString(start: i32, textStart: i32, out: i32, depth: i32, isKey: bool): i32 {
  if (isRawString(depth)) return putRawMark(endValue(out, depth));
  if (isKey) addMember(start, textStart, out - textStart);
  store<u8>(out, Char.Quote);
  if (!isKey) return endScalar(out + 1, depth);
  return putKeySeparator(putColour(out + 1, Colour.Reset));
}

export function format(length: i32): i32 {
  openWindow(length, false);
  const lastCopied = lastCopiedByte();
  let at = 0;
  let out = state.out;
  let depth = state.depth;
  let inObject = isObjectAt(depth);
  let isKey = state.isKey;
  let cut = state.cut;
  while (true) {
    if (cut === Cut.String) {
      const end = respellString(at, out, isRawString(depth));
      out = respelledEnd;
      at = end < 0 ? ~end : end + 1;
      if (end < 0) break;
      out = endString(state.stringStart, state.textStart, out, depth, isKey);
      isKey = false;
    } else if (cut === Cut.Opening) {
      at = skipSpace(at);
      if (at === length) break;
      if (byteAt(at) === closerOf(inObject ? Char.OpenBrace : Char.OpenBracket)) {
        store<u8>(out, byteAt(at++));
        out = endValue(out + 1, --depth);
        inObject = isObjectAt(depth);
      } else {
        if (inObject) openObject(state.offset + at);
        out = putGap(out, depth, false);
        isKey = inObject;
      }
    }
    cut = Cut.Nothing;

    let code = byteAt(at);
    for (; code !== 0; code = byteAt(at)) {
      if (code === Char.Quote) {
        const start = out;
        if (isRawString(depth)) {
          out = putRawMark(out);
        } else {
          out = putColour(out, isKey ? Colour.Key : Colour.String);
          store<u8>(out++, Char.Quote);
        }
        // Most strings have nothing to respell.
        const size = copyPlain(++at, out, lastCopied);
        at += size;
        if (byteAt(at) !== Char.Quote) {
          state.stringStart = start;
          state.textStart = out;
          out += size;
          cut = Cut.String;
          break;
        }
        out = endString(start, out, out + size, depth, isKey);
        at += 1 + i32(isKey && byteAt(at + 1) === Char.Colon);
        isKey = false;
      } else if (code === Char.Comma) {
        out = putGap(out, depth, true);
        isKey = inObject;
        at++;
      } else if (code <= Char.Space) {
        at = skipSpace(at);
      } else if (isOpener(code)) {
        store<u8>(out++, code);
        inObject = code === Char.OpenBrace;
        setKindAt(++depth, inObject);
        at++;
        cut = Cut.Opening;
        break;
      } else if ((code | CASE_BIT) === Char.CloseBrace) {
        if (inObject) out = closeObject(out, depth);
        out = putGap(out, --depth, false);
        store<u8>(out, code);
        out = endValue(out + 1, depth);
        inObject = isObjectAt(depth);
        at++;
      } else if (code === Char.Colon) {
        at++;
      } else {
        scalarOutput.end = putColour(out, code > Char.UpperN ? Colour.Keyword : Colour.Number);
        const end = numberOrKeyword<Respeller>(RESPELLER, at);
        if (end < 0) break;
        out = endScalar(scalarOutput.end, depth);
        at = end;
      }
    }
    if (cut === Cut.Nothing) break;
  }
  state.cut = cut;
  state.depth = depth;
  state.isKey = isKey;
  state.out = out;
  passInput(at);
  return at;
}

export function passInput(length: i32): void {
  state.offset += length;
  releaseLargeObjects(state.offset);
}

export function readyEnd(): i32 {
  return heldStart(state.cut === Cut.String && state.isKey && isHolding() ? state.stringStart : state.out);
}

export function dropReady(): void {
  const distance = readyEnd() - FormatterAddress.Output;
  state.out -= distance;
  state.stringStart -= distance;
  state.textStart -= distance;
  memory.copy(FormatterAddress.Output, FormatterAddress.Output + distance, state.out - FormatterAddress.Output);
  moveMembers(distance);
}

export function hasIndentMarks(): bool {
  return hasMarks;
}

export function isBetweenDocuments(): bool {
  return state.depth === 0 && state.cut === Cut.Nothing;
}
