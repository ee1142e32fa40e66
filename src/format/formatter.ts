// The second pass. It writes what `dumps(loads(text, { exact: true }))` would, without building the value.
import type { EncodeSettings } from '../encode/options.js';
import type { Steps } from '../io/steps.js';
import type { KeyOrder } from './held-members.js';

export interface FormatSettings {
  readonly encode: EncodeSettings;
  readonly rawNumbers: boolean;
  /** A document that is a string is written as its text. */
  readonly rawStrings: boolean;
  readonly colour: boolean;
  readonly keyOrder: KeyOrder;
}

export interface Formatter {
  /** If not, the first pass must put the members of every object in order, and not only those of large ones. */
  readonly ordersSmallObjects: boolean;
  /**
   * Formats more of a sequence of valid documents, each with a newline after it, and writes the output that can no
   * longer change. Returns how many bytes it took. The rest is an unfinished token, and must start the next text.
   */
  write(text: Uint8Array): Steps<number>;
}
