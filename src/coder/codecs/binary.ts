// ArrayBuffer and its views, as base64 of their bytes, little-endian.
import { asBytes } from '../../core/values.js';
import { type Codec, expectPayload } from './codec.js';

const CHARS_PER_CALL = 1 << 13;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function littleEndian(bytes: Uint8Array, size: number): Uint8Array {
  return IS_LITTLE_ENDIAN ? bytes : bytes.map((_, i) => bytes[i ^ (size - 1)]);
}

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHARS_PER_CALL) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHARS_PER_CALL));
  }
  return btoa(binary);
}

function fromBase64(text: unknown): Uint8Array {
  // `atob` alone would accept white space and missing padding.
  expectPayload(typeof text === 'string' && text.length % 4 === 0 && !/[^A-Za-z\d+/=]|=[^=]|===/.test(text), 'base64');
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function binaryCodec(name: string, size: number, wrap: (buffer: ArrayBuffer) => unknown): Codec {
  return {
    tag: `__${name}__`,
    encode: (value) => toBase64(littleEndian(asBytes(value) as Uint8Array, size)),
    decode(payload) {
      const bytes = fromBase64(payload);
      expectPayload(bytes.length % size === 0, `a multiple of ${size} bytes`);
      return wrap(littleEndian(bytes, size).buffer as ArrayBuffer);
    },
  };
}

interface View {
  new (buffer: ArrayBuffer): unknown;
  readonly name: string;
  readonly BYTES_PER_ELEMENT?: number;
}

const { Float16Array, Buffer } = globalThis as { Float16Array?: View; Buffer?: { from(buffer: ArrayBuffer): unknown } };
const VIEWS: View[] = [
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView],
  ...(Float16Array ? [Float16Array] : []),
];

export const BINARY_CODECS: Codec[] = [
  binaryCodec('ArrayBuffer', 1, (buffer) => buffer),
  binaryCodec('Buffer', 1, (buffer) => Buffer?.from(buffer) ?? new Uint8Array(buffer)),
  ...VIEWS.map((View) => binaryCodec(View.name, View.BYTES_PER_ELEMENT ?? 1, (buffer) => new View(buffer))),
];
