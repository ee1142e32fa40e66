// A verb, such as `pyjson query`, is a command of its own, with its own flags and help.
import { type Exit, print, wrongUsage } from './exit.js';
import { type Flag, helpOf, NotAPath, parseFlags, type Syntax, UsageError } from './flags.js';

export interface Verb<Options extends object> {
  /** `--help` is added to it. */
  readonly syntax: Syntax<Options>;
  /** The options before any flag has changed them. */
  defaults(): Options;
  /** For a PATH that is a jq program: calls of `pyjson jq` that would do what was meant, best first. */
  asJq?(args: string[], operands: string[]): string[][];
  /** `operands` are the arguments that are no flags. It reports all errors but a `UsageError` itself. */
  run(options: Options, operands: string[]): Promise<Exit>;
}

export async function runVerb<Options extends object>(verb: Verb<Options>, args: string[]): Promise<Exit> {
  let wantsHelp = false;
  const help: Flag<Options> = {
    name: '--help',
    short: '-h',
    help: 'show this help',
    isFinal: true,
    apply() {
      wantsHelp = true;
    },
  };
  const syntax: Syntax<Options> = { ...verb.syntax, sections: [...verb.syntax.sections, ['', [help]]] };
  let operands: string[] = [];
  try {
    const options = verb.defaults();
    operands = parseFlags(syntax, args, options);
    return wantsHelp ? print(helpOf(syntax)) : await verb.run(options, operands);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    if (error instanceof NotAPath && verb.asJq)
      error.message += (await import('./jq-hint.js')).hintForProgram(...verb.asJq(args, operands));
    return wrongUsage(syntax.usage, error);
  }
}
