// Streams carry UTF-8. A source of strings may contain lone surrogates, which UTF-8 lacks. They are encoded as three
// bytes (WTF-8). Bytes from outside are validated first, and never contain those.
import { isWellFormed, putCodePoint, utf8Decoder, utf8Encoder } from '../core/strings.js';
import type { Fault } from '../decode/faults.js';

/** Whole characters of UTF-8, or the fault that replaces ill-formed bytes. */
export type Piece = Uint8Array | Fault;

export const isFault = (piece: Piece): piece is Fault => Array.isArray(piece);

export const NO_BYTES = /* @__PURE__ */ new Uint8Array();

export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** How many bytes the character that starts with `lead` has. */
const sequenceLength = (lead: number): number => (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

export function codePointAt(bytes: Uint8Array, at: number): number {
  const length = sequenceLength(bytes[at]);
  let point = length === 1 ? bytes[at] : bytes[at] & (0x7f >> length);
  for (let i = 1; i < length; i++) point = (point << 6) | (bytes[at + i] & 0x3f);
  return point;
}

/** `end`, or the start of the character that a cut at `end` would split. */
export function wholeCharacters(bytes: Uint8Array, end: number): number {
  let lead = end - 1;
  while (lead > 0 && lead > end - 4 && isContinuation(bytes[lead])) lead--;
  return lead >= 0 && lead + sequenceLength(bytes[lead]) > end ? lead : end;
}

/** Cuts `bytes` between characters, into slices of at most `size` bytes. */
export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + size < bytes.length ? wholeCharacters(bytes, start + size) : bytes.length;
    yield bytes.subarray(start, end);
  }
}

/** The bounds of each ill-formed sequence: a maximal subpart, as section 3.9 of the Unicode Standard defines it. */
export function findIllFormed(bytes: Uint8Array): [start: number, end: number][] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const found: [number, number][] = [];
  const { length } = bytes;
  for (let at = 0; at < length; ) {
    while (at + 8 < length && ((view.getInt32(at) | view.getInt32(at + 4)) & 0x80808080) === 0) at += 8;
    const start = at;
    const lead = bytes[at++];
    if (lead < 0x80) continue;
    // Limits on the second byte rule out overlong forms, surrogates, and what is past Unicode.
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    const end = start + sequenceLength(lead);
    if (lead >= 0xc2 && lead <= 0xf4 && bytes[at] >= least && bytes[at] <= most) {
      while (at < end && isContinuation(bytes[at])) at++;
      if (at === end) continue;
    }
    found.push([start, at]);
  }
  return found;
}

export function concat(a: Uint8Array, b: Uint8Array): Uint8Array {
  const joined = new Uint8Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

export function bytesOf(text: string): Uint8Array {
  if (isWellFormed(text)) return utf8Encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let end = 0;
  for (const char of text) end = putCodePoint(bytes, end, char.codePointAt(0) as number);
  return bytes.subarray(0, end);
}

export function textOf(bytes: Uint8Array): string {
  const decoded = utf8Decoder.decode(bytes);
  if (!decoded.includes('\ufffd')) return decoded;
  let text = '';
  let start = 0;
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, at + 1)) {
    if (bytes[at + 1] < 0xa0) continue;
    text += utf8Decoder.decode(bytes.subarray(start, at)) + String.fromCharCode(codePointAt(bytes, at));
    start = at + 3;
  }
  return start === 0 ? decoded : text + utf8Decoder.decode(bytes.subarray(start));
}
