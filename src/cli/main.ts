#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import type { StandardSchema } from '../core/standard-schema.js';
import { runAsync } from '../io/steps.js';
import { type Command, parseArguments, SYNTAX } from './arguments.js';
import { Exit, exitFor, print, report, withCleanExit, wrongUsage } from './exit.js';
import { AS_WORKER, displayName, isReadable, isTerminal, STDIN, statInput, WAITING } from './files.js';
import { helpOf, UsageError } from './flags.js';
import { Job, SchemaFailure } from './job.js';
import type { Verb } from './verb.js';

/** Each is loaded only when it is called. */
const VERBS = new Map<string, () => Promise<Verb<object>>>([
  ['set', async () => (await import('./edit/set.js')).SET],
  ['delete', async () => (await import('./edit/delete.js')).DELETE],
  ['query', async () => (await import('./query/command.js')).QUERY],
]);

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return JSON.parse(manifest).version;
}

async function runJob(command: Command, file: string, schema?: StandardSchema, signal?: AbortSignal): Promise<Exit> {
  try {
    await runAsync(new Job(command, file, schema, signal).run());
    return Exit.Success;
  } catch (error) {
    const exit = exitFor(error);
    const isOneOfMany = command.action !== 'format' && command.files.length > 1;
    const role = command.action === 'in-place' ? 'in-place' : 'input';
    if (exit !== Exit.Success && !signal?.aborted && !(error instanceof SchemaFailure))
      (await report()).reportError(displayName(file), error, role, isOneOfMany);
    return exit;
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

function parseOrFail(args: string[]): Command | UsageError {
  try {
    return parseArguments(args);
  } catch (error) {
    if (error instanceof UsageError) return error;
    throw error;
  }
}

/** A call that formats a file with a verb's name was valid before there were verbs, and keeps its meaning. */
const overridesVerb = ({ action }: Command, name: string): boolean =>
  action === 'version' || (action !== 'help' && isReadable(name));

const isMissingInput = ({ files: [file = '-'] }: Command): boolean => file !== '-' && !isReadable(file);

async function main(args: string[]): Promise<Exit> {
  if (args[0] === AS_WORKER) return (await import('../query/threads/worker.js')).serve();
  const command = parseOrFail(args);
  const loadVerb = VERBS.get(args[0]);
  if (loadVerb && (command instanceof UsageError || !overridesVerb(command, args[0])))
    return (await import('./verb.js')).runVerb(await loadVerb(), args.slice(1));
  if (command instanceof UsageError || isMissingInput(command)) {
    const hint = (await import('./misplaced.js')).hintForCall(args, [...VERBS.keys()]);
    if (hint) return wrongUsage(SYNTAX.usage, new UsageError(hint));
  }
  if (command instanceof UsageError) return wrongUsage(SYNTAX.usage, command);
  if (command.action === 'help') return print(helpOf(SYNTAX));
  if (command.action === 'version') return print(`${version()}\n`);

  let schema: StandardSchema | undefined;
  try {
    if (command.schema !== undefined) statInput(command.schema);
    if (command.schema !== undefined)
      schema = (await import('../query/input/schema-check.js')).readSchema(command.schema, command.refs);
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
