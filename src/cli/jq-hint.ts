// For someone who has given a jq program to another use of the command.
import { compile } from '../jq/engine.js';
import { parseFlags } from './flags.js';
import { defaults, SYNTAX } from './jq/syntax.js';
import { shellWords } from './shell.js';

function works(args: string[]): boolean {
  try {
    const options = defaults();
    parseFlags(SYNTAX, args, options);
    return Boolean(
      compile(options.program ?? '', { named: new Map([...options.named.keys()].map((name) => [name, null])) }),
    );
  } catch {
    return false;
  }
}

/** A line with the first of these calls that `pyjson jq` accepts, or nothing. */
export function hintForProgram(...calls: string[][]): string {
  const call = calls.find(works);
  return call ? `\nhint: This is a jq program. Run: pyjson jq ${shellWords(call)}` : '';
}
