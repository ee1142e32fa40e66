// `jq`: the engine, for the values that `loads` gives.
import { BOOLEAN, checkOptions, LIMIT, type Rule, type Rules } from '../core/options.js';
import type { ExactJSONValue, JSONValue } from '../core/types.js';
import { isMap, isPlainObject, typeName } from '../core/values.js';
import { type LoadLinesOptions, loadAll } from '../io/read/items.js';
import type { Source } from '../io/types.js';
import { compile, DEFAULT_MAX_DEPTH, messageOf, type Program, type Stop } from './engine.js';
import { JqError } from './errors.js';
import { fromValue, toValue } from './values/convert.js';
import { VALUE_OPTIONS } from './values/settings.js';
import type { JqObject, Value } from './values/value.js';

/** The options of `jq`. */
export interface JqOptions<Exact extends boolean = boolean> {
  /** Variables for the program, by their names without `$`. They are also `$ARGS.named`. */
  args?: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;
  /** Gives outputs as `loads` does with `exact`: objects are `Map`s, and whole floats are `Float`s. Default `false`. */
  exact?: Exact;
  /** What `$ENV` and `env` give, such as `process.env`. Default: nothing. */
  env?: Readonly<Record<string, string | undefined>>;
  /** What `input` and `inputs` give. Each call of `run` or `stream` iterates it anew. Default: nothing. */
  inputs?: Iterable<unknown>;
  /** How many steps a run on one value may take. It does not bound a regular expression. Default: no limit. */
  maxSteps?: number;
  /** How deep the program's functions may call each other, and the values given to it may nest. Default 120,000. */
  maxDepth?: number;
  /** How many digits an integer may have; 0 is no limit. Default 4,300. */
  maxIntDigits?: number;
}

type Output<Exact> = Exact extends true ? ExactJSONValue : JSONValue;

/** A compiled program, which can run any number of times. */
export interface JqProgram<Exact extends boolean = false> {
  /**
   * The outputs for one value, which is not changed.
   * @throws JqError if the program raises an error or meets a limit, or TypeError for a value that is not JSON.
   */
  run<Result = Output<Exact>>(value: unknown): Result[];
  /** The outputs for each document of a source, as they are read. An error ends the loop, after the outputs before it. */
  stream<Result = Output<Exact>>(source: Source, options?: LoadLinesOptions): AsyncGenerator<Result, void, undefined>;
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const RULES: Rules = {
  args: ['an object or a Map', (value) => isObject(value) && (isPlainObject(value) || isMap(value))] satisfies Rule,
  exact: BOOLEAN,
  env: [
    'an object of strings',
    (value) => isObject(value) && Object.values(value).every((text) => typeof (text ?? '') === 'string'),
  ],
  inputs: ['an array or another synchronous iterable', (value) => isObject(value) && Symbol.iterator in value],
  maxSteps: LIMIT,
  maxDepth: LIMIT,
  maxIntDigits: LIMIT,
};

/** With any of these, a document is read as the caller asks, and then converted. */
const SHAPING = [
  'cls',
  'schema',
  'objectHook',
  'objectPairsHook',
  'arrayHook',
  'parseFloat',
  'parseInt',
  'parseConstant',
] as const;

/** Only a plain `halt` is no error. */
function throwIfFailed(program: Program, stop: Stop | undefined, exact: boolean): void {
  if (stop?.value === undefined) return;
  const raised = stop.value;
  const [value, message] = program.bounded(() => [fromValue(raised, exact), messageOf(raised)] as const);
  throw stop.kind === 'error'
    ? new JqError(message, 'runtime', { value })
    : new JqError(message, 'halt', { value, status: stop.status });
}

/**
 * Compiles a program in the language of jq 1.8. Integers are exact, and a number that it does not change keeps its spelling.
 * @throws JqError with the place of a mistake in the program.
 * @example jq('.[] | select(.n > $least).n', { args: { least: 1 } }).run([{ n: 1 }, { n: 2 }]) // [2]
 */
export function jq<Exact extends boolean = false>(program: string, options: JqOptions<Exact> = {}): JqProgram<Exact> {
  if (typeof program !== 'string') throw new TypeError(`A jq program must be a string, not ${typeName(program)}`);
  checkOptions(options, RULES);
  const maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
  const variables = Object.entries(options.env ?? {}).filter((entry): entry is [string, string] => entry[1] != null);
  let inputs: Iterator<unknown> | undefined;
  const compiled = compile(program, {
    named: toValue(options.args ?? {}, maxDepth + 1) as JqObject,
    environment: () => new Map(variables),
    host: {
      input() {
        const next = inputs?.next();
        return !next || next.done ? undefined : toValue(next.value, maxDepth);
      },
    },
    maxDepth,
    maxSteps: options.maxSteps ?? undefined,
    maxIntDigits: options.maxIntDigits ?? undefined,
  });

  function runOn(value: Value, ownInputs: typeof inputs, exact: boolean, outputs: unknown[]): Stop | undefined {
    const outer = inputs;
    inputs = ownInputs;
    try {
      return compiled.run(value, (output) => outputs.push(fromValue(output, exact)));
    } finally {
      inputs = outer;
    }
  }

  async function* runOnEach(documents: AsyncIterable<unknown>, isShaped: boolean, exact: boolean): AsyncGenerator {
    const ownInputs = options.inputs?.[Symbol.iterator]();
    for await (const document of documents) {
      const outputs: unknown[] = [];
      let stop: Stop | undefined;
      try {
        stop = runOn(isShaped ? toValue(document, maxDepth) : (document as Value), ownInputs, exact, outputs);
      } finally {
        for (const output of outputs) yield output;
      }
      throwIfFailed(compiled, stop, exact);
      if (stop) return;
    }
  }

  return {
    run<Result>(value: unknown) {
      const exact = options.exact ?? false;
      const outputs: Result[] = [];
      throwIfFailed(
        compiled,
        runOn(toValue(value, maxDepth), options.inputs?.[Symbol.iterator](), exact, outputs),
        exact,
      );
      return outputs;
    },
    stream<Result>(source: Source, given: LoadLinesOptions = {}) {
      const isShaped = !isObject(given) || SHAPING.some((name) => given[name] != null);
      const reading = isShaped
        ? given
        : { maxIntDigits: options.maxIntDigits, maxDepth: options.maxDepth, ...given, ...VALUE_OPTIONS };
      const documents = loadAll(source, reading);
      return runOnEach(documents, isShaped, given.exact ?? options.exact ?? false) as AsyncGenerator<
        Result,
        void,
        undefined
      >;
    },
  };
}
