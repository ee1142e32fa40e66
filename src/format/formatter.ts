// The second pass. It writes what `dumps(loads(text, { exact: true }))` would, without building the value.
import { exceedsDouble } from '../core/decimal/exceeds-double.js';
import { spellFloat } from '../core/numbers.js';
import type { EncodeSettings } from '../encode/options.js';
import type { Steps } from '../io/steps.js';
import type { KeyOrder } from './held-members.js';

export interface FormatSettings {
  readonly encode: EncodeSettings;
  readonly rawNumbers: boolean;
  /** A float that `exceedsDouble` keeps its spelling. */
  readonly preserveDigits?: boolean;
  /** A document that is a string is written as its text. */
  readonly rawStrings: boolean;
  readonly colour: boolean;
  /** The columns of the terminal that shows the output, or `Infinity` if it does not say. Undefined for a file or a pipe. */
  readonly terminalWidth?: number;
  readonly keyOrder: KeyOrder;
}

/** Whether the output may be shown, and may have characters that could manipulate a terminal. */
export const needsEscapes = ({ colour, terminalWidth, encode }: FormatSettings): boolean =>
  (colour || terminalWidth !== undefined) && !encode.ensureAscii;

/** Whether the output goes through `filteringSink`, for which raw strings are marked. */
export const isFiltered = (settings: FormatSettings): boolean =>
  settings.encode.width !== undefined || needsEscapes(settings);

/** How a float of the input is written. */
export const respellFloat = (text: string, { rawNumbers, preserveDigits }: FormatSettings): string =>
  rawNumbers || (preserveDigits && exceedsDouble(text)) ? text : spellFloat(Number(text));

export interface Formatter {
  /** If not, the first pass must put the members of every object in order, and not only those of large ones. */
  readonly ordersSmallObjects: boolean;
  /**
   * Formats more of a sequence of valid documents, each with a newline after it, and writes the output that can no
   * longer change. Returns how many bytes it took. The rest is an unfinished token, and must start the next text.
   */
  write(text: Uint8Array): Steps<number>;
}
