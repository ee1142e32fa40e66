// How the command ends: its status, its last report, and its clean-up after a signal.
import { CannotOpen } from './files.js';

export const enum Exit {
  Success = 0,
  Invalid = 1,
  Usage = 2,
}

/** Loaded only when there is something to say, since its Unicode classes take milliseconds to parse. */
export const report = (): Promise<typeof import('./report.js')> => import('./report.js');

/** The status for an error. A closed pipe is no failure: whoever reads the output has seen enough. */
export function exitFor(error: unknown): Exit {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === 'EPIPE') return Exit.Success;
  return error instanceof CannotOpen || syscall === 'open' || syscall === 'stat' ? Exit.Usage : Exit.Invalid;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Puts off dying from a signal until `work` has removed its temporary file. */
export async function withCleanExit(work: (signal: AbortSignal) => Promise<Exit>): Promise<Exit> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.once(name, abort);
  const exit = await work(controller.signal);
  if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  return exit;
}

export function print(text: string): Exit {
  process.stdout.on('error', () => {}).write(text);
  return Exit.Success;
}

export async function wrongUsage(usage: string, { message }: Error): Promise<Exit> {
  (await report()).say(...`${usage}\npyjson: error: ${message}`.split('\n'));
  return Exit.Usage;
}
