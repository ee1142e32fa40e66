// How the command ends: its status, its last report, and its clean-up after a signal.
import { JSONValidationError } from '../core/errors.js';
import { CannotOpen, isTerminal, STDIN, WAITING } from './files.js';
import type { Role } from './hints.js';

export const enum Exit {
  Success = 0,
  Invalid = 1,
  Usage = 2,
}

/** Loaded only when there is something to say, since its Unicode classes take milliseconds to parse. */
export const report = (): Promise<typeof import('./report.js')> => import('./report.js');

/** The status for an error. A closed pipe is no failure: whoever reads the output has seen enough. */
function exitFor(error: unknown): Exit {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === 'EPIPE') return Exit.Success;
  return error instanceof CannotOpen || syscall === 'open' || syscall === 'stat' ? Exit.Usage : Exit.Invalid;
}

/** Ends the work on an input whose invalid lines have been reported. */
export class Reported extends Error {}

/** Reports the error that has ended the work on the input `name`, and gives the status. */
export async function failure(
  name: string,
  error: unknown,
  role: Role,
  signal?: AbortSignal,
  isOneOfMany?: boolean,
): Promise<Exit> {
  const exit = exitFor(error);
  // The issues of a schema are reported as they are found.
  const isReported = error instanceof Reported || error instanceof JSONValidationError;
  if (exit !== Exit.Success && !signal?.aborted && !isReported)
    (await report()).reportError(name, error, role, isOneOfMany);
  return exit;
}

export async function sayNotes(notes: readonly string[]): Promise<void> {
  if (notes.length > 0) (await report()).say(...notes.map((note) => `pyjson: ${note}`));
}

export async function warnIfWaiting(files: readonly string[]): Promise<void> {
  if (files.length === 0 && isTerminal(STDIN)) (await report()).say(WAITING);
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Puts off dying from a signal until `work` has removed its temporary file. */
export async function withCleanExit(work: (signal: AbortSignal) => Promise<Exit>): Promise<Exit> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.once(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    // A signal that has just come is delivered in the next turn of the event loop. A later one kills at once again.
    await new Promise(setImmediate);
    for (const name of SIGNALS) process.off(name, abort);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}

export function print(text: string): Exit {
  process.stdout.on('error', () => {}).write(text);
  return Exit.Success;
}

export async function wrongUsage(usage: string, { message }: Error): Promise<Exit> {
  (await report()).say(...`${usage}\npyjson: error: ${message}`.split('\n'));
  return Exit.Usage;
}
