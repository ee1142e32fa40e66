// Edits a document on its way from a stream to a sink.
import { decodeSettings } from '../decode/options.js';
import { Input } from '../io/read/input.js';
import { runAsync, type Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { withSink } from '../io/write/sinks.js';
import { PendingEdit } from './edit.js';
import { type EditFileOptions, readBytes, textOf, writeParts } from './edit-file.js';
import { reencode } from './reencode.js';

/** The library's readers decompress only files. This does it for a stream. */
export async function* decompressed(stream: unknown): AsyncGenerator<Uint8Array | string> {
  const input = await runAsync(Input.open(stream, false, {}, { always: true }));
  try {
    for (let chunk = await runAsync(input.read()); chunk !== undefined; chunk = await runAsync(input.read()))
      yield chunk;
  } finally {
    await runAsync(input.close());
  }
}

/** The sink is opened only once the change has succeeded. */
export function* filter(stream: unknown, opening: Steps<Sink>, change: unknown, options: EditFileOptions): Steps {
  const { encoding, ...editOptions } = options;
  const settings = decodeSettings({ encoding, maxBytes: options.maxBytes });
  const oldBytes = yield* readBytes(decompressed(stream), undefined, settings.maxBytes);
  const oldText = textOf(oldBytes, settings, options.tick);
  const text = new PendingEdit(oldText, change, editOptions).text(undefined);
  const parts = text === oldText ? [oldBytes] : reencode(text, oldText, oldBytes, encoding);
  const sink = yield* opening;
  yield* withSink(sink, writeParts(sink, parts));
}
