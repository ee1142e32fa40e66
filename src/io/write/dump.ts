// `dump`, `dumpSync` and `dumpLines`.
import { CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { BOOLEAN, checkOptions, type Rules, STRING } from '../../core/options.js';
import type { Given, NoOptions } from '../../core/types.js';
import { typeName } from '../../core/values.js';
import { ENCODE_RULES, type EncodeOptions } from '../../encode/options.js';
import { runAsync, runSync, type Steps } from '../steps.js';
import { type Sink, type SyncTarget, type Target, TRANSFER_RULES, type TransferOptions } from '../types.js';
import { Exporter, type Pack } from './exporter.js';
import { type AnyIterable, Feed, isAnyIterable, releaseUnreached } from './lazy-values.js';
import { lineBufferedSink, withSink } from './sinks.js';
import { openSink } from './targets.js';

/** The options of `dump`, `dumpSync` and `dumpStream`. */
export interface DumpOptions extends EncodeOptions, TransferOptions {
  /** Written after the value, such as `'\n'` for a final newline. By default nothing is, as in Python. */
  end?: string;
}

/** The options of `dumpLines`. There is no `indent` or `end`, since each value must stay on its line. */
export interface DumpLinesOptions extends Omit<DumpOptions, 'indent' | 'end'> {
  /** Adds whole lines to the file at a path, which other writers may share. Lines once written stay after an error. */
  append?: boolean;
}

export const DUMP_RULES: Rules = /* @__PURE__ */ Object.assign({}, ENCODE_RULES, TRANSFER_RULES, { end: STRING });
export const DUMP_LINES_RULES: Rules = /* @__PURE__ */ Object.assign({ append: BOOLEAN }, ENCODE_RULES, TRANSFER_RULES);

/** After a failure, releases the iterators in `value` that were never reached. After an abort that is not waited for. */
function* releasingOnFailure(value: unknown, write: Steps, isSync: boolean, signal: AbortSignal | undefined): Steps {
  try {
    yield* write;
  } catch (error) {
    const released = releaseUnreached(value);
    if (!isSync && !signal?.aborted) yield released;
    throw error;
  }
}

export function* dumpSteps(value: unknown, target: unknown, isSync: boolean, options: DumpOptions, pack?: Pack): Steps {
  checkOptions(options, DUMP_RULES);
  const exporter = new Exporter(options, isSync, pack);
  function* write(): Steps {
    const output = yield* exporter.prepare(value);
    const sink = yield* openSink(target, isSync, options.signal);
    yield* withSink(sink, exporter.writeDocument(output, sink));
  }
  yield* releasingOnFailure(value, write(), isSync, options.signal);
}

/**
 * Writes a value to a file or a stream, as Python's `json.dump` does, at any size. An iterator in it, such as
 * a generator or a database cursor, is written as an array. A file is left as it was if encoding fails.
 * @throws JSONEncodeError where something would be lost, or JSONValidationError if `schema` is not met.
 * @example await dump({ rows: cursor }, 'export.json', { indent: 2 })
 */
export function dump<Options = NoOptions>(
  value: unknown,
  target: Target,
  options?: Given<Options, DumpOptions>,
): Promise<void>;
export function dump(value: unknown, target: Target, options: DumpOptions = {}): Promise<void> {
  return runAsync(dumpSteps(value, target, false, options));
}

/** `dump`, blocking. */
export function dumpSync<Options = NoOptions>(
  value: unknown,
  target: SyncTarget,
  options?: Given<Options, DumpOptions>,
): void;
export function dumpSync(value: unknown, target: SyncTarget, options: DumpOptions = {}): void {
  runSync(dumpSteps(value, target, true, options), 'dump');
}

/** A longer line is written in parts, to bound memory, unless it is appended to a file that others may share. */
const LONG_LINE_BYTES = 1 << 24;

function* writeLines(values: AnyIterable, exporter: Exporter, sink: Sink): Steps {
  const { output, timeSlice } = exporter;
  const feed = new Feed(values);
  const mayBeSlow = !Array.isArray(values);
  try {
    for (let index = 0; ; index++) {
      if (output.length >= CHUNK_BYTES || (mayBeSlow && timeSlice.tick())) yield* exporter.flush(sink);
      const next = feed.next();
      const result = (
        feed.isAsync ? yield* exporter.await(Promise.resolve(next), sink) : next
      ) as IteratorResult<unknown>;
      if (result.done) break;
      yield* exporter.write(yield* exporter.prepare(result.value), sink, [index]);
      output.byte(Char.Newline);
    }
  } catch (error) {
    yield* exporter.release(feed);
    throw error;
  }
  yield* exporter.flush(sink);
}

export function* dumpLinesSteps(values: unknown, target: unknown, options: DumpLinesOptions, pack?: Pack): Steps {
  checkOptions(options, DUMP_LINES_RULES);
  if (!isAnyIterable(values)) {
    throw new TypeError(`dumpLines takes an iterable of values first, not ${typeName(values)}`);
  }
  const exporter = new Exporter(options, false, pack);
  const { indent, itemSeparator, keySeparator } = exporter.settings;
  if (indent !== undefined || /[\r\n]/.test(itemSeparator + keySeparator)) {
    throw new TypeError('JSON Lines has one value a line, so it allows no indent, and no newline in separators');
  }
  const { signal, append = false } = options;
  function* write(): Steps {
    const opened = yield* openSink(target, false, signal, append ? 'append' : 'replace');
    const sink = lineBufferedSink(opened, append ? Infinity : LONG_LINE_BYTES);
    yield* withSink(sink, writeLines(values as AnyIterable, exporter, sink));
  }
  yield* releasingOnFailure(values, write(), false, signal);
}

/**
 * Writes JSON Lines: each value on a line of its own, taken only when the target has room for it.
 * @example await dumpLines(events, 'events.jsonl', { append: true })
 */
export function dumpLines<Options = NoOptions>(
  values: Iterable<unknown> | AsyncIterable<unknown>,
  target: Target,
  options?: Given<Options, DumpLinesOptions>,
): Promise<void>;
export function dumpLines(values: unknown, target: Target, options: DumpLinesOptions = {}): Promise<void> {
  return runAsync(dumpLinesSteps(values, target, options));
}
