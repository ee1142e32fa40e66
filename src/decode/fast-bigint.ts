// Makes a 64-bit integer from its bits. Slicing the text and calling `BigInt` takes several times as long.

const WORD = 2 ** 32;
// These are further inside the ranges of uint64 and int64 than rounding can move a number.
const LARGEST = 2 ** 64 - WORD;
const SMALLEST = WORD - 2 ** 63;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * The integer that is within 2^31 of `rounded` and has the low 32 bits `lowBits`, or undefined to decline.
 * Adding up twenty digits in a double errs by less than 2^15.
 */
export function fastBigInt(rounded: number, lowBits: number): bigint | undefined {
  if (rounded > LARGEST || rounded < SMALLEST) return undefined;
  bits.setUint32(0, lowBits, true);
  bits.setUint32(4, Math.round((rounded - (lowBits >>> 0)) / WORD), true);
  return rounded < 0 ? bits.getBigInt64(0, true) : bits.getBigUint64(0, true);
}
