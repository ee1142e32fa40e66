// Compiles one of the kernel's WebAssembly modules, and gives it a memory of a fixed size.

/** What `Buffer`'s `toString` and `write` call. Going through those takes a third longer for a short string. */
export interface RawBuffer extends Uint8Array<ArrayBuffer> {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  ucs2Write(text: string, offset: number, maxBytes: number): number;
}

export interface Instance<Exports> {
  readonly exports: Exports;
  /** All its memory. */
  readonly bytes: RawBuffer;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

export const PAGE_BYTES = 1 << 16;

const isRaw = (bytes: Uint8Array): bytes is RawBuffer =>
  'latin1Slice' in bytes && 'ucs2Slice' in bytes && 'ucs2Write' in bytes;

/** Undefined where the runtime cannot run it. `imports` has the functions that it declares, under their file's name. */
export function instantiate<Exports>(base64: string, size: number, imports = {}): Instance<Exports> | undefined {
  if (!base64) return undefined;
  try {
    const pages = Math.ceil(size / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const bytes = Buffer.from(memory.buffer);
    if (!isRaw(bytes)) return undefined;
    const slowDouble = (start: number, end: number): number => Number(bytes.latin1Slice(start, end));
    const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, numbers: { slowDouble }, ...imports });
    return { exports: exports as Exports, bytes };
  } catch {
    // No WebAssembly (--jitless), no SIMD, no `Buffer`, or no address space for the memory.
    return undefined;
  }
}
