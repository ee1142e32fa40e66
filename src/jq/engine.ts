// Compiles and runs a program on its own kind of values. The library and the command are both built on this.
// `analyse` and `splitAtIteration` take a program's `tree`, and `withTree` makes a program of a split's `each`.
import { DEFAULT_MAX_INT_DIGITS } from '../core/options.js';
import { askIfMeant, listWithOr, nearMisses } from '../core/suggest.js';
import { isStackOverflow } from '../core/values.js';
import { Halt } from './builtins/host.js';
import { builtinNamed, builtinNames, pathBuiltinNamed } from './builtins/table.js';
import { JqError, programError } from './errors.js';
import { compileTree, type Globals } from './evaluate/compiler.js';
import type { Host } from './evaluate/context.js';
import { EMPTY_ENV, type Emit, forEach, type Run } from './evaluate/filter.js';
import { parse } from './syntax/parser.js';
import type { Node } from './syntax/tree.js';
import { Budget, type Limits, running } from './values/budget.js';
import { toJson } from './values/to-json.js';
import { type JqObject, Raised, type Value } from './values/value.js';

export { analyse } from './analysis/analyse.js';
export { readsOfMember, SHALLOW, WHOLE } from './analysis/reads.js';
export { splitAtIteration } from './analysis/split.js';
export { valueSettings } from './values/settings.js';
export { toJson } from './values/to-json.js';

export interface CompileOptions extends Partial<Limits> {
  /** The variables, by their names without `$`. */
  readonly named?: JqObject;
  /** `$ARGS.positional`. */
  readonly positional?: Value[];
  /** Gives `$ENV`. It is called only if the program reads that. */
  readonly environment?: () => JqObject;
  readonly host?: Host;
}

/** How a run ended, if not by giving all its outputs. `halt` has no value, and status 0. */
export type Stop = { kind: 'error'; value: Value } | { kind: 'halt'; status: number; value?: Value };

export const DEFAULT_MAX_DEPTH = 120_000;

/** What jq prints for an error that nothing caught. */
export const messageOf = (value: Value): string =>
  typeof value === 'string' ? value : `${toJson(value)} (not a string)`;

/** The errors of the JavaScript engine's own limits become ours. */
function asLimitError(error: unknown): unknown {
  if (isStackOverflow(error))
    return new JqError('The program nests or recurses deeper than the stack allows', 'max-depth');
  const isTooLarge =
    error instanceof RangeError &&
    /^(Invalid (string|array) length|(Map|Set) maximum size|Maximum BigInt)/.test(error.message);
  return isTooLarge ? new JqError(`A value is too large: ${error.message}`, 'too-large') : error;
}

export class Program {
  private readonly main: Run;
  private readonly budget: Budget;
  private isRunning = false;

  constructor(
    readonly tree: Node,
    private readonly globals: Globals,
    private readonly limits: Limits,
  ) {
    this.main = compileTree(tree, globals).run;
    this.budget = new Budget(limits, globals.host.tick);
  }

  /** A program with the same variables, host and limits, for a part of this one's tree. */
  withTree(tree: Node): Program {
    return new Program(tree, this.globals, this.limits);
  }

  /**
   * Passes each output to `emit`. What `emit` or the host throws passes through.
   * @throws JqError at a limit.
   */
  run(input: Value, emit: Emit): Stop | undefined {
    return this.bounded((): Stop | undefined => {
      try {
        forEach(this.main, input, EMPTY_ENV, emit);
        return undefined;
      } catch (thrown) {
        if (thrown instanceof Raised) return { kind: 'error', value: thrown.value };
        if (thrown instanceof Halt) return { kind: 'halt', status: thrown.status, value: thrown.value };
        throw thrown;
      }
    });
  }

  /** `run`, for a caller that goes on with the next record after a limit too. */
  attempt(input: Value, emit: Emit): Stop | undefined {
    try {
      return this.run(input, emit);
    } catch (error) {
      if (!(error instanceof JqError)) throw error;
      return { kind: 'error', value: error.msg };
    }
  }

  /** Does some work on values within the limits of one run. */
  bounded<Result>(work: () => Result): Result {
    const outer = running.budget;
    running.budget = this.isRunning ? new Budget(this.limits, this.globals.host.tick) : this.budget;
    running.budget.restart();
    const wasRunning = this.isRunning;
    this.isRunning = true;
    try {
      return work();
    } catch (thrown) {
      throw asLimitError(thrown);
    } finally {
      running.budget = outer;
      this.isRunning = wasRunning;
    }
  }
}

function adviceFor(name: string, known: string[]): string {
  const stem = (entry: string): string => entry.split('/')[0];
  const otherArities = [...new Set(known)].filter((entry) => entry !== name && stem(entry) === stem(name));
  if (otherArities.length > 0) return `; there is ${listWithOr(otherArities.sort())}, and ; separates arguments`;
  const isVariable = name.startsWith('$');
  return askIfMeant(
    nearMisses(stem(name), known.filter((entry) => entry[0] !== '*' && entry.startsWith('$') === isVariable).map(stem)),
  );
}

/** @throws JqError with the place of a mistake. */
export function compile(text: string, options: CompileOptions = {}): Program {
  const { named = new Map(), positional = [], host = {}, maxSteps = Infinity, maxDepth = DEFAULT_MAX_DEPTH } = options;
  const maxIntDigits = (options.maxIntDigits ?? DEFAULT_MAX_INT_DIGITS) || Infinity;
  let variables: JqObject | undefined;
  const environment = (): JqObject => (variables ??= options.environment?.() ?? new Map());
  try {
    const { tree, names } = parse(text, maxIntDigits);
    const globals: Globals = {
      host,
      environment,
      variable(name) {
        if (name === 'ENV') return environment();
        if (name === 'ARGS') return new Map<string, Value>().set('positional', positional).set('named', named);
        return named.get(name);
      },
      pathBuiltin: (mode, { name, args }) => pathBuiltinNamed(name)?.(mode, ...args),
      builtin: (values, { name, args }) => builtinNamed(name)?.(values, ...args),
      notDefined(node) {
        const name = node.type === 'global' ? `$${node.name}` : node.name;
        const known = [...names, ...builtinNames(), ...[...named.keys(), 'ENV', 'ARGS'].map((key) => `$${key}`)];
        return programError(
          `${name} is not defined${adviceFor(name, known)}`,
          'undefined',
          text,
          node.range ?? { pos: 0, length: 0 },
        );
      },
    };
    return new Program(tree, globals, { maxSteps, maxDepth, maxIntDigits });
  } catch (error) {
    throw asLimitError(error);
  }
}
