// The options of reading, in the kernel's terms.
import { Flag } from '../../kernel/contract.js';
import { asInt32 } from '../../kernel/kernel.js';
import type { DecodeSettings } from '../options.js';

export const flagsFor = (settings: DecodeSettings): number =>
  (settings.allowNan ? Flag.Constants : 0) |
  (settings.parseInt ? Flag.IntegerText : 0) |
  (settings.parseFloat ? Flag.FloatText : 0) |
  (settings.parseConstant ? Flag.ConstantText : 0) |
  (settings.exact ? Flag.WholeFloat : 0) |
  (settings.signedZero ? Flag.SignedZero : 0) |
  (settings.arrayHook ? Flag.Array : 0);

/** As in Python, an integer that goes to a hook may have any length. */
export const maxDigitsFor = (settings: DecodeSettings): number =>
  asInt32(settings.parseInt ? Infinity : settings.maxIntDigits);
