// Reads Zstandard (RFC 8878), of any number of frames.
import { fastPaths } from '../../../core/fast-paths.js';
import { NO_BYTES } from '../../../stream/utf8.js';
import { READ_BYTES } from '../../types.js';
import type { CompressedInput } from './compressed-input.js';
import { outputLimit, SMALL_OUTPUT_BYTES, transform, truncated, zlib } from './zlib.js';
import { frameLength, ZstdFrame } from './zstd-frame.js';

const SMALL_INPUT_BYTES = 1 << 14;
/** The size of a skippable frame's header, which is also the minimum size of any frame. */
const LEAST_FRAME_BYTES = 8;

/** Allows the windows of `zstd --long=31`, with which public dumps are made. Memory is used only as the window fills. */
const params = (): Record<number, number> => ({ [zlib().constants.ZSTD_d_windowLogMax]: 31 });

async function* readFrame(input: CompressedInput): AsyncGenerator<Uint8Array> {
  const frame = new ZstdFrame();
  const stream = zlib().createZstdDecompress({ chunkSize: READ_BYTES, params: params() });
  try {
    await input.fill(LEAST_FRAME_BYTES);
    while (!frame.isComplete) {
      if (!(await input.fill())) throw truncated('zstd');
      const bytes = input.take(frame.advance(input.bytes));
      if (!frame.isSkippable) yield* transform(stream, bytes);
    }
  } finally {
    stream.destroy();
  }
}

/** The text of the frame that `bytes` start with, and its length if they hold all of it. */
function decompressFrame(bytes: Uint8Array, maxBytes: number): [text: Uint8Array, length: number | undefined] {
  const frame = new ZstdFrame();
  const length = frameLength(bytes, frame);
  if (frame.isSkippable || bytes.length < LEAST_FRAME_BYTES) return [NO_BYTES, length];
  const options = { maxOutputLength: outputLimit(maxBytes), params: params() };
  return [zlib().zstdDecompressSync(bytes.subarray(0, length), options), length];
}

/** A file of many appends has many tiny frames, and a stream for each is slow. This takes one of them, or declines. */
function fastFrame(input: CompressedInput): Uint8Array | undefined {
  const length = fastPaths.enabled ? frameLength(input.bytes.subarray(0, SMALL_INPUT_BYTES)) : undefined;
  if (length === undefined) return undefined;
  try {
    const [text] = decompressFrame(input.bytes, SMALL_OUTPUT_BYTES);
    input.take(length);
    return text;
  } catch {
    return undefined;
  }
}

export async function* unzstd(input: CompressedInput): AsyncGenerator<Uint8Array> {
  while (await input.fill()) {
    const text = fastFrame(input);
    if (text) yield text;
    else yield* readFrame(input);
  }
}

export function* unzstdAll(bytes: Uint8Array, maxBytes: number): Generator<Uint8Array> {
  for (let at = 0, room = maxBytes; at < bytes.length && room >= 0; ) {
    const [text, length] = decompressFrame(bytes.subarray(at), room);
    yield text;
    room -= text.length;
    if (length === undefined) throw truncated('zstd');
    at += length;
  }
}
