// Which floats must keep their spelling where the original text is overwritten. assembly/formatter/numbers.ts has the
// same rule for the kernel.

/** No double needs more digits than this, so a text that has more was not written from a double. */
const MAX_DIGITS = 17;
const MIN_NORMAL = 2 ** -1022;

/** From the first digit that is not zero to the last, without the point. */
function significantDigits(text: string): string {
  const digits = text.split(/e/i, 1)[0].replace('.', '');
  const start = digits.search(/[1-9]/);
  if (start < 0) return '';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(start, end);
}

/**
 * Whether the decimal `text` has over 17 significant digits, overflows a double, or underflows one. It underflows
 * if it becomes zero, or a subnormal number that is written with other digits.
 */
export function exceedsDouble(text: string): boolean {
  const digits = significantDigits(text);
  const size = Math.abs(Number(text));
  if (digits.length > MAX_DIGITS || size === Infinity) return true;
  return size < MIN_NORMAL && digits !== significantDigits(size.toExponential());
}
