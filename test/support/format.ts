import { decodeSettings } from '../../src/decode/options.js';
import { encodeSettings } from '../../src/encode/options.js';
import { Formatting } from '../../src/format/formatting.js';
import { Transcoder } from '../../src/io/read/transcoder.js';
import { runSync, wait } from '../../src/io/steps.js';
import { chunksOf } from './chunks.js';

/** A text as the command's passes get it, from chunks of `sizes`. */
export function* piecesOf(text, sizes) {
  const transcoder = new Transcoder();
  for (const chunk of chunksOf(new Uint8Array(Buffer.from(text)), sizes)) yield* transcoder.push(chunk);
  yield* transcoder.push(undefined);
  yield undefined;
}

/** Runs the command's formatter on a text in chunks of `sizes`. `written` keeps the output even after an error. */
export function format(text, sizes, options = {}, extras = {}) {
  const { framing = 'document', maxBytes, pace, written = [], ...overrides } = extras;
  const formatting = new Formatting(
    { settings: decodeSettings({ maxBytes }), framing },
    { encode: encodeSettings(options), keyOrder: options.sortKeys ? 'sorted' : 'dict', ...overrides },
    { smallBytes: Infinity, holdBytes: Infinity, isLive: false, ...pace },
    { write: (bytes) => wait(written.push(Buffer.from(bytes))) },
  );
  for (const piece of piecesOf(text, sizes)) runSync(formatting.take(piece, text.length));
  return Buffer.concat(written).toString();
}
