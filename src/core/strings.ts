import { Char, codeAt, isSurrogate } from './chars.js';

/** From this length on, V8 makes a slice a view that keeps its parent string alive. */
export const VIEW_LENGTH = 13;

/** A copy of a slice that does not keep the document it was cut from in memory. */
export const detach = (slice: string): string => (slice.length < VIEW_LENGTH ? slice : ` ${slice}`.slice(1));

/** The engine keeps the subject of the last successful match alive, as `RegExp.input`. */
export const forgetLastMatch = (): boolean => /^/.test('');

/** A range, since even parsing a `\p` class costs start-up time. With `u`, the halves of a pair do not match. */
export const LONE_SURROGATES = /[\ud800-\udfff]/gu;

export const isWellFormed = (text: string): boolean => text.search(LONE_SURROGATES) < 0;

/** The `\u` escape of one UTF-16 code unit. */
export const escapeCodeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** UTF-8 cannot encode a lone surrogate, so it is written as an escape. */
export const escapeLoneSurrogates = (text: string): string => text.replace(LONE_SURROGATES, escapeCodeUnit);

export const withoutByteOrderMark = (text: string): string =>
  codeAt(text, 0) === Char.ByteOrderMark ? text.slice(1) : text;

/** Python's order. JavaScript compares UTF-16 units, which puts U+1F355 before U+FF5A. */
export function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let i = 0;
  while (i < shared && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  if (i === shared) return a.length - b.length;
  const inPair = i > 0 && (a.codePointAt(i - 1) as number) - (b.codePointAt(i - 1) as number);
  return inPair || (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
}

/** How many bytes a text takes in UTF-8. Each half of a surrogate pair counts for two. */
export function utf8Length(text: string): number {
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) bytes += code < 0x800 || isSurrogate(code) ? 1 : 2;
  }
  return bytes;
}

/** Writes a code point as UTF-8 and returns the index after it. */
export function putCodePoint(bytes: Uint8Array, index: number, point: number): number {
  let at = index;
  if (point < 0x80) {
    bytes[at++] = point;
    return at;
  }
  if (point < 0x800) {
    bytes[at++] = 0xc0 | (point >> 6);
  } else {
    if (point < 0x10000) {
      bytes[at++] = 0xe0 | (point >> 12);
    } else {
      bytes[at++] = 0xf0 | (point >> 18);
      bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
    }
    bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
  }
  bytes[at++] = 0x80 | (point & 0x3f);
  return at;
}

export const utf8Encoder = /* @__PURE__ */ new TextEncoder();

export const utf8Decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });
