import { Address, Conversion, Flag, Limit, Op } from '../../src/kernel/contract';
import { byteAt, Char, settings } from '../bytes';
import { digits, floatSize, readDigits, readWholePart, WHOLE_DIGITS } from '../numbers';
import { skipString, skipUnescaped } from '../strings';
import { putQuoted, putQuotedAscii } from './quoted';
import { childShape, emptyShape, endsWithKey, Shape, spellingShift } from './shapes';
import { convert, gatherNumbers, put, putDecoded, putLatin1, putWithOperand } from './tape';

const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/** An object with more keys than this is a dictionary, and its keys are unlikely to recur. */
const MAX_KNOWN_KEYS: i32 = 512;

/** An open container. */
@unmanaged
class Level {
  /** `height` before its members. */
  base: i32;
  /** An object's keys so far. An array has the shape of its enclosing object, which predicts its elements. */
  shape: Shape;
  /** For an object, the members that no shape holds. For an array, the parts that earlier windows made of it. */
  extra: i32;
}

const LEVEL_SIZE: i32 = 16;

/** The address of the innermost `Level`. */
let top: i32 = 0;
/** How many values the tape's reader has on its stack. */
let height: i32 = 0;
let stringParts: i32 = 0;
let quotesStrings: bool = false;

/** From now on, strings go on the tape as quoted.ts says. The input must then be UTF-8. */
export function quoteStrings(): void {
  quotesStrings = true;
}

/** @inline */
function levelAt(address: i32): Level {
  return changetype<Level>(address);
}

/** Call this before an outermost value. @inline */
export function resetLevels(): void {
  top = Address.Levels;
  levelAt(top).shape = emptyShape();
}

/** @inline */
function putArray(length: i32): void {
  if (!gatherNumbers(length)) put(Op.Array, length);
}

/** Ends a window inside an array. The elements so far become one part of it, so numbers are never boxed. */
export function pauseArray(): void {
  const level = levelAt(top);
  if (height === level.base) return;
  putArray(height - level.base);
  level.extra++;
  height = ++level.base;
}

function putText(start: i32, end: i32, conversion: Conversion): void {
  putLatin1(start, end - start);
  convert(conversion);
}

function putLongInteger(start: i32, first: i32, end: i32): void {
  const size = digits.value;
  const isNegative = first > start;
  // Twenty digits that start with 1 have overflowed exactly if they left less than 10^19.
  const hasTwenty = end - first === WHOLE_DIGITS + 1 && byteAt(first) === Char.Zero + 1;
  const fits = end - first <= WHOLE_DIGITS || (hasTwenty && size >= 10000000000000000000);
  if (!fits || (isNegative && size > (i64.MAX_VALUE as u64))) putText(start, end, Conversion.LongInteger);
  else if (size <= MAX_SAFE_INTEGER) putWithOperand<f64>(Op.Double, 0, (isNegative ? -size : size) as i64 as f64);
  else putWithOperand<u64>(Op.Int64, i32(isNegative), isNegative ? -size : size);
}

/** Reads a key that was not the predicted one. `prediction` is the address of that prediction. */
function readKey(level: Level, from: i32, prediction: i32): i32 {
  const end = skipString(from);
  if (end < 0) return end;
  const shape = level.extra ? changetype<Shape>(0) : childShape(level.shape, from, end);
  if (changetype<i32>(shape)) {
    store<Shape>(prediction, shape);
    level.shape = shape;
    return end;
  }
  level.extra++;
  // Caching the key alone avoids creating and hashing its string again.
  const alone = level.extra > MAX_KNOWN_KEYS ? changetype<Shape>(0) : childShape(emptyShape(), from, end);
  if (!changetype<i32>(alone)) return TAPE_WRITER.string(from);
  put(Op.Key, alone.id);
  height++;
  return end;
}

/** The visitor that writes the tape. A method that declines has no side effects. */
@unmanaged
export class TapeWriter {
  /** The bracket is at `_at`. @inline */
  open(isObject: bool, _at: i32): void {
    const shape = isObject ? emptyShape() : levelAt(top).shape;
    top += LEVEL_SIZE;
    const level = levelAt(top);
    level.base = height;
    level.shape = shape;
    level.extra = 0;
  }

  /** @inline */
  close(isObject: bool, _at: i32): void {
    const level = levelAt(top);
    const length = height - level.base;
    top -= LEVEL_SIZE;
    height = level.base + 1;
    if (isObject) {
      if (level.extra) putWithOperand<f64>(Op.LooseObject, level.shape.id, level.extra);
      else put(Op.Object, level.shape.id);
      return;
    }
    putArray(length);
    if (level.extra) {
      put(Op.Join, level.extra + 1);
      height -= level.extra;
    }
    if (settings.flags & Flag.Array) convert(Conversion.Array);
  }

  /** Like the other methods for strings, it starts after the opening quote. @inline */
  key(from: i32): i32 {
    const level = levelAt(top);
    const prediction = level.shape.keyCount
      ? changetype<i32>(level.shape) + offsetof<Shape>('next')
      : changetype<i32>(levelAt(top - LEVEL_SIZE).shape) + offsetof<Shape>('inner');
    const shape = load<Shape>(prediction);
    if (!changetype<i32>(shape) || level.extra || !endsWithKey(shape, from)) return readKey(level, from, prediction);
    level.shape = shape;
    return from + (shape.size >> spellingShift());
  }

  /** @inline */
  string(from: i32): i32 {
    let end = skipUnescaped(from);
    if (byteAt(end) !== Char.Quote) end = quotesStrings ? putQuoted(from, end) : putDecoded(from, false);
    else if (quotesStrings && end - from >= Limit.PooledLength) putQuotedAscii(from, ++end);
    else putLatin1(from, end++ - from);
    height += i32(end >= 0);
    return end;
  }

  /** Unlike the rest, this keeps what it has read when it declines. */
  stringPart(from: i32, isFirst: bool): i32 {
    const end = putDecoded(from, true);
    stringParts = isFirst ? 1 : stringParts + 1;
    if (end < 0) return end;
    if (stringParts > 1) put(Op.Join, stringParts);
    height++;
    return end;
  }

  /** @inline */
  wholePart(from: i32): i32 {
    return readWholePart(from);
  }

  /** @inline */
  fraction(from: i32): i32 {
    return readDigits(from);
  }

  /** Any sign is at `start`, and the first digit at `first`. @inline */
  integer(start: i32, first: i32, end: i32): i32 {
    const size = digits.value;
    if (settings.flags & Flag.IntegerText) putText(start, end, Conversion.IntegerText);
    else if (end - first > 10 || size > (i32.MAX_VALUE as u64)) putLongInteger(start, first, end);
    else if (first > start && size === 0 && settings.flags & Flag.SignedZero) putWithOperand<f64>(Op.Double, 0, -0.0);
    else putWithOperand<f64>(Op.Integer, 0, (first > start ? -size : size) as i32 as f64);
    height++;
    return end;
  }

  /** @inline */
  float(start: i32, first: i32, point: i32, digitsEnd: i32, end: i32): i32 {
    height++;
    if (settings.flags & Flag.FloatText) {
      putText(start, end, Conversion.FloatText);
      return end;
    }
    const size = floatSize(first, point, digitsEnd, end);
    putWithOperand<f64>(Op.Double, 0, first > start ? -size : size);
    if (settings.flags & Flag.WholeFloat && floor(size) === size && size <= (MAX_SAFE_INTEGER as f64)) {
      convert(Conversion.WholeFloat);
    }
    return end;
  }

  /** @inline */
  keyword(index: i32, end: i32): i32 {
    put(Op.Keyword, index);
    height++;
    return end;
  }

  constant(start: i32, end: i32, value: f64): i32 {
    if (settings.flags & Flag.ConstantText) putText(start, end, Conversion.ConstantText);
    else putWithOperand<f64>(Op.Double, 0, value);
    height++;
    return end;
  }
}

/** Its state is in globals, which are quicker than fields. */
export const TAPE_WRITER = changetype<TapeWriter>(0);
