// `instantiate` for a runtime without `Buffer`. It compiles in the background, so that a page goes on painting.
import { type Instance, PAGE_BYTES, type RawBuffer } from './instantiate.js';

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  instantiate(binary: Uint8Array, imports: object): Promise<{ instance: { exports: unknown } }>;
};

/** Engines limit the number of arguments of a call. */
const UNITS_PER_CALL = 1 << 12;
/** For fewer bytes, calling `TextDecoder` takes longer than `fromCharCode` does. */
const MIN_DECODED_BYTES = 48;

/** `TextDecoder` cannot do this: its `latin1` is windows-1252, and its UTF-16 replaces lone surrogates. */
function textOfUnits(units: Uint8Array | Uint16Array): string {
  const parts: string[] = [];
  for (let start = 0; start < units.length; start += UNITS_PER_CALL)
    parts.push(Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + UNITS_PER_CALL)));
  return parts.join('');
}

function rawBuffer(buffer: ArrayBuffer): RawBuffer {
  const bytes = new Uint8Array(buffer);
  const units = new Uint16Array(buffer);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return Object.assign(bytes, {
    latin1Slice(start: number, end: number): string {
      const slice = bytes.subarray(start, end);
      if (slice.length < MIN_DECODED_BYTES) return Reflect.apply(String.fromCharCode, undefined, slice);
      const text = decoder.decode(slice);
      // Bytes beyond ASCII either combine into fewer characters, or become U+FFFD.
      return text.length === slice.length && !text.includes('\ufffd') ? text : textOfUnits(slice);
    },
    ucs2Slice: (start: number, end: number): string => textOfUnits(units.subarray(start / 2, end / 2)),
    ucs2Write(): never {
      throw new TypeError('In a browser the kernel reads only bytes');
    },
  });
}

/** Rejects where the runtime cannot run the module, or a content security policy forbids it. */
export async function instantiateInBrowser<Exports>(base64: string, size: number): Promise<Instance<Exports>> {
  const pages = Math.ceil(size / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const bytes = rawBuffer(memory.buffer);
  const slowDouble = (start: number, end: number): number => Number(bytes.latin1Slice(start, end));
  const binary = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  const { instance } = await WebAssembly.instantiate(binary, { env: { memory }, numbers: { slowDouble } });
  return { exports: instance.exports as Exports, bytes };
}
