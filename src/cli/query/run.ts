import type { Sink, TransferOptions } from '../../io/types.js';
import type { Plan } from '../../query/path-program.js';
import type { Printer } from './print/printer.js';

/** A query at work. `sink` takes what a printer like `printer` has written in another thread. */
export interface Run extends TransferOptions {
  readonly plan: Plan;
  readonly printer: Printer;
  readonly sink: Sink;
}
