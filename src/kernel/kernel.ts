// Loads the kernel (assembly/), which reads JSON with WebAssembly SIMD. It only ever confirms input, or declines it.
import { readerBase64 } from '#kernel';
import { fastPaths } from '../core/fast-paths.js';
import { Address, type Encoding } from './contract.js';

/** An offset in the window is also an address. `Flag`, `Op` and the rest are in contract.ts. */
interface KernelExports {
  /** `maxDigits` is for integers. */
  configure(encoding: Encoding, flags: number, maxDigits: number): void;

  startDocument(maxDepth: number): void;
  /**
   * Reads on in a document, from a window that has been copied in. Returns the offset at which the next window must
   * start, or 0 to decline. Without `withTape` it only checks.
   */
  readWindow(length: number, isLast: boolean, withTape: boolean): number;

  /** Takes in a chunk of a stream, for the functions that follow. */
  openWindow(length: number, isLast: boolean): void;
  /** The offset after the valid value at `start`, or the complement of how far it got. */
  skipValue(start: number, maxDepth: number): number;
  /** How many bytes of a range equal `pattern` in the bits of `mask`. */
  count(from: number, to: number, mask: number, pattern: number): number;
  /** See assembly/reader/lines.ts. */
  readLines(from: number, to: number, maxDepth: number): number;
  /** See assembly/reader/sequence.ts. */
  readDocuments(from: number, hasRecords: boolean, maxDepth: number): number;
  /** See assembly/reader/paths.ts. */
  readMembers(start: number, closer: number, index: number, route: number, maxDepth: number, withTape: boolean): number;
  lastMemberIndex(): number;
  lastMemberEnd(): number;
  /** See assembly/reader/lister.ts. */
  listValue(start: number, maxDepth: number): number;
  listMembers(start: number, closer: number, maxDepth: number): number;
  listDocuments(start: number, maxDepth: number): void;
  listedMembers(): number;

  /** Where the contents of each region end. */
  tapeEnd(): number;
  latin1PoolEnd(): number;
  utf16PoolEnd(): number;
  matchListEnd(): number;
  tokenListEnd(): number;

  areShapesFull(): boolean;
  forgetShapes(): void;
}

/** What `Buffer`'s `toString` and `write` call. Going through those takes a third longer for a short string. */
interface RawBuffer extends Uint8Array {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  ucs2Write(text: string, offset: number, maxBytes: number): number;
}

export interface Kernel {
  readonly exports: KernelExports;
  /** Views of all its memory. */
  readonly bytes: RawBuffer;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly signed: BigInt64Array;
  readonly unsigned: BigUint64Array;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: KernelExports };
};

const PAGE_BYTES = 1 << 16;

const isRaw = (bytes: Uint8Array): bytes is RawBuffer =>
  'latin1Slice' in bytes && 'ucs2Slice' in bytes && 'ucs2Write' in bytes;

function instantiate(): Kernel | null {
  const base64 = readerBase64();
  if (!base64) return null;
  try {
    const pages = Math.ceil(Address.End / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { buffer } = memory;
    const bytes = Buffer.from(buffer);
    if (!isRaw(bytes)) return null;
    const slowDouble = (start: number, end: number): number => Number(bytes.latin1Slice(start, end));
    const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
    return {
      exports: new WebAssembly.Instance(module, { env: { memory }, numbers: { slowDouble } }).exports,
      bytes,
      words: new Int32Array(buffer),
      doubles: new Float64Array(buffer),
      signed: new BigInt64Array(buffer),
      unsigned: new BigUint64Array(buffer),
    };
  } catch {
    // No WebAssembly (--jitless), no SIMD, no `Buffer`, or no address space for the memory.
    return null;
  }
}

/** A program that reads less than this in all is done before the kernel would be compiled. */
const WORTHWHILE_BYTES = 1 << 15;

/** Null once it has failed to load. */
let instance: Kernel | null | undefined;
let offeredBytes = 0;
let isBorrowed = false;

/**
 * The kernel, for reading `size` bytes, until `returnKernel`. There is none while it is in use, so that a hook
 * which reads JSON itself takes another path, and leaves the tape alone.
 */
export function borrowKernel(size: number): Kernel | undefined {
  if (!fastPaths.enabled || !fastPaths.kernel || isBorrowed) return undefined;
  if (instance === undefined) {
    offeredBytes += size;
    if (offeredBytes >= WORTHWHILE_BYTES) instance = instantiate();
  }
  if (!instance) return undefined;
  isBorrowed = true;
  return instance;
}

export function returnKernel(): void {
  isBorrowed = false;
}

/** A limit, which may be Infinity, as a 32-bit argument. */
export const asInt32 = (limit: number): number => Math.min(limit, 2 ** 31 - 1);
