import { JSONEncodeError } from '../core/errors.js';
import { keepOptimised } from '../core/fast-paths.js';
import { OrderCache } from './fast-keys.js';
import { type EncodeSettings, encodeSettings } from './options.js';
import { borrowOutput, Output, returnOutput } from './output.js';
import { Writer } from './writer.js';

/** Small enough to stay in the processor's cache, and for its text to be collected young. */
export const CHUNK_BYTES = 1 << 16;

const idleWriter = (): object => [new Writer(null, encodeSettings({}), new Output()), new OrderCache()];

export function encodeText(value: unknown, settings: EncodeSettings): string {
  keepOptimised(idleWriter);
  const output = borrowOutput();
  const writer = new Writer(value, settings, output);
  let text = '';
  for (let done = false; !done; ) {
    done = writer.run(CHUNK_BYTES);
    text = append(text, output.takeText());
  }
  returnOutput(output);
  return text;
}

export function append(text: string, chunk: string): string {
  try {
    return text + chunk;
  } catch {
    throw new JSONEncodeError('The text is larger than JavaScript can hold, so write it with dump', 'too-large');
  }
}

/** Chunks start tiny and double, so that the first comes at once and a large value still goes fast. */
export function* encodeChunks(value: unknown, settings: EncodeSettings): Generator<string, void, undefined> {
  const output = borrowOutput();
  const writer = new Writer(value, settings, output);
  for (let limit = 1, done = false; !done; limit = Math.min(limit * 2, CHUNK_BYTES)) {
    done = writer.run(limit);
    if (output.length > 0) yield output.takeText();
  }
  returnOutput(output);
}
