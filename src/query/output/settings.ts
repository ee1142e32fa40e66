import type { Style } from '../../format/style.js';
import type { Sink } from '../../io/types.js';
import type { Field } from '../fields.js';
import type { Parallel } from '../stages.js';

/** What the outputs of JSON text are made from. */
export interface OutputSettings {
  readonly style: Style;
  /** The most that the formatter may hold. */
  readonly maxBytes: number;
  /** The members to which each result is cut down. */
  readonly fields?: readonly Field[];
}

/** For an output that keeps no state from one result to the next, so that other threads' bytes go straight to `sink`. */
export const stateless = (sink: Pick<Sink, 'write'>): Parallel => ({
  state: () => null,
  append: (bytes) => sink.write(bytes),
});
