// Loads the writing kernel (assembly/writer/), which spells numbers and escapes strings.
import { writerBase64 } from './binaries/writer.js';
import { type Instance, instantiate } from './instantiate.js';
import { WriterAddress } from './writer-contract.js';

/** Each `put` function writes at an address, and returns the address after what it wrote. */
export interface WriterExports {
  fillSpellingTables(): void;
  putNumber(at: number, value: number): number;
  putFloat(at: number, value: number): number;
  /** Escapes the UTF-16 at `WriterAddress.Units`. */
  putUnits(at: number, length: number, ensureAscii: number): number;
  /** These two take the first `length` bytes of the output. */
  isAscii(length: number): number;
  toUtf16(length: number): number;
}

export function loadWriterKernel(): Instance<WriterExports> | undefined {
  const kernel = instantiate<WriterExports>(writerBase64(), WriterAddress.End);
  kernel?.exports.fillSpellingTables();
  return kernel;
}
