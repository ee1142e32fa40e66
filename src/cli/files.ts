// What the command must know about its files before it opens them.
import { closeSync, fstatSync, openSync, type Stats, statSync } from 'node:fs';

/** A file that is named in the arguments cannot be opened. */
export class CannotOpen extends Error {}

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** The argument with which the command starts itself in a worker thread. No shell can pass it. */
export const AS_WORKER = '\0worker';

export const WAITING = `pyjson: waiting for input; end it with ${process.platform === 'win32' ? 'Ctrl-Z' : 'Ctrl-D'}, or see pyjson --help`;

export const displayName = (file: string): string => (file === '-' ? '<stdin>' : file);

const find = (path: string): Stats | undefined => {
  try {
    return statSync(path);
  } catch {
    // Whoever opens it will say why that fails.
    return undefined;
  }
};

export const exists = (path: string): boolean => find(path) !== undefined;

/** Whether there is something of that name to read from. */
export const isReadable = (path: string): boolean => find(path)?.isDirectory() === false;

export const isRegularFile = (path: string): boolean => find(path)?.isFile() === true;

const isNullDevice = (stats: Stats): boolean => stats.isCharacterDevice() && stats.rdev === find('/dev/null')?.rdev;

/** Setting up one of Node's standard streams takes milliseconds, so all else that can be is ruled out first. */
export function isTerminal(fd: typeof STDIN | typeof STDOUT | typeof STDERR): boolean {
  const stats = fstatSync(fd);
  if (!stats.isCharacterDevice() || isNullDevice(stats)) return false;
  return (fd === STDIN ? process.stdin : fd === STDOUT ? process.stdout : process.stderr).isTTY === true;
}

/** The library would take a missing `2024` for JSON text, and would not name a folder. @throws CannotOpen */
export function statInput(file: string): Stats {
  let stats: Stats;
  try {
    stats = file === '-' ? fstatSync(STDIN) : statSync(file);
    if (file !== '-' && stats.isFile()) closeSync(openSync(file, 'r'));
  } catch (error) {
    const advice = /^\s*(?:\{\s*"|\[.*\]\s*$)/s.test(file)
      ? '. Give JSON text on standard input, not as an argument'
      : '';
    throw new CannotOpen((error as Error).message + advice);
  }
  if (stats.isDirectory()) throw new CannotOpen(`'${file}' is a directory, not a file`);
  return stats;
}

/** Reading what it writes would never end. */
export function refuseOwnOutput(file: string, stats: Stats): void {
  const output = fstatSync(STDOUT);
  if (stats.isFile() && stats.dev === output.dev && stats.ino === output.ino && stats.ino !== 0)
    throw new CannotOpen(`${displayName(file)}: input file is output file`);
}

/** `statInput`, for the inputs of a verb that writes while it reads. */
export const statInputs = (files: readonly string[], outfile: string): Stats[] =>
  files.map((file) => {
    const stats = statInput(file);
    if (outfile === '-') refuseOwnOutput(file, stats);
    return stats;
  });

/** Whether what is written there cannot reach a screen. Through a pipe it can, as in `pyjson big.json | head`. */
export function isOutOfSight(outfile: string): boolean {
  const stats = outfile === '-' ? fstatSync(STDOUT) : find(outfile);
  return !stats || stats.isFile() || isNullDevice(stats);
}

/** Such a file is JSON Lines even if it has only one record. */
export const hasLinesSuffix = (file: string): boolean => /\.(?:jsonl|ndjson)(?:\.\w+)?$/i.test(file);
