// Loads the writing kernel (assembly/writer/), which turns a tape of values into JSON.
import { writerBase64 } from './binaries/writer.js';
import { type Instance, instantiate } from './instantiate.js';
import { WriterAddress } from './writer-contract.js';

/** See assembly/writer/. A boolean is passed as 0 or 1. */
export interface WriterExports {
  fillSpellingTables(): void;
  setLayout(itemSeparator: number, keySeparator: number, indent: number): void;
  startAt(depth: number, isFirst: number): void;
  writeTape(at: number, count: number, ensureAscii: number): number;
  /** These two take the first `length` bytes of the output. */
  isAscii(length: number): number;
  toUtf16(length: number): number;
}

export function loadWriterKernel(): Instance<WriterExports> | undefined {
  const kernel = instantiate<WriterExports>(writerBase64(), WriterAddress.End);
  kernel?.exports.fillSpellingTables();
  return kernel;
}
