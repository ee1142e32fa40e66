// Turns digits into a double by arithmetic. Slicing the text and converting it takes four times as long.
import { POWERS_OF_TEN, productError } from '../core/numbers.js';

/** Below this, a mantissa can take another digit and stay exact. */
export const MANTISSA_ROOM = 1e14;

/** Far more than the error of the correction below. */
const MARGIN = 1e-9;

/**
 * The double nearest to (`high` × `lowScale` + `low`) / 10^`decimals`, or NaN to decline. `high` holds the
 * first digits, and `low` those for which it had no room.
 */
export function fastFloat(high: number, low: number, lowScale: number, decimals: number): number {
  if (decimals >= POWERS_OF_TEN.length || high >= MANTISSA_ROOM * 10 || lowScale > MANTISSA_ROOM) return NaN;
  const scale = POWERS_OF_TEN[decimals];
  const mantissa = high * lowScale;
  const quotient = mantissa / scale;
  // Both operands are exact, so the one division has rounded correctly.
  if (lowScale === 1) return quotient;
  const remainder = mantissa - quotient * scale - productError(quotient, scale) + productError(high, lowScale) + low;
  const correction = remainder / scale;
  const value = quotient + correction * (1 + MARGIN);
  // They differ only if the true value is next to halfway between two doubles.
  return value === quotient + correction * (1 - MARGIN) ? value : NaN;
}
