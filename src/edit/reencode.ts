// Encodes the new text in the old file's character encoding.

import { areSameBytes } from '../core/byte-buffer.js';
import { escapeCodeUnit, utf8Encoder } from '../core/strings.js';
import { type Charset, detectCharset } from '../decode/charset/charsets.js';
import { inputError } from '../decode/faults.js';

type Encoder = (text: string) => Uint8Array;

function encodeWide(text: string, { name, unit }: Charset): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * unit));
  const isLittleEndian = name.endsWith('le');
  let at = 0;
  for (let i = 0; i < text.length; i++, at += unit) {
    const point = text.codePointAt(i) as number;
    if (unit === 2) view.setUint16(at, text.charCodeAt(i), isLittleEndian);
    else view.setUint32(at, point, isLittleEndian);
    if (unit === 4 && point > 0xffff) i++;
  }
  return new Uint8Array(view.buffer, 0, at);
}

/**
 * JavaScript has no encoder for a code page, so a table is made by decoding each single byte, and `sample` for the
 * longer characters. Any other character can only be in a new string, and is written as an escape.
 */
function codePageEncoder(charset: Charset, sample: Uint8Array): Encoder {
  const table = new Map<string, Uint8Array>();
  for (let byte = 0; byte < 256; byte++) {
    try {
      table.set(charset.createDecoder().decode(Uint8Array.of(byte), { stream: false }), Uint8Array.of(byte));
    } catch {
      // It stands for nothing, or starts a longer character.
    }
  }
  const singles = new Set(Array.from(table.values(), ([byte]) => byte));
  const decoder = charset.createDecoder();
  for (let start = 0, end = 1; end <= sample.length; end++) {
    const isSingle = end === start + 1 && singles.has(sample[start]);
    const char = isSingle ? '' : decoder.decode(sample.subarray(end - 1, end), { stream: true });
    if (char) table.set(char, sample.subarray(start, end));
    if (char || isSingle) start = end;
  }
  return (text) => {
    const known = text.replace(/[^\0-~]/gu, (char) => (table.has(char) ? char : char.replace(/./gs, escapeCodeUnit)));
    const bytes = new Uint8Array(
      known.length * Math.max(...new Set(Array.from(table.values(), (code) => code.length))),
    );
    let length = 0;
    for (const char of known) for (const byte of table.get(char) ?? []) bytes[length++] = byte;
    return bytes.subarray(0, length);
  };
}

/** The bytes of `text`, in the charset in which `oldBytes` are `oldText`. */
export function encodeLike(text: string, oldText: string, oldBytes: Uint8Array, charset: Charset): Uint8Array {
  if (charset.name === 'utf-8') return utf8Encoder.encode(text);
  if (charset.unit > 1) return encodeWide(text, charset);
  const encode = codePageEncoder(charset, oldBytes);
  if (areSameBytes(encode(oldText), oldBytes)) return encode(text);
  const msg = `This file cannot be written in ${charset.name} with its other bytes unchanged; convert it to UTF-8`;
  throw inputError([msg, 'encoding']);
}

/** The bytes of `text`, in the encoding of `oldBytes` and after their byte-order mark. */
export function reencode(
  text: string,
  oldText: string,
  oldBytes: Uint8Array,
  encoding: string | undefined,
): Uint8Array[] {
  const [charset, markLength] = detectCharset(oldBytes, encoding);
  return [oldBytes.subarray(0, markLength), encodeLike(text, oldText, oldBytes, charset)];
}
