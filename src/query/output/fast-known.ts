// Most results add no column. The kernel can tell that in a third of the time that it takes to scan one.
import { Char } from '../../core/chars.js';
import { type Column, Flattener } from './flattener.js';

/** The columns at one time. A result that adds nothing to those adds nothing to later ones. */
export class KnownColumns {
  private readonly flattener: Flattener;

  /** `hasValue` says for each column whether it has had a value other than an object or null. */
  constructor(
    columns: readonly Column[],
    private readonly hasValue: readonly boolean[],
  ) {
    this.flattener = new Flattener(columns);
  }

  close(): void {
    this.flattener.close();
  }

  /** Returns false to decline. */
  cover(text: Uint8Array): boolean {
    const { flattener, hasValue } = this;
    const found = flattener.findWithKernel(text);
    if (!found) return false;
    for (let i = 0; i < hasValue.length; i++) {
      const capture = flattener.cell(found, i);
      if (capture < 0) continue;
      const isObject = found.firstByte(capture) === Char.OpenBrace;
      if (isObject ? found.end(capture) - found.start(capture) > '{}'.length : !hasValue[i]) return false;
    }
    return !flattener.stray(found);
  }
}
