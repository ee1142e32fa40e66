import { ByteBuffer, CHUNK_BYTES } from '../../../core/byte-buffer.js';
import { Char } from '../../../core/chars.js';
import type { Steps } from '../../../io/steps.js';
import { type Result, WHOLE } from '../../../query/match.js';
import type { Column } from '../../../query/output/columns.js';
import type { Plan } from '../../../query/path-program.js';
import type { PathLink } from '../../../stream/path-link.js';
import { emptyTally, type Tally } from '../request.js';

/** Takes results, and writes them when it is flushed. This one only counts them. */
export class Printer {
  tally: Tally;
  /** Someone who gets one array has often meant its elements. */
  startsWithArray = false;
  protected readonly text = new ByteBuffer();

  constructor(protected readonly plan: Plan) {
    this.tally = emptyTally(plan.fields?.length ?? 0);
  }

  get isDone(): boolean {
    return this.tally.results >= this.plan.request.limit;
  }

  get isFull(): boolean {
    return this.text.length >= CHUNK_BYTES;
  }

  /** Whether a result may come through `addPart`, since nothing needs to see it whole. */
  get takesParts(): boolean {
    return !this.plan.filter && !this.plan.fields;
  }

  /** What a printer in another thread needs in order to go on from here, or undefined while that is not known. */
  get columns(): readonly Column[] | undefined {
    return [];
  }

  /**
   * Takes a result if it passes the filter, which `isTested` says is known. Returns whether more are wanted.
   * @throws JSONDecodeError, without a place, for a result that cannot be printed.
   */
  readonly add = (result: Result, isTested: boolean): boolean => {
    const { tally, plan } = this;
    const { fields } = plan;
    if (!isTested && !plan.passes(result)) return true;
    this.print(result);
    if (tally.results++ === 0) this.startsWithArray = result.firstByte(WHOLE) === Char.OpenBracket;
    if (fields) for (let i = 0; i < fields.length; i++) if (result.has(fields[i].capture)) tally.fieldCounts[i]++;
    return !this.isDone;
  };

  /** The start of a large result, or more of it. Its last part goes to `add`. */
  addPart(_bytes: Uint8Array, _link: PathLink | undefined): void {}

  protected print(_result: Result): void {}

  *flush(): Steps {}

  /** After the last result. */
  *finish(): Steps {
    yield* this.flush();
  }
}
