// `load` and `loadSync`, which read a whole source before they parse it.
import { kernelArrival, prefetchKernel } from '#prefetch';
import { ByteBuffer } from '../../core/byte-buffer.js';
import { checkOptions, givenOptions, type Rules } from '../../core/options.js';
import { START } from '../../core/place.js';
import { type IssueLocator, outputOf } from '../../core/standard-schema.js';
import type { Given, NoOptions } from '../../core/types.js';
import { locatorFor } from '../../decode/engine.js';
import { inputError, tooManyBytes } from '../../decode/faults.js';
import { contentOf, MAX_STRING_LENGTH } from '../../decode/input.js';
import { type Decoding, decodeContent, decodingFor } from '../../decode/loads.js';
import { DECODE_RULES, type Decoded, type DecodeOptions, type ForResult } from '../../decode/options.js';
import { Chunk } from '../../stream/chunk.js';
import { errorAt } from '../../stream/diagnostics.js';
import { Span } from '../../stream/span.js';
import { isFault } from '../../stream/utf8.js';
import { runAsync, runSync, type Steps, waitUnlessAborted } from '../steps.js';
import { type Source, type SyncSource, TRANSFER_RULES, type TransferOptions } from '../types.js';
import { ByteCollector, isByteStream } from './byte-collector.js';
import { Input } from './input.js';
import { awaitSource } from './readers.js';
import { Transcoder } from './transcoder.js';

/** The options of `load`, `loadSync` and `items`. */
export interface LoadOptions<Exact extends boolean = boolean> extends DecodeOptions<Exact>, TransferOptions {}

export const LOAD_RULES: Rules = /* @__PURE__ */ Object.assign({}, DECODE_RULES, TRANSFER_RULES);

/** Checks the options, and keeps from `cls` those that are about reading. */
export function decodingForSource(options: LoadOptions, rules: Rules): Decoding {
  checkOptions(options, rules);
  return decodingFor(givenOptions(options, 'signal', 'onProgress', 'onError', ...(rules.range ? ['range'] : [])));
}

/** All of a source: one array of bytes, or its strings. Nothing is parsed until it is known to be within the limit. */
export function* readAll(
  given: unknown,
  isSync: boolean,
  options: TransferOptions,
  maxBytes: number,
  onBytes?: (count: number) => void,
): Steps<Uint8Array | string[]> {
  const source = yield* awaitSource(given, options.signal);
  const mayKeepChunks = !isSync && isByteStream(source);
  const input = yield* Input.open(source, isSync, options, isSync ? { maxBytes } : {});
  try {
    if ((input.size ?? 0) > maxBytes) throw inputError(tooManyBytes(maxBytes));
    const texts: string[] = [];
    const bytes = new ByteCollector(input.size, mayKeepChunks);
    for (;;) {
      const chunk = yield* input.read(bytes.room());
      if (chunk === undefined) return texts.length > 0 ? texts : bytes.join();
      if (input.bytes > maxBytes) throw inputError(tooManyBytes(maxBytes));
      if (typeof chunk === 'string') {
        texts.push(chunk);
      } else {
        bytes.add(chunk);
        onBytes?.(chunk.length);
      }
    }
  } finally {
    yield* input.close();
  }
}

/** A document that is too long for one string, as UTF-8. */
function spanOf(chunks: (string | Uint8Array)[], size: number, { settings }: Decoding): Span {
  const transcoder = new Transcoder(settings);
  const output = new ByteBuffer();
  output.reserve(size);
  for (const chunk of [...chunks, undefined]) {
    for (const piece of transcoder.push(chunk)) {
      if (!isFault(piece)) {
        output.append(piece);
      } else {
        const before = output.takeBytes();
        throw errorAt(piece, { place: new Chunk(before, START).placeAt(before.length), text: '', index: 0 }, []);
      }
    }
  }
  const chunk = new Chunk(output.takeBytes(), START);
  const span = new Span(chunk, 0);
  span.extend(chunk, chunk.bytes.length);
  return span;
}

function decodeAll(data: Uint8Array | string[], decoding: Decoding): [unknown, IssueLocator] {
  const size = Array.isArray(data) ? data.reduce((sum, text) => sum + text.length, 0) : data.length;
  if (size > MAX_STRING_LENGTH) {
    const span = spanOf(Array.isArray(data) ? data : [data], size, decoding);
    return [span.decode(decoding), (issues) => span.locate(issues)];
  }
  const content = contentOf(Array.isArray(data) ? data.join('') : data, decoding.settings);
  return [decodeContent(content, decoding), locatorFor(content)];
}

export function* loadSteps(
  source: unknown,
  isSync: boolean,
  options: LoadOptions,
  decoding = decodingForSource(options, LOAD_RULES),
): Steps<unknown> {
  const data = yield* readAll(source, isSync, options, decoding.settings.maxBytes, isSync ? undefined : prefetchKernel);
  if (!isSync && !Array.isArray(data)) yield* waitUnlessAborted(kernelArrival(data.length), options.signal);
  const [value, locate] = decodeAll(data, decoding);
  if (!decoding.schema) return value;
  return outputOf(yield* waitUnlessAborted(decoding.schema['~standard'].validate(value), options.signal), locate);
}

/**
 * Reads a JSON document from a file or a stream, as Python's `json.load` does. It may be longer than a string can be.
 * @throws JSONDecodeError with CPython's message, or JSONValidationError if `schema` is not met.
 * @example await load('settings.json')
 */
export function load<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadOptions<Exact>>,
): Promise<Decoded<Options>>;
/** `load`, with the type that you expect. Nothing checks it, unless you give a `schema`. */
export function load<Result, Options = NoOptions>(
  source: Source,
  options?: Given<Options, ForResult<LoadOptions>>,
): Promise<Result>;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function load<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadOptions<Exact>>,
): Promise<Decoded<Options>>;
export async function load(source: Source, options: LoadOptions = {}): Promise<unknown> {
  return runAsync(loadSteps(source, false, options));
}

/** `load`, blocking. */
export function loadSync<Exact extends boolean = false, Options = NoOptions>(
  source: SyncSource,
  options?: Given<Options, LoadOptions<Exact>>,
): Decoded<Options>;
/** `loadSync`, with the type that you expect. Nothing checks it, unless you give a `schema`. */
export function loadSync<Result, Options = NoOptions>(
  source: SyncSource,
  options?: Given<Options, ForResult<LoadOptions>>,
): Result;
/** As above. It is repeated because TypeScript takes the last signature of a function that is passed as a value. */
export function loadSync<Exact extends boolean = false, Options = NoOptions>(
  source: SyncSource,
  options?: Given<Options, LoadOptions<Exact>>,
): Decoded<Options>;
export function loadSync(source: SyncSource, options: LoadOptions = {}): unknown {
  return runSync(loadSteps(source, true, options), 'load');
}
