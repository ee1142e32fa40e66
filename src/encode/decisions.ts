// A fast path that overlooked an option would write the wrong text in silence. So each one declares what it does about
// every option, and a new option does not compile until all have decided. These types leave no code behind.
import type { EncoderOptions } from './options.js';

type Decision =
  /** The path writes what the option asks for. */
  | 'applies'
  /** The path is not used when the option has a value that the path does not implement. */
  | 'declines option'
  /** The path leaves every value that the option could affect to the general engine. */
  | 'declines values'
  /** The option takes effect before or after the path runs. */
  | 'outside';

/** Requires a decision for each encoder option. */
export type Decisions<Table extends Record<keyof EncoderOptions, Decision>> = Table;
