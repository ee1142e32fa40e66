#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import type { StandardSchema } from '../core/standard-schema.js';
import { runAsync } from '../io/steps.js';
import { type Command, parseArguments, SYNTAX } from './arguments.js';
import { CannotOpen, isTerminal, STDIN, statInput } from './files.js';
import { helpOf, UsageError } from './flags.js';
import { displayName, Job, SchemaFailure } from './job.js';

const enum Exit {
  Success = 0,
  Invalid = 1,
  Usage = 2,
}

/** Loaded only on failure, since its Unicode classes take milliseconds to parse. */
const report = (): Promise<typeof import('./report.js')> => import('./report.js');

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const WAITING = `pyjson: waiting for input; end it with ${process.platform === 'win32' ? 'Ctrl-Z' : 'Ctrl-D'}, or see pyjson --help`;

function print(text: string): Exit {
  process.stdout.on('error', () => {}).write(text);
  return Exit.Success;
}

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return JSON.parse(manifest).version;
}

/** Puts off dying from a signal until `work` has removed its temporary file. */
async function withCleanExit(work: (signal: AbortSignal) => Promise<Exit>): Promise<Exit> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.once(name, abort);
  const exit = await work(controller.signal);
  if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  return exit;
}

async function runJob(command: Command, file: string, schema?: StandardSchema, signal?: AbortSignal): Promise<Exit> {
  try {
    await runAsync(new Job(command, file, schema, signal).run());
    return Exit.Success;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    // Whoever reads the output has seen enough.
    if (code === 'EPIPE') return Exit.Success;
    const isOneOfMany = command.action !== 'format' && command.files.length > 1;
    const role = command.action === 'in-place' ? 'in-place' : 'input';
    if (!signal?.aborted && !(error instanceof SchemaFailure))
      (await report()).reportError(displayName(file), error, role, isOneOfMany);
    return error instanceof CannotOpen || syscall === 'open' || syscall === 'stat' ? Exit.Usage : Exit.Invalid;
  }
}

/** A bad file does not stop the rest. */
async function runJobs(command: Command, schema?: StandardSchema, signal?: AbortSignal): Promise<Exit> {
  const [first = '-', ...others] = command.files;
  let worst = Exit.Success;
  for (const file of command.action === 'format' ? [first] : [first, ...others]) {
    if (!signal?.aborted) worst = Math.max(worst, await runJob(command, file, schema, signal));
  }
  return worst;
}

async function main(args: string[]): Promise<Exit> {
  let command: Command;
  try {
    command = parseArguments(args);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    (await report()).say(...SYNTAX.usage.split('\n'), `pyjson: error: ${error.message}`);
    return Exit.Usage;
  }
  if (command.action === 'help') return print(helpOf(SYNTAX));
  if (command.action === 'version') return print(`${version()}\n`);

  let schema: StandardSchema | undefined;
  try {
    if (command.schema !== undefined) statInput(command.schema);
    if (command.schema !== undefined)
      schema = (await import('./schema/check.js')).readSchema(command.schema, command.refs);
  } catch (error) {
    (await report()).reportError(command.schema as string, error, 'schema');
    return Exit.Usage;
  }

  const { action, files } = command;
  if (files.length === 0 && isTerminal(STDIN)) (await report()).say(WAITING);
  const writesFiles = action === 'in-place' || (action === 'format' && (files[1] ?? '-') !== '-');
  return writesFiles ? withCleanExit((signal) => runJobs(command, schema, signal)) : runJobs(command, schema);
}

// Not at once: the files that are loaded on demand need this one's exports, which are set at its end.
Promise.resolve(process.argv.slice(2))
  .then(main)
  .then((exit) => {
    process.exitCode = exit;
  });
