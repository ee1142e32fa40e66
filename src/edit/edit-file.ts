import { whileLocked } from '#platform';
import { areSameBytes } from '../core/byte-buffer.js';
import { BOOLEAN, checkOptions, type Rules } from '../core/options.js';
import { outputOf } from '../core/standard-schema.js';
import { typeName } from '../core/values.js';
import { readInput } from '../decode/input.js';
import { DECODER_RULES, type DecoderOptions, type DecodeSettings, decodeSettings } from '../decode/options.js';
import { readAll } from '../io/read/load.js';
import { runAsync, type Steps, waitUnlessAborted } from '../io/steps.js';
import { isPath } from '../io/type-guards.js';
import { type Sink, TRANSFER_RULES, type TransferOptions } from '../io/types.js';
import { withSink } from '../io/write/sinks.js';
import { openSink } from '../io/write/targets.js';
import { type Change, EDIT_RULES, type EditOptions, PendingEdit } from './edit.js';
import { HeapMeter, type Tick } from './parse/heap-meter.js';
import { reencode } from './reencode.js';

/** The options of `editFile`. */
export interface EditFileOptions
  extends EditOptions,
    Pick<DecoderOptions, 'encoding'>,
    Pick<TransferOptions, 'signal'> {
  /** Edits a missing file as an empty object, and creates it. Its folder must exist. Default `false`. */
  create?: boolean;
}

const EDIT_FILE_RULES: Rules = {
  ...EDIT_RULES,
  encoding: DECODER_RULES.encoding,
  signal: TRANSFER_RULES.signal,
  create: BOOLEAN,
};

export const readBytes = (source: unknown, signal: AbortSignal | undefined, maxBytes: number): Steps<Uint8Array> =>
  readAll(source, false, { signal }, maxBytes) as Steps<Uint8Array>;

/** @internal */
export function textOf(bytes: Uint8Array, settings: DecodeSettings, tick: Tick | undefined): string {
  new HeapMeter(tick).reserveText(bytes.length);
  return readInput(bytes, settings);
}

/** @internal */
export function* writeParts(sink: Sink, parts: Uint8Array[]): Steps {
  for (const part of parts) yield* sink.write(part);
}

/** Undefined for a missing file, if that is allowed. */
function* readFile(
  path: string | URL,
  { create, signal }: EditFileOptions,
  maxBytes: number,
): Steps<Uint8Array | undefined> {
  try {
    return yield* readBytes(path, signal, maxBytes);
  } catch (error) {
    if (create && (error as { code?: string }).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** @internal The last step of an edit, which replaces the file. */
export type Write = (signal: AbortSignal | undefined) => Promise<void>;

/** @internal `isUnchanged` is the check for another writer. It comes just before the rename. */
export function replaceFile(
  path: string | URL,
  write: (sink: Sink) => Steps,
  isUnchanged: Steps<boolean>,
  signal: AbortSignal | undefined,
): Promise<void> {
  function* writeAndCheck(sink: Sink): Steps {
    yield* write(sink);
    if (yield* isUnchanged) return;
    const message = `${path} was changed by someone else after it was read, so nothing was written. Edit it again`;
    throw Object.assign(new Error(message), { code: 'file-changed', path });
  }
  function* replace(): Steps {
    const sink = yield* openSink(path, false, signal, 'rewrite');
    yield* withSink(sink, writeAndCheck(sink));
  }
  return runAsync(whileLocked(path, signal, replace()));
}

/** @internal All of `editFile` that leaves no trace on the disk. Returns the rest, unless there is nothing to write. */
export async function prepareEdit(
  path: string | URL,
  change: unknown,
  options: EditFileOptions,
): Promise<Write | undefined> {
  const { signal, schema, encoding, maxBytes } = options;
  const waitFor = <Result>(value: Result | PromiseLike<Result>) => runAsync(waitUnlessAborted(value, signal));
  const settings = decodeSettings({ encoding, maxBytes });
  const oldBytes = await runAsync(readFile(path, options, settings.maxBytes));
  const oldText = oldBytes ? textOf(oldBytes, settings, options.tick) : '';

  const pending = new PendingEdit(oldText, change, options);
  const returned = await waitFor(pending.result);
  if (schema) outputOf(await waitFor(schema['~standard'].validate(pending.value)));
  const text = pending.text(returned);
  if (oldBytes && text === oldText) return undefined;
  const parts = reencode(text || '{}\n', oldText, oldBytes ?? new Uint8Array(), encoding);
  // It compares bytes, since time and size can miss a change.
  function* isUnchanged(signal: AbortSignal | undefined): Steps<boolean> {
    const current = yield* readFile(path, { create: !oldBytes, signal }, Infinity);
    return oldBytes && current ? areSameBytes(current, oldBytes) : oldBytes === current;
  }
  return (signal) => replaceFile(path, (sink) => writeParts(sink, parts), isUnchanged(signal), signal);
}

/**
 * Does what `edit` does to a file, which keeps its encoding, and is replaced whole or not at all.
 * @param change A function that changes the value in place, and may be asynchronous; or the whole new value.
 * @returns Whether the file was written. It is not if nothing changed.
 * @throws An Error with the `code` `'file-changed'` if someone else changed the file in the meantime.
 * @example await editFile('package.json', (pkg) => { pkg.version = '2.0.0' })
 */
export async function editFile<Value = Record<string, unknown>>(
  path: string | URL,
  change: Change<Value>,
  options: EditFileOptions = {},
): Promise<boolean> {
  checkOptions(options, EDIT_FILE_RULES);
  if (!isPath(path)) throw new TypeError(`editFile takes a path or a file URL first, not ${typeName(path)}`);
  const write = await prepareEdit(path, change, options);
  await write?.(options.signal);
  return write !== undefined;
}
