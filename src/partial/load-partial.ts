// `loadsPartial` and `loadPartial`, which give what is certain so far of a document that is not finished.
import { JSONDecodeError, relocate } from '../core/errors.js';
import { checkOptions, givenOptions } from '../core/options.js';
import type { Bytes, Given, NoOptions } from '../core/types.js';
import { asBytes } from '../core/values.js';
import { inputError, tooManyBytes } from '../decode/faults.js';
import { contentOf } from '../decode/input.js';
import { type Decoded, type DecodeSettings, decodeSettings } from '../decode/options.js';
import { Input } from '../io/read/input.js';
import { ignore, runAsync } from '../io/steps.js';
import type { Source } from '../io/types.js';
import {
  type DeepPartial,
  LOAD_PARTIAL_RULES,
  type LoadPartialOptions,
  PARTIAL_RULES,
  type PartialOptions,
} from './options.js';
import { PartialReader } from './partial-reader.js';
import { ReplyReader } from './reply-reader.js';

/**
 * What is certain so far of a JSON text that may be cut off, or `undefined` if nothing is yet. Open arrays, objects and
 * strings are closed. A key without a value is left out, and so is a number, keyword or escape that may go on.
 * @throws JSONDecodeError if no continuation could make the text valid.
 * @example loadsPartial('{"city": "Ber') // { city: 'Ber' }
 */
export function loadsPartial<Exact extends boolean = false, Options = NoOptions>(
  input: string | Bytes,
  options?: Given<Options, PartialOptions<Exact>>,
): Decoded<Options> | undefined;
/** `loadsPartial`, with the type that you expect of the whole document. Nothing checks it. */
export function loadsPartial<Result>(input: string | Bytes, options?: PartialOptions): DeepPartial<Result> | undefined;
export function loadsPartial(input: string | Bytes, options: PartialOptions = {}): unknown {
  checkOptions(options, PARTIAL_RULES);
  const settings = decodeSettings(givenOptions(options));
  // Bytes may end inside a character, so they are not decoded as a whole.
  const bytes = asBytes(input);
  if (bytes && bytes.length > settings.maxBytes) throw inputError(tooManyBytes(settings.maxBytes));
  const text = bytes ? '' : contentOf(input, settings).text();
  const reader = options.extract ? new ReplyReader(settings, true) : new PartialReader(settings);
  try {
    reader.push(bytes ?? (input as string));
    reader.end();
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    // A stream's error has no `doc`, and one that has is from a hook.
    if (error.doc || (bytes && error.code !== 'truncated')) throw error;
    if (error.code !== 'truncated') throw relocate(error, { doc: text, pos: error.pos });
  }
  return reader.builder.snapshot();
}

async function* snapshotsOf(source: Source, settings: DecodeSettings, options: LoadPartialOptions): AsyncGenerator {
  const reader = options.extract ? new ReplyReader(settings, false) : new PartialReader(settings);
  const input = await runAsync(Input.open(source, false, options));
  try {
    for (let isLast = false; !isLast; ) {
      const chunk = await runAsync(input.read());
      if (input.bytes > settings.maxBytes) throw inputError(tooManyBytes(settings.maxBytes));
      isLast = chunk === undefined;
      let failure: { error: unknown } | undefined;
      try {
        if (chunk === undefined) reader.end();
        else reader.push(chunk);
      } catch (error) {
        failure = { error };
      }
      if (reader.builder.hasChanged) yield reader.builder.snapshot();
      if (failure) throw failure.error;
    }
  } finally {
    await runAsync(input.close());
  }
}

/**
 * Yields what is certain so far of a document, whenever a chunk has changed that. A snapshot never changes afterwards,
 * and shares its finished parts with the next. If the loop ends without an error, the last one is the whole document.
 * @throws JSONDecodeError after the last snapshot, with the code `truncated` if the source ends early.
 * @example for await (const snapshot of loadPartial(response)) render(snapshot);
 */
export function loadPartial<Exact extends boolean = false, Options = NoOptions>(
  source: Source,
  options?: Given<Options, LoadPartialOptions<Exact>>,
): AsyncGenerator<Decoded<Options>, void, undefined>;
/** `loadPartial`, with the type that you expect of the whole document. Nothing checks it. */
export function loadPartial<Result>(
  source: Source,
  options?: LoadPartialOptions,
): AsyncGenerator<DeepPartial<Result>, void, undefined>;
export function loadPartial(source: Source, options: LoadPartialOptions = {}): AsyncGenerator {
  checkOptions(options, LOAD_PARTIAL_RULES);
  // The loop may start later, and throws the rejection then. Until that, it would end the process as unhandled.
  if (source instanceof Promise) source.catch(ignore);
  return snapshotsOf(source, decodeSettings(givenOptions(options)), options);
}
