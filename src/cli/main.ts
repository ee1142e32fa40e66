#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { type Command, parseArguments, SYNTAX } from './arguments.js';
import { type Exit, print, wrongUsage } from './exit.js';
import { AS_WORKER, isReadable } from './files.js';
import { helpOf, UsageError } from './flags.js';
import { runCommand } from './run.js';
import type { Verb } from './verb.js';

/** Each is loaded only when it is called. */
const VERBS = new Map<string, () => Promise<Verb<object>>>([
  ['set', async () => (await import('./edit/set.js')).SET],
  ['delete', async () => (await import('./edit/delete.js')).DELETE],
  ['patch', async () => (await import('./edit/patch.js')).PATCH],
  ['diff', async () => (await import('./diff/command.js')).DIFF],
  ['jq', async () => (await import('./jq/command.js')).JQ],
  ['query', async () => (await import('./query/command.js')).QUERY],
]);

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return JSON.parse(manifest).version;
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
  if (args[0] === AS_WORKER) return (await import('./input/worker.js')).work();
  const command = parseOrFail(args);
  const loadVerb = VERBS.get(args[0]);
  if (loadVerb && (command instanceof UsageError || !overridesVerb(command, args[0])))
    return (await import('./verb.js')).runVerb(await loadVerb(), args.slice(1));
  if (command instanceof UsageError || isMissingInput(command)) {
    const hint = await (await import('./misplaced.js')).hintForCall(args, [...VERBS.keys()]);
    if (hint) return wrongUsage(SYNTAX.usage, new UsageError(hint));
  }
  if (command instanceof UsageError) return wrongUsage(SYNTAX.usage, command);
  if (command.action === 'help') return print(helpOf(SYNTAX));
  if (command.action === 'version') return print(`${version()}\n`);
  return runCommand(command);
}

// Not at once: the files that are loaded on demand need this one's exports, which are set at its end.
Promise.resolve(process.argv.slice(2))
  .then(main)
  .then((exit) => {
    process.exitCode = exit;
  });
