import { ByteBuffer } from '../../core/byte-buffer.js';
import type { Steps } from '../../io/steps.js';
import { type InputRules, InvalidLines, type MatchSource, type Source } from '../../query/input/rules.js';
import { jsonReader, SequentialSource } from '../../query/input/sources.js';
import { WHOLE } from '../../query/match.js';
import type { Tally } from '../../query/tally.js';

const ID = 1;

/** A cursor over the documents of one input, as text. Two can take turns, since each copies a whole chunk's. */
export class RecordReader {
  /** The index of the present record in the input. */
  index = 0;
  private source: MatchSource | undefined;
  private isAtEnd = false;
  private readonly bytes = new ByteBuffer();
  /** For each record in `bytes`: its end, the bounds of its id, and its line. */
  private readonly ends: number[] = [];
  private readonly ids: number[] = [];
  private readonly lines: number[] = [];
  private at = 0;

  constructor(
    readonly input: Source,
    /** The member whose value is a record's id. */
    private readonly key: string | undefined,
  ) {}

  *open(rules: InputRules, tally: Tally): Steps {
    const { key } = this;
    const invalid = new InvalidLines(tally, this.input.name, this.input.report);
    const selection = { path: [], captures: key === undefined ? [[]] : [[], [key]] };
    this.source = new SequentialSource(yield* this.input.open(invalid), jsonReader(rules, selection, invalid));
  }

  /** How many records have been read and not passed. */
  get available(): number {
    return this.ends.length - this.at;
  }

  get needsMore(): boolean {
    return this.available === 0 && !this.isAtEnd;
  }

  /** Reads until `count` records are available, or the input ends. */
  *fill(count: number): Steps {
    const { bytes, ends, ids, lines } = this;
    if (this.available === 0) this.at = bytes.length = ends.length = ids.length = lines.length = 0;
    while (this.available < count && !this.isAtEnd) {
      const batches = yield* (this.source as MatchSource).read();
      this.isAtEnd = !batches;
      for (const matches of batches ?? []) {
        for (let match = matches.next(); match; match = matches.next()) {
          const shift = bytes.length - match.start(WHOLE);
          const hasId = this.key !== undefined && match.has(ID);
          ids.push(hasId ? match.start(ID) + shift : 0, hasId ? match.end(ID) + shift : 0);
          match.copy(WHOLE, bytes);
          ends.push(bytes.length);
          lines.push(match.place().lineno);
        }
      }
    }
  }

  /** Valid until the next `fill`. */
  get text(): Uint8Array {
    return this.bytes.bytes.subarray(this.at === 0 ? 0 : this.ends[this.at - 1], this.ends[this.at]);
  }

  /** The text of the id, which is empty if the record has none. */
  get id(): Uint8Array {
    return this.bytes.bytes.subarray(this.ids[2 * this.at], this.ids[2 * this.at + 1]);
  }

  get line(): number {
    return this.lines[this.at];
  }

  pass(): void {
    this.at++;
    this.index++;
  }

  *close(): Steps {
    if (this.source) yield* this.source.close();
  }
}
