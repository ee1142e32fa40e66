// Loads the command's formatter (assembly/formatter/).
import { fastPaths } from '../core/fast-paths.js';
import { formatterBase64 } from './binaries/formatter.js';
import { FormatterAddress } from './formatter-contract.js';
import { type Instance, instantiate } from './instantiate.js';

interface FormatterExports {
  /** Takes `FormatterFlag`s, and the lengths of the separators and of one level's indentation, which is -1 for none. */
  setLayout(flags: number, keySeparator: number, itemSeparator: number, indent: number): void;
  /**
   * Formats a window of valid JSON, which continues the previous one. Returns the bytes consumed: all but an incomplete
   * number, keyword or escape at the end.
   */
  format(length: number): number;
  /** Counts input that the caller has dealt with itself. */
  passInput(length: number): void;
  /** The end of the output that can no longer change. `dropReady` removes that part. */
  readyEnd(): number;
  dropReady(): void;
  hasIndentMarks(): boolean;
  isBetweenDocuments(): boolean;
}

/** See assembly/formatter/members.ts. */
export type Reorder = (first: number, last: number, gap: number, end: number) => number;

export interface FormatterKernel extends Instance<FormatterExports> {
  reorder?: Reorder;
}

let spare: FormatterKernel | undefined;

/** An instance, if the runtime can create one. It has the state of one document, so it is never shared. */
export function borrowFormatter(): FormatterKernel | undefined {
  if (!fastPaths.enabled || !fastPaths.kernel) return undefined;
  const reorder: Reorder = (first, last, gap, end) => kernel?.reorder?.(first, last, gap, end) ?? end;
  const kernel: FormatterKernel | undefined =
    spare ?? instantiate<FormatterExports>(formatterBase64(), FormatterAddress.End, { members: { reorder } });
  spare = undefined;
  return kernel;
}

/** Only an instance that is between documents can be reused. */
export function returnFormatter(kernel: FormatterKernel): void {
  spare = kernel;
}
