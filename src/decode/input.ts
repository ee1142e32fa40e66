// Turns the argument of `loads`, a string or bytes in any encoding, into text or UTF-8.
import { JSONDecodeError } from '../core/errors.js';
import { utf8Decoder, utf8Length, withoutByteOrderMark } from '../core/strings.js';
import { asBytes, typeName } from '../core/values.js';
import { type Charset, detectCharset } from './charset/charsets.js';
import { TextReader } from './charset/text-reader.js';
import { type Fault, inputError, tooLarge, tooManyBytes } from './faults.js';
import { Hint } from './hints.js';
import type { DecodeSettings } from './options.js';

/** The longest string of V8, the engine with the lowest limit. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

/** Bytes, and how they are to be decoded. */
export interface Encoded {
  readonly bytes: Uint8Array;
  readonly charset: Charset;
  readonly bomLength: number;
}

/** The text in pieces, with a fault in the place of each ill-formed sequence. */
export const decodePieces = ({ bytes, charset, bomLength }: Encoded): Iterable<string | Fault> =>
  new TextReader(charset, bomLength).read(bytes.subarray(bomLength), true);

/** Compressed data is ill-formed UTF-8, and its first bytes name the format. */
export function encodingHint({ bytes }: Encoded): Hint | undefined {
  const startsWith = (...magic: number[]): boolean => magic.every((byte, i) => bytes[i] === byte);
  return startsWith(0x1f, 0x8b) ? Hint.Gzip : startsWith(0x28, 0xb5, 0x2f, 0xfd) ? Hint.Zstd : undefined;
}

function decodeBytes(encoded: Encoded): string {
  const body = encoded.bytes.subarray(encoded.bomLength);
  if (encoded.charset.name === 'utf-8' && body.length <= MAX_STRING_LENGTH) {
    const text = utf8Decoder.decode(body);
    // Ill-formed bytes have become U+FFFD, so without one there were none.
    if (!text.includes('\ufffd')) return text;
  }
  let text = '';
  for (const piece of decodePieces(encoded)) {
    if (typeof piece !== 'string') {
      const [msg, code] = piece;
      throw new JSONDecodeError(msg, text, text.length, { code, hint: encodingHint(encoded) });
    }
    if (text.length + piece.length > MAX_STRING_LENGTH) throw inputError(tooLarge('The text'), 'Read it with load.');
    text += piece;
  }
  return text;
}

/** A whole document, without a byte-order mark. */
export class Content {
  /** The text, once it has been asked for. */
  knownText: string | undefined = undefined;

  constructor(
    /** A string, or UTF-8. */
    readonly data: string | Uint8Array,
    /** Bytes come with the function that decodes them. */
    private readonly decode?: () => string,
    /** Whether bytes are known to be well formed, except for lone surrogates. */
    readonly isTrusted = false,
    /** For bytes from the caller: all of them, to decode in pieces if they are many. */
    readonly encoded?: Encoded,
  ) {}

  /** The kernel reads bytes as they are, so this is often needed only to report an error. */
  text(): string {
    this.knownText ??= this.decode ? this.decode() : (this.data as string);
    return this.knownText;
  }
}

/** The content of a string or of bytes, once it is known to be within `maxBytes`. */
export function contentOf(input: unknown, { maxBytes, encoding }: DecodeSettings): Content {
  if (typeof input === 'string') {
    if (input.length * 3 > maxBytes && utf8Length(input) > maxBytes) throw inputError(tooManyBytes(maxBytes));
    return new Content(withoutByteOrderMark(input));
  }
  const bytes = input instanceof Uint8Array ? input : asBytes(input);
  if (!bytes) throw new TypeError(`the JSON object must be a string or bytes, not ${typeName(input)}`);
  if (bytes.length > maxBytes) throw inputError(tooManyBytes(maxBytes));
  const [charset, bomLength] = detectCharset(bytes, encoding);
  const encoded = { bytes, charset, bomLength };
  if (charset.name !== 'utf-8') return new Content(decodeBytes(encoded));
  return new Content(bomLength ? bytes.subarray(bomLength) : bytes, () => decodeBytes(encoded), false, encoded);
}

export const readInput = (input: unknown, settings: DecodeSettings): string => contentOf(input, settings).text();
