// The fast path of the scanner: WebAssembly SIMD (assembly/kernel.ts) checks sixteen bytes at a time
// where TypeScript checks one. It only ever confirms that a whole value is valid, or declines.
import { KERNEL_BASE64 } from '#kernel';
import { fastPaths } from '../core/fast-paths.js';

export interface Kernel {
  /** The index after the valid array, object or string at `start`, or the complement of how far it got. */
  skipValue(start: number, maxDepth: number, maxDigits: number): number;
  /** How many bytes of a range equal `pattern` in the bits of `mask`. */
  count(from: number, to: number, mask: number, pattern: number): number;
}

declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel & { memory: { buffer: ArrayBuffer } } };
};

/** `CHUNK_CAPACITY` in the kernel's source. */
const CAPACITY = 1 << 17;
/** A small input is done before the kernel would be compiled. */
const WORTHWHILE_BYTES = 1 << 12;

/** Null once it has failed to load. */
let instance: { kernel: Kernel; memory: Uint8Array } | null | undefined;
let loaded: Uint8Array | undefined;

function instantiate(): typeof instance {
  if (!KERNEL_BASE64) return null;
  try {
    const binary = Uint8Array.from(atob(KERNEL_BASE64), (char) => char.charCodeAt(0));
    const { skipValue, count, memory } = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
    return { kernel: { skipValue, count }, memory: new Uint8Array(memory.buffer) };
  } catch {
    // No WebAssembly (--jitless), no SIMD, or no address space for its memory.
    return null;
  }
}

/** The kernel with `bytes` in its memory, where it applies. Valid until this is called for other bytes. */
export function kernelFor(bytes: Uint8Array): Kernel | undefined {
  if (!fastPaths.enabled || bytes.length > CAPACITY) return undefined;
  if (instance === undefined && bytes.length >= WORTHWHILE_BYTES) instance = instantiate();
  if (instance && loaded !== bytes) {
    instance.memory.set(bytes);
    instance.memory[bytes.length] = 0;
    loaded = bytes;
  }
  return instance?.kernel;
}

/** Lets go of `bytes`, which may be a view of a large buffer, or about to be overwritten. */
export function unloadKernel(): void {
  loaded = undefined;
}
