import { JSONDecodeError } from '../core/errors.js';
import { utf8Decoder, utf8Length, withoutByteOrderMark } from '../core/strings.js';
import { asBytes, typeName } from '../core/values.js';
import { detectCharset } from './charsets.js';
import { refusal, tooLarge, tooManyBytes } from './faults.js';
import { HINTS } from './hints.js';
import type { DecodeSettings } from './options.js';
import { TextReader } from './text-reader.js';

/** The longest string of V8, the engine with the lowest limit. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

function decodeBytes(bytes: Uint8Array, encoding: string | undefined): string {
  const [charset, markLength] = detectCharset(bytes, encoding);
  const body = markLength ? bytes.subarray(markLength) : bytes;
  if (charset.name === 'utf-8' && body.length <= MAX_STRING_LENGTH) {
    const text = utf8Decoder.decode(body);
    // Ill-formed bytes have become U+FFFD, so without one there were none.
    if (!text.includes('\ufffd')) return text;
  }
  let text = '';
  for (const piece of new TextReader(charset, markLength).read(body, true)) {
    if (typeof piece !== 'string') {
      const [msg, code] = piece;
      throw new JSONDecodeError(msg, text, text.length, { code, hint: isGzip(bytes) ? HINTS.gzip : undefined });
    }
    if (text.length + piece.length > MAX_STRING_LENGTH) throw refusal(tooLarge('The text'), 'Read it with load.');
    text += piece;
  }
  return text;
}

/** The text of a string or of bytes, without a byte-order mark, once it is known to be within `maxBytes`. */
export function readInput(input: unknown, { maxBytes, encoding }: DecodeSettings): string {
  if (typeof input === 'string') {
    if (input.length * 3 > maxBytes && utf8Length(input) > maxBytes) throw refusal(tooManyBytes(maxBytes));
    return withoutByteOrderMark(input);
  }
  const bytes = asBytes(input);
  if (!bytes) throw new TypeError(`the JSON object must be a string or bytes, not ${typeName(input)}`);
  if (bytes.length > maxBytes) throw refusal(tooManyBytes(maxBytes));
  return decodeBytes(bytes, encoding);
}
