// Finds the character encoding of an input, by name or from its first bytes.
import { pythonCodec } from '#codecs';
import { Char, isSurrogate } from '../../core/chars.js';
import type { CharsetSpec } from './charset-spec.js';

/** The part of `TextDecoder` that is used. It throws on ill-formed bytes, and keeps a byte-order mark. */
export interface CharsetDecoder {
  decode(bytes: Uint8Array, options: { stream: boolean }): string;
}

export interface Charset {
  readonly name: string;
  /** The size of a code unit in bytes. */
  readonly unit: number;
  createDecoder(): CharsetDecoder;
}

const POINTS_PER_CALL = 4096;

/** `TextDecoder` has no UTF-32. `fromCodePoint` throws on what is past Unicode, and on -1. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const points: number[] = [];
  let text = '';
  for (let i = 0; i < bytes.length; i += 4) {
    const point = view.getUint32(i, littleEndian);
    if (points.push(isSurrogate(point) ? -1 : point) === POINTS_PER_CALL)
      text += String.fromCodePoint(...points.splice(0));
  }
  return text + String.fromCodePoint(...points);
}

/** Widens the bytes to UTF-16, which the runtime makes a string of much faster than `fromCharCode` does. */
function tableCharset(name: string, table: string): Charset {
  const first = 256 - table.length;
  const utf16 = new TextDecoder('utf-16le');
  const decode = (bytes: Uint8Array): string => {
    const units = new DataView(new ArrayBuffer(2 * bytes.length));
    for (let i = 0; i < bytes.length; i++) {
      const point = bytes[i] < first ? bytes[i] : table.charCodeAt(bytes[i] - first);
      if (point === 0xfffd) throw new TypeError();
      units.setUint16(2 * i, point, true);
    }
    return utf16.decode(units);
  };
  return { name, unit: 1, createDecoder: () => ({ decode }) };
}

/** Python's names for what the Encoding Standard labels otherwise. */
const LABELS: Record<string, string> = {
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  'latin-1': 'l1',
  'mac-roman': 'macintosh',
};

/** Outside ISO 8859, a C1 control is how `TextDecoder` passes on a byte that it has no character for. */
function withoutC1(text: string): string {
  if (/[\x80-\x9f]/.test(text)) throw new TypeError();
  return text;
}

/** A codec of the Encoding Standard. */
function webCodec(label: string): CharsetSpec {
  const decoder = new TextDecoder(LABELS[label] ?? label);
  const name = decoder.encoding;
  // The standard takes ASCII, and some parts of ISO 8859, for the Windows code pages that extend them. Python does not.
  if (/ascii|ansi/.test(label)) return { name: label, table: '\ufffd'.repeat(128) };
  if (name.startsWith('win') && !/125|874/.test(label)) {
    return { name: label, table: decoder.decode(new Uint8Array(96).map((_, i) => 0xa0 + i)) };
  }
  return name.startsWith('iso') ? { name } : { name, correct: withoutC1 };
}

const UNICODE = /^utf-?(8|16|32)-?(le|be|sig)?$/;

function charsetNamed(label: string): Charset {
  try {
    const given = label.toLowerCase().replaceAll('_', '-');
    const { name, table, correct }: CharsetSpec = UNICODE.test(given)
      ? { name: given }
      : (pythonCodec(given) ?? webCodec(given));
    const unicode = UNICODE.exec(name);
    if (unicode) return unicodeCharset(Number(unicode[1]) / 8, unicode[2] !== 'be');
    return table === undefined ? runtimeCharset(name, 1, correct) : tableCharset(name, table);
  } catch {
    throw new TypeError(`Option encoding names no encoding that this runtime has: ${label}`);
  }
}

function runtimeCharset(name: string, unit: number, correct = (text: string) => text): Charset {
  const createDecoder = (): CharsetDecoder => {
    const decoder = new TextDecoder(name, { fatal: true, ignoreBOM: true });
    return { decode: (bytes, options) => correct(decoder.decode(bytes, options)) };
  };
  return { name, unit, createDecoder };
}

const strictUtf8 = /* @__PURE__ */ runtimeCharset('utf-8', 1);

function unicodeCharset(unit: number, littleEndian: boolean): Charset {
  if (unit === 1) return strictUtf8;
  const name = `utf-${unit * 8}${littleEndian ? 'le' : 'be'}`;
  if (unit === 2) return runtimeCharset(name, unit);
  return { name, unit, createDecoder: () => ({ decode: (bytes) => decodeUtf32(bytes, littleEndian) }) };
}

/** The bytes of a line feed. No other character of any charset here has them, at a multiple of its unit. */
export function newlineOf({ name, unit, createDecoder }: Charset): Uint8Array {
  const bytes = new Uint8Array(unit);
  const at = name.endsWith('be') ? unit - 1 : 0;
  // The second is EBCDIC's.
  for (const byte of [Char.Newline, 0x25]) {
    bytes[at] = byte;
    if (createDecoder().decode(bytes, { stream: false }) === '\n') break;
  }
  return bytes;
}

/** `detectCharset` needs this many bytes, or all that there are. */
export const DETECTION_BYTES = 5;

/**
 * The charset of an input and the length of its byte-order mark. A mark wins over `encoding`. With neither,
 * zero bytes tell, since JSON starts with an ASCII character (RFC 4627, section 3).
 */
export function detectCharset(head: Uint8Array, encoding: string | undefined): [Charset, markLength: number] {
  const named = encoding ? charsetNamed(encoding) : undefined;
  const { 0: a, 1: b, 2: c, 3: d, 4: e, length } = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return [strictUtf8, 3];
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return [unicodeCharset(4, false), 4];
  if (a === 0xfe && b === 0xff) return [unicodeCharset(2, false), 2];
  if (a === 0xff && b === 0xfe) {
    const unit = c === 0 && d === 0 ? 4 : 2;
    return [unicodeCharset(unit, true), unit];
  }
  if (named) return [named, 0];
  if (length !== 2 && length < 4) return [strictUtf8, 0];
  if (a === 0) {
    const unit = b === 0 && length > 2 ? 4 : 2;
    // A log that was truncated under its writer starts with NULs too. But in a wide encoding, the first character is
    // ASCII and no NUL, and only after a quote may the second be beyond Latin-1.
    const isWide = unit === 4 ? c === 0 && d !== 0 && !e : !c || b === Char.Quote;
    return [isWide ? unicodeCharset(unit, false) : strictUtf8, 0];
  }
  return [b === 0 ? unicodeCharset(c === 0 && d === 0 ? 4 : 2, true) : strictUtf8, 0];
}
