// Exact arithmetic on numbers as they are written, so that 19.99 is a multiple of 0.01 and ids compare by every digit.

/** `digits` × 10^`exponent`, with no zero at either end of `digits`. Zero has no digits. */
export interface Decimal {
  readonly sign: -1 | 0 | 1;
  readonly digits: string;
  /** A bigint, because `1e99999999999999999999` is a valid number. */
  readonly exponent: bigint;
}

export const isFiniteText = (text: string): boolean => /\d/.test(text);

/** Takes the text of a finite number. */
export function decimalOf(text: string): Decimal {
  const [mantissa, power = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.replace('-', '').split('.');
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  if (end === 0) return { sign: 0, digits: '', exponent: 0n };
  const exponent = BigInt(power) + BigInt(all.length - end - fraction.length);
  return { sign: text[0] === '-' ? -1 : 1, digits: all.slice(0, end), exponent };
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  const magnitudes = a.exponent + BigInt(a.digits.length) - b.exponent - BigInt(b.digits.length);
  const order = Number(magnitudes) || (a.digits < b.digits ? -1 : a.digits > b.digits ? 1 : 0);
  return order && a.sign * order;
}

export function isMultiple(value: Decimal, step: Decimal): boolean {
  if (value.sign === 0) return true;
  const shift = value.exponent - step.exponent;
  if (shift < 0n) return false;
  // A power of ten adds only the factors 2 and 5. The step has fewer than four of either per digit, so more cannot help.
  const useful = BigInt(4 * step.digits.length);
  return (BigInt(value.digits) * 10n ** (shift < useful ? shift : useful)) % BigInt(step.digits) === 0n;
}
