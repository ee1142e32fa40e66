// The streaming readers: `items`, `loadLines` and `loadAll`.
import { prefetchKernel } from '#prefetch';
import { JSONDecodeError, JSONValidationError } from '../../core/errors.js';
import { BOOLEAN, FUNCTION, type Rules } from '../../core/options.js';
import type { Path } from '../../core/paths.js';
import { type IssueLocator, outputOf, type StandardSchema } from '../../core/standard-schema.js';
import type { Given, NoOptions } from '../../core/types.js';
import { isThenable } from '../../core/values.js';
import type { Decoding } from '../../decode/loads.js';
import type { Decoded, ForResult } from '../../decode/options.js';
import { parsePath } from '../../jsonpath/parser.js';
import type { Batch } from '../../stream/batch.js';
import { LineSplitter } from '../../stream/split/line-splitter.js';
import { splitterFor } from '../../stream/split/query-splitter.js';
import { SequenceSplitter } from '../../stream/split/sequence-splitter.js';
import { type Splitter, split } from '../../stream/split/splitter.js';
import { ignore, runAsync, type Steps, unlessAborted } from '../steps.js';
import type { Source } from '../types.js';
import { ReadyValues, withFastNext } from './fast-next.js';
import { Input } from './input.js';
import { LineRange, RANGE } from './line-range.js';
import { decodingForSource, LOAD_RULES, type LoadOptions } from './load.js';
import { Transcoder } from './transcoder.js';

/** The options of `loadLines` and `loadAll`. */
export interface LoadLinesOptions<Exact extends boolean = boolean> extends LoadOptions<Exact> {
  /**
   * Called for a line that is not JSON or does not fit `schema`, with its number; the reading then goes on.
   * Throw to stop. Without this, the error ends the loop. In `loadAll` a syntax error ends it anyway,
   * unless record separators show where the next document starts.
   */
  onError?(error: JSONDecodeError | JSONValidationError, lineno: number): unknown;
  /**
   * For `loadLines` only: reads just the lines that start from byte `start` up to, but not at, byte `end`. Ranges that
   * cover a file give each of its lines once, wherever they are cut. The source must be uncompressed, and able to seek.
   */
  range?: readonly [start: number, end: number];
}

/** The options of `items`. */
export interface ItemsOptions<Exact extends boolean = boolean> extends LoadOptions<Exact> {
  /** Makes it a JSONDecodeError if a name in the path is absent from a value that it applies to. Default false. */
  required?: boolean;
}

const ITEMS_RULES: Rules = /* @__PURE__ */ Object.assign({ required: BOOLEAN }, LOAD_RULES);

/** What `items` yields when it is given several paths. */
export interface Item<Value> {
  /** The actual keys and indexes of the value. */
  path: Path;
  /** The value there. */
  value: Value;
}

/** The schema's output for a value of a batch, as a promise only where the schema makes one. */
function validateAt(schema: StandardSchema, batch: Batch, index: number, value: unknown): unknown {
  const result = schema['~standard'].validate(value);
  const locate: IssueLocator = (issues) => batch.spanAt(index).locate(issues);
  return isThenable(result) ? result.then((settled) => outputOf(settled, locate)) : outputOf(result, locate);
}

/** Code that has not yet run is slow enough for one whole piece to delay a frame. So a large first chunk starts with small parts. */
function warmingUp(chunk: string | Uint8Array | undefined): (string | Uint8Array | undefined)[] {
  if (typeof chunk !== 'object' || chunk.length < 1 << 16) return [chunk];
  return [0, 1 << 12, 1 << 13, 1 << 14, 1 << 15].map((start, i, starts) => chunk.subarray(start, starts[i + 1]));
}

function readValues(
  source: Source,
  splitter: Splitter,
  { settings, schema }: Decoding,
  options: LoadLinesOptions,
  withPaths: boolean,
  openRange?: Steps<LineRange>,
): AsyncGenerator {
  const { signal, onError } = options;
  const ready = new ReadyValues();
  let isFirst = true;
  // The loop may start later, and throws the rejection then. Until that, it would end the process as unhandled.
  if (source instanceof Promise) source.catch(ignore);

  function* batchesOf(transcoder: Transcoder, chunk: string | Uint8Array | undefined): Generator<Batch> {
    for (const part of isFirst ? warmingUp(chunk) : [chunk])
      for (const piece of transcoder.push(part)) yield* split(splitter, piece);
    if (chunk === undefined) yield* split(splitter, undefined);
    isFirst = false;
  }

  async function report(
    found: JSONDecodeError | JSONValidationError,
    lineno: number,
    range?: LineRange,
  ): Promise<void> {
    const linesBefore = range ? (await runAsync(range.place())).lineno - 1 : 0;
    const error = range ? await runAsync(range.relocate(found)) : found;
    if (!onError) throw error;
    await unlessAborted(onError(error, linesBefore + lineno), signal);
  }

  async function* generate(): AsyncGenerator {
    const range = openRange && (await runAsync(openRange));
    const transcoder = new Transcoder(settings, splitter.framing, range?.start);
    const input = range
      ? new Input(range.reader(), false, options)
      : await runAsync(Input.open(source, false, options));
    try {
      for (let isLast = false; !isLast; ) {
        const chunk = await runAsync(input.read());
        isLast = chunk === undefined;
        prefetchKernel(chunk?.length ?? 0);
        for (const batch of batchesOf(transcoder, chunk)) {
          // One chunk may be a whole file.
          if (input.timeSlice.isOver) await runAsync(input.timeSlice.checkpoint());
          const itemOf = (value: unknown, i: number): unknown =>
            withPaths ? { path: batch.spanAt(i).path, value } : value;
          if (batch.values && !schema) {
            for (ready.set(withPaths ? batch.values.map(itemOf) : batch.values); ready.areLeft; ) {
              signal?.throwIfAborted();
              yield ready.take();
            }
            continue;
          }
          for (let i = 0; i < batch.length; i++) {
            let value: unknown;
            signal?.throwIfAborted();
            try {
              value = batch.valueAt(i);
              if (schema) value = await unlessAborted(validateAt(schema, batch, i, value), signal);
            } catch (error) {
              if (!(error instanceof JSONDecodeError || error instanceof JSONValidationError)) throw error;
              await report(error, batch.spanAt(i).origin.lineno, range);
              continue;
            }
            yield itemOf(value, i);
          }
        }
      }
    } finally {
      ready.set([]);
      await runAsync(input.close());
    }
  }

  return withFastNext(generate(), ready, signal);
}

/**
 * Yields the values at a JSONPath, from a document of any size. The rest is checked, but never built.
 * @param path RFC 9535: `$.rows[*]`, `$['a.b'][-1]`, `$..id`, `$.rows[?@.size > 5].name`.
 * @throws TypeError for a path that is invalid, or that one pass cannot answer.
 * @example for await (const row of items('export.json', '$.rows[*]')) console.log(row);
 */
export function items<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  path: string,
  options?: Given<Options, ItemsOptions<Exact>>,
): AsyncGenerator<Decoded<Options>, void, undefined>;
/** Yields the values at several JSONPaths in one pass, each with its actual path, as each one ends. */
export function items<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  paths: readonly string[],
  options?: Given<Options, ItemsOptions<Exact>>,
): AsyncGenerator<Item<Decoded<Options>>, void, undefined>;
/** `items`, with the type that you expect of each value. Nothing checks it, unless you give a `schema`. */
export function items<Result, Options = NoOptions>(
  source: Source,
  path: string,
  options?: Given<Options, ForResult<ItemsOptions>>,
): AsyncGenerator<Result, void, undefined>;
/** `items`, with the type that you expect of each value. Nothing checks it, unless you give a `schema`. */
export function items<Result, Options = NoOptions>(
  source: Source,
  paths: readonly string[],
  options?: Given<Options, ForResult<ItemsOptions>>,
): AsyncGenerator<Item<Result>, void, undefined>;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function items<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  paths: readonly string[],
  options?: Given<Options, ItemsOptions<Exact>>,
): AsyncGenerator<Item<Decoded<Options>>, void, undefined>;
export function items(source: Source, path: string | readonly string[], options: ItemsOptions = {}): AsyncGenerator {
  const decoding = decodingForSource(options, ITEMS_RULES);
  const splitter = splitterFor([path].flat().map(parsePath), decoding, 'document', options.required);
  return readValues(source, splitter, decoding, { ...options, onError: undefined }, Array.isArray(path));
}

const LOAD_ALL_RULES: Rules = /* @__PURE__ */ Object.assign({ onError: FUNCTION }, LOAD_RULES);
export const LOAD_LINES_RULES: Rules = /* @__PURE__ */ Object.assign({ range: RANGE }, LOAD_ALL_RULES);

export function readLines(source: Source, options: LoadLinesOptions, decoding: Decoding): AsyncGenerator {
  const { range, signal } = options;
  const { encoding, jsonc } = decoding.settings;
  if (range && jsonc) throw new TypeError('Option range cannot go with jsonc, since a comment may span two ranges');
  const openRange = range ? LineRange.open(source, range, encoding, signal) : undefined;
  return readValues(source, new LineSplitter(decoding), decoding, options, false, openRange);
}

/**
 * Yields the value of each line of JSON Lines. Blank lines are skipped, and an error gives the file's line.
 * @example for await (const event of loadLines('events.jsonl')) console.log(event);
 */
export function loadLines<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadLinesOptions<Exact>>,
): AsyncGenerator<Decoded<Options>, void, undefined>;
/** `loadLines`, with the type that you expect of each value. Nothing checks it, unless you give a `schema`. */
export function loadLines<Result, Options = NoOptions>(
  source: Source,
  options?: Given<Options, ForResult<LoadLinesOptions>>,
): AsyncGenerator<Result, void, undefined>;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function loadLines<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadLinesOptions<Exact>>,
): AsyncGenerator<Decoded<Options>, void, undefined>;
export function loadLines(source: Source, options: LoadLinesOptions = {}): AsyncGenerator {
  return readLines(source, options, decodingForSource(options, LOAD_LINES_RULES));
}

/**
 * Yields each of any number of documents that follow one another: with or without white space between them, or each
 * after the record separator of RFC 7464. A value comes as soon as it is complete.
 * @example for await (const event of loadAll(['{"n":1}{"n":2}'])) console.log(event);
 */
export function loadAll<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadLinesOptions<Exact>>,
): AsyncGenerator<Decoded<Options>, void, undefined>;
/** `loadAll`, with the type that you expect of each value. Nothing checks it, unless you give a `schema`. */
export function loadAll<Result, Options = NoOptions>(
  source: Source,
  options?: Given<Options, ForResult<LoadLinesOptions>>,
): AsyncGenerator<Result, void, undefined>;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function loadAll<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadLinesOptions<Exact>>,
): AsyncGenerator<Decoded<Options>, void, undefined>;
export function loadAll(source: Source, options: LoadLinesOptions = {}): AsyncGenerator {
  const decoding = decodingForSource(options, LOAD_ALL_RULES);
  return readValues(source, new SequenceSplitter(decoding), decoding, options, false);
}
