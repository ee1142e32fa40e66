// Encodes a value to a string, or to chunks of one: by a fast path if one applies, and otherwise with `Writer`.

import { fastNativeText } from '#writing';
import { append, ByteBuffer, borrowBuffer, CHUNK_BYTES, returnBuffer } from '../core/byte-buffer.js';
import { fastPaths, keepOptimised } from '../core/fast-paths.js';
import { fastSmallText } from './fast-small.js';
import { type EncodeSettings, encodeSettings } from './options.js';
import { Writer } from './writer.js';

const idleWriter = (): object => new Writer(null, encodeSettings({}), new ByteBuffer());

export function encodeText(value: unknown, settings: EncodeSettings): string {
  const fastText =
    fastPaths.enabled && settings.width === undefined
      ? (fastNativeText?.(value, settings) ?? fastSmallText(value, settings))
      : undefined;
  if (fastText !== undefined) return fastText;
  keepOptimised(idleWriter);
  const output = borrowBuffer();
  const writer = new Writer(value, settings, output);
  let text = '';
  while (!writer.isDone) text = append(text, writer.nextText(CHUNK_BYTES));
  returnBuffer(output);
  return text;
}

/** Chunks start tiny and double, so that the first comes at once and a large value still goes fast. */
export function* encodeChunks(value: unknown, settings: EncodeSettings): Generator<string, void, undefined> {
  const output = borrowBuffer();
  const writer = new Writer(value, settings, output);
  for (let limit = 1; !writer.isDone; limit = Math.min(limit * 2, CHUNK_BYTES)) {
    const chunk = writer.nextText(limit);
    if (chunk) yield chunk;
  }
  returnBuffer(output);
}
