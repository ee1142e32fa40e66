import { bytesOf } from '../../stream/utf8.js';
import type { Destination, Output } from '../stages.js';
import { stateless } from './settings.js';

/** Writes nothing, so the input is only checked. */
export const noOutput = (): Output<unknown> => ({
  isFull: false,
  add() {},
  addPart() {},
  *flush() {},
  *finish() {},
});

/** Writes the number of results. */
export const countOutput = ({ sink, tally }: Destination): Output<unknown> => ({
  ...noOutput(),
  parallel: stateless(sink),
  *finish(succeeded) {
    if (succeeded) yield* sink.write(bytesOf(`${tally.results}\n`));
  },
});
