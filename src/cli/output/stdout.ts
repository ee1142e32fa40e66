// `process.stdout` takes milliseconds to set up, and needs a copy of every chunk. Only a terminal, which may
// have an encoding of its own, goes through it.
import { writeSync } from 'node:fs';
import type { Style } from '../../format/style.js';
import { untilReady } from '../../io/node/until-ready.js';
import { type Steps, wait } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import { openSink } from '../../io/write/targets.js';
import { isTerminal, STDOUT } from '../files.js';

/** Python's rules, except that FORCE_COLOR=0 is off, as everywhere in Node. */
export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return TERM !== 'dumb' && isTerminal(STDOUT);
}

/** The part of a style that depends on where the output goes. */
export const displayOf = (outfile: string | undefined): Pick<Style, 'colour' | 'terminalWidth'> => ({
  colour: outfile === '-' && wantsColour(),
  terminalWidth: outfile === '-' && isTerminal(STDOUT) ? process.stdout.columns || Infinity : undefined,
});

export function writeBlocking(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += untilReady(() => writeSync(fd, bytes, done));
}

/** With `blocks`, a write to a terminal is not waited for either. */
export function* openStdout(blocks = false): Steps<Sink> {
  if (isTerminal(STDOUT)) return yield* openSink(process.stdout, blocks, undefined);
  return { write: (bytes) => wait(writeBlocking(STDOUT, bytes)), *close() {} };
}
