// The main fast path of reading. The kernel goes through the input a window at a time, and writes a tape from which
// values are built with no more looking at the text. That is quicker than `JSON.parse`, and loses nothing.
import { keepOptimised } from '../../core/fast-paths.js';
import { Address, Encoding, Limit } from '../../kernel/contract.js';
import { asInt32, borrowKernel, type Kernel, returnKernel } from '../../kernel/kernel.js';
import { makeRoomForShapes } from '../../kernel/shape-table.js';
import type { DecodeSettings } from '../options.js';
import { TapeBuilder } from './builder.js';
import { flagsFor, maxDigitsFor } from './flags.js';

/** Runs the kernel over all of `input`, and `builder`, if given, on each tape. Returns false to decline. */
function readWindows(
  { exports, bytes }: Kernel,
  input: string | Uint8Array,
  maxDepth: number,
  windowSize: number,
  builder?: TapeBuilder,
): boolean {
  exports.startDocument(asInt32(maxDepth));
  for (let start = 0; ; ) {
    const end = Math.min(start + windowSize, input.length);
    const isLast = end === input.length;
    if (typeof input === 'string') bytes.ucs2Write(input.slice(start, end), Address.Units, 2 * (end - start));
    else bytes.set(isLast && start === 0 ? input : input.subarray(start, end), Address.Input);
    const used = exports.readWindow(end - start, isLast, builder !== undefined);
    if (used === 0 || builder?.run() === false) return false;
    if (isLast) return true;
    start += used;
  }
}

const NO_HOOKS = {
  hasHooks: false,
  objectHook: undefined,
  objectPairsHook: undefined,
  arrayHook: undefined,
  parseFloat: undefined,
  parseInt: undefined,
  parseConstant: undefined,
};

const idleBuilder = (): object => new TapeBuilder({} as Kernel, {} as DecodeSettings);

function builderFor(kernel: Kernel, settings: DecodeSettings): TapeBuilder {
  keepOptimised(idleBuilder);
  return new TapeBuilder(kernel, settings);
}

function read(
  kernel: Kernel,
  input: string | Uint8Array,
  encoding: Encoding,
  settings: DecodeSettings,
  windowSize: number,
): unknown[] | null {
  const { hasHooks, uniqueKeys, maxDepth } = settings;
  // No hook may run before it is certain that this path will not decline. Only building finds a repeated key.
  if (hasHooks && uniqueKeys && !read(kernel, input, encoding, { ...settings, ...NO_HOOKS }, windowSize)) return null;
  kernel.exports.configure(encoding, flagsFor(settings), maxDigitsFor(settings));
  if (hasHooks && input.length > windowSize && !readWindows(kernel, input, maxDepth, windowSize)) return null;
  makeRoomForShapes(kernel, input.length);
  const builder = builderFor(kernel, settings);
  try {
    return readWindows(kernel, input, maxDepth, windowSize, builder) ? builder.values() : null;
  } catch (error) {
    // Without hooks, it can only be the engine's limit on a string, an array or a Map.
    if (error instanceof RangeError && !hasHooks) return null;
    throw error;
  }
}

/** `tapeParse`, with a kernel that the caller has borrowed. */
export function readDocument(
  kernel: Kernel,
  input: string | Uint8Array,
  settings: DecodeSettings,
  isTrusted = false,
  windowSize: number = Limit.Window,
): unknown[] | null {
  const encoding = typeof input === 'string' ? Encoding.Utf16 : isTrusted ? Encoding.Trusted : Encoding.Utf8;
  return read(kernel, input, encoding, settings, windowSize);
}

/**
 * The value of a whole document, as the one element of an array; null to decline it; undefined if there is no kernel.
 * Bytes are UTF-8, which need not be validated if `isTrusted`, and may then hold lone surrogates.
 */
export function tapeParse(
  input: string | Uint8Array,
  settings: DecodeSettings,
  isTrusted = false,
  windowSize: number = Limit.Window,
): unknown[] | null | undefined {
  const kernel = borrowKernel(input.length);
  if (!kernel) return undefined;
  try {
    return readDocument(kernel, input, settings, isTrusted, windowSize);
  } finally {
    returnKernel();
  }
}

/** The values on the tape that a run of members or lines of `size` bytes has left, or undefined to decline. */
export function valuesOnTape(kernel: Kernel, settings: DecodeSettings, size: number): unknown[] | undefined {
  const builder = builderFor(kernel, settings);
  const isBuilt = builder.run();
  makeRoomForShapes(kernel, size);
  return isBuilt ? builder.values() : undefined;
}
