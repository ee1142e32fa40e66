import { Char, isSurrogate } from '../core/chars.js';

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

/** 0x80 to 0x9F of Windows-1252, which Node 20's TextDecoder gets wrong. Spaces are unassigned bytes. */
const WINDOWS_1252 = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';
const POINTS_PER_CALL = 4096;

/** A charset of fixed width. `pointAt` returns -1 for a unit that stands for nothing. */
function fixedWidth(name: string, unit: number, pointAt: (view: DataView, index: number) => number): Charset {
  const decode = (bytes: Uint8Array): string => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const points: number[] = [];
    let text = '';
    for (let i = 0; i < bytes.length; i += unit) {
      if (points.push(pointAt(view, i)) === POINTS_PER_CALL) text += String.fromCodePoint(...points.splice(0));
    }
    return text + String.fromCodePoint(...points);
  };
  return { name, unit, createDecoder: () => ({ decode }) };
}

/** Python's names for what the Encoding Standard labels otherwise. */
const LABELS: Record<string, string> = {
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  'mac-roman': 'macintosh',
};

function charsetNamed(label: string): Charset {
  const name = label.toLowerCase().replaceAll('_', '-');
  const unicode = /^utf-?(8|16|32)-?(le|be|sig)?$/.exec(name);
  if (unicode) return unicodeCharset(Number(unicode[1]) / 8, unicode[2] !== 'be');
  // The Encoding Standard takes these names for Windows-1252. Python means what they say.
  if (/^(us-)?ascii$/.test(name)) {
    return fixedWidth('ascii', 1, (view, i) => (view.getInt8(i) < 0 ? -1 : view.getInt8(i)));
  }
  if (/^(latin-?1|l1|iso-?8859-1)$/.test(name)) return fixedWidth('latin-1', 1, (view, i) => view.getUint8(i));
  if (/^(cp|windows)-?1252$/.test(name)) {
    return fixedWidth('windows-1252', 1, (view, i) => {
      const byte = view.getUint8(i);
      if (byte < 0x80 || byte >= 0xa0) return byte;
      const point = WINDOWS_1252.charCodeAt(byte - 0x80);
      return point === Char.Space ? -1 : point;
    });
  }
  try {
    return codePage(new TextDecoder(LABELS[name] ?? name).encoding);
  } catch {
    throw new TypeError(`Option encoding names no encoding that this runtime has: ${label}`);
  }
}

function engineCharset(name: string, unit: number): Charset {
  return { name, unit, createDecoder: () => new TextDecoder(name, { fatal: true, ignoreBOM: true }) };
}

/** Outside ISO 8859, a C1 control is how `TextDecoder` passes on a byte that it has no character for. */
function codePage(name: string): Charset {
  const charset = engineCharset(name, 1);
  const createDecoder = (): CharsetDecoder => {
    const decoder = charset.createDecoder();
    return {
      decode(bytes, options) {
        const text = decoder.decode(bytes, options);
        if (/[\x80-\x9f]/.test(text)) throw new TypeError(name);
        return text;
      },
    };
  };
  return name.startsWith('iso') ? charset : { ...charset, createDecoder };
}

const strictUtf8 = /* @__PURE__ */ engineCharset('utf-8', 1);

function unicodeCharset(unit: number, littleEndian: boolean): Charset {
  if (unit === 1) return strictUtf8;
  const name = `utf-${unit * 8}${littleEndian ? 'le' : 'be'}`;
  if (unit === 2) return engineCharset(name, unit);
  return fixedWidth(name, unit, (view, i) => {
    const point = view.getUint32(i, littleEndian);
    return isSurrogate(point) ? -1 : point;
  });
}

/** `detectCharset` needs this many bytes, or all that there are. */
export const DETECTION_BYTES = 4;

/**
 * The charset of an input and the length of its byte-order mark. A mark wins over `encoding`. With neither,
 * zero bytes tell, since JSON starts with an ASCII character (RFC 4627, section 3).
 */
export function detectCharset(head: Uint8Array, encoding: string | undefined): [Charset, markLength: number] {
  const named = encoding ? charsetNamed(encoding) : undefined;
  const { 0: a, 1: b, 2: c, 3: d, length } = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return [strictUtf8, 3];
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return [unicodeCharset(4, false), 4];
  if (a === 0xfe && b === 0xff) return [unicodeCharset(2, false), 2];
  if (a === 0xff && b === 0xfe) {
    const unit = c === 0 && d === 0 ? 4 : 2;
    return [unicodeCharset(unit, true), unit];
  }
  if (named) return [named, 0];
  if (length !== 2 && length < DETECTION_BYTES) return [strictUtf8, 0];
  if (a === 0) return [unicodeCharset(b === 0 && length > 2 ? 4 : 2, false), 0];
  return [b === 0 ? unicodeCharset(c === 0 && d === 0 ? 4 : 2, true) : strictUtf8, 0];
}
