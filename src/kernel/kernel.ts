// Loads the kernel (assembly/reader/), which reads JSON with WebAssembly SIMD. It accepts input or declines, and
// reports no error.
import { readerBase64 } from '#kernel';
import { fastPaths } from '../core/fast-paths.js';
import { Address, type Encoding } from './contract.js';
import { type Instance, instantiate } from './instantiate.js';

/** An offset in the window is also an address. `Flag`, `Op` and the rest are in contract.ts. */
export interface KernelExports {
  /** `maxDigits` is for integers. */
  configure(encoding: Encoding, flags: number, maxDigits: number): void;
  /** See assembly/reader/quoted.ts. */
  quoteStrings(): void;

  startDocument(maxDepth: number): void;
  /**
   * Continues a document, from a window that has been copied in. Returns the offset at which the next window must
   * start, or 0 to decline. Without `withTape` it only validates.
   */
  readWindow(length: number, isLast: boolean, withTape: boolean): number;

  /** Loads a chunk of a stream, for the functions that follow. */
  openWindow(length: number, isLast: boolean): void;
  /** The end offset of the valid value at `start`, or the complement of the offset of an error. */
  skipValue(start: number, maxDepth: number): number;
  /** See assembly/reader/places.ts. */
  countCharacters(from: number, to: number): number;
  countedNewlines(): number;
  countedAstrals(): number;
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
  quotedAsciiEnd(): number;
  quotedUtf8End(): number;
  matchListEnd(): number;
  tokenListEnd(): number;

  areShapesFull(): boolean;
  forgetShapes(): void;
}

export interface Kernel extends Instance<KernelExports> {
  /** Other views of its memory. */
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly signed: BigInt64Array;
  readonly unsigned: BigUint64Array;
}

function withViews({ exports, bytes }: Instance<KernelExports>): Kernel {
  const { buffer } = bytes;
  return {
    exports,
    bytes,
    words: new Int32Array(buffer),
    doubles: new Float64Array(buffer),
    signed: new BigInt64Array(buffer),
    unsigned: new BigUint64Array(buffer),
  };
}

function load(): Kernel | null {
  const loaded = instantiate<KernelExports>(readerBase64(), Address.End);
  return loaded ? withViews(loaded) : null;
}

/** Compiling the kernel takes longer than reading this many bytes without it. */
const WORTHWHILE_BYTES = 1 << 15;

/** Null once it has failed to load. */
let instance: Kernel | null | undefined;
let offeredBytes = 0;
let isBorrowed = false;

/**
 * Locks the kernel, for reading `size` bytes, until `returnKernel`. Returns undefined while it is locked, so that a
 * hook which reads JSON itself uses another path, and does not overwrite the tape.
 */
export function borrowKernel(size: number): Kernel | undefined {
  if (!fastPaths.enabled || !fastPaths.kernel || isBorrowed) return undefined;
  if (instance === undefined) {
    offeredBytes += size;
    if (offeredBytes >= WORTHWHILE_BYTES) instance = load();
  }
  if (!instance) return undefined;
  isBorrowed = true;
  return instance;
}

/** For a browser, which fetches the kernel. */
export function installKernel(fetched: Instance<KernelExports>): void {
  instance = withViews(fetched);
}

export function returnKernel(): void {
  isBorrowed = false;
}

/** A limit, which may be Infinity, as a 32-bit argument. */
export const asInt32 = (limit: number): number => Math.min(limit, 2 ** 31 - 1);
