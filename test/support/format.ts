import { formatting } from '../../src/cli/passes.js';
import { decodeSettings } from '../../src/decode/options.js';
import { encodeSettings } from '../../src/encode/options.js';
import { runSync, wait } from '../../src/io/steps.js';
import { Transcoder } from '../../src/io/transcoder.js';
import { parsePath } from '../../src/stream/jsonpath.js';
import { chunksOf } from './chunks.js';

/** Runs the command's formatter on a text in chunks of `sizes`. */
export function format(text, sizes, options = {}, { path, isLines = false, ...overrides } = {}) {
  const written = [];
  const sink = { write: (bytes) => wait(written.push(Buffer.from(bytes))) };
  const settings = { encode: encodeSettings(options), holdBytes: Infinity, maxBytes: Infinity, ...overrides };
  const write = formatting({ settings: decodeSettings({}), isLines, select: path && parsePath(path) }, settings, sink);
  const transcoder = new Transcoder();
  for (const chunk of chunksOf(new Uint8Array(Buffer.from(text)), sizes)) {
    for (const piece of transcoder.push(chunk)) runSync(write(piece));
  }
  for (const piece of [...transcoder.push(undefined), undefined]) runSync(write(piece));
  return Buffer.concat(written).toString();
}
