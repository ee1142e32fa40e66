// Writes results as CSV or TSV. The header comes first, so the first results are held until the columns are known.

import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import type { Steps } from '../../io/steps.js';
import type { Key } from '../../jsonpath/query.js';
import { type Field, nameOfField, spellField } from '../fields.js';
import { type Match, WHOLE } from '../match.js';
import type { Destination, Output, Parallel } from '../stages.js';
import { RowWriter } from './cells.js';
import { type Column, ColumnTree, Flattener, WITH_MAPS } from './columns.js';
import { columnsError } from './columns-error.js';
import type { OutputSettings } from './settings.js';

/** The columns are those of the results in this much text. */
const SAMPLE_BYTES = 1 << 24;
/** No spreadsheet has more. */
const MAX_COLUMNS = 1 << 14;
/** The column of a result that is no object. */
const VALUE = 'value';

const pathOf = (column: Column): Key[] => column.flat();

export class RowsOutput implements Output<Match> {
  private readonly text = new ByteBuffer();
  private readonly fields: readonly Field[];
  private readonly trees: ColumnTree[];
  private readonly writer: RowWriter;
  /** The text of the results that are held, end to end, and where each ends. */
  private sample = new ByteBuffer();
  private readonly sampleEnds: number[] = [];
  private table: { readonly columns: readonly Column[]; readonly flattener: Flattener } | undefined;
  /** Whether each field is one column. A result then has its cells captured already. */
  private isFlat = false;

  /** Other threads can write rows once the header is written, given its columns. */
  readonly parallel: Parallel = {
    state: () => (this.sampleEnds.length === 0 ? this.table?.columns : undefined),
    append: (bytes) => this.destination.sink.write(bytes),
  };

  constructor(
    delimiter: string,
    private readonly settings: OutputSettings,
    private readonly destination: Destination,
  ) {
    this.fields = settings.fields ?? [{ keys: [], capture: WHOLE }];
    this.trees = this.fields.map(() => new ColumnTree());
    this.writer = new RowWriter(this.text, delimiter, settings.style);
    if (destination.state) this.adopt(destination.state as Column[]);
  }

  get isFull(): boolean {
    return this.text.length >= CHUNK_BYTES;
  }

  add(result: Match): void {
    const { fields, writer } = this;
    if (!this.table || this.sampleEnds.length > 0) this.hold(result);
    else if (!this.isFlat) this.writeRow(result.slice(WHOLE));
    else {
      for (const { capture } of fields) writer.capture(result, capture);
      writer.endRow();
    }
  }

  private hold(result: Match): void {
    const { trees, sample, table } = this;
    // A result that is only waiting for its turn must fail now, while its place is known.
    if (table) this.cellsIn(result.slice(WHOLE));
    result.copy(WHOLE, sample);
    this.sampleEnds.push(sample.length);
    if (table) return;
    for (const [i, { capture }] of this.fields.entries()) {
      if (result.has(capture)) trees[i].learn(result.value(capture, WITH_MAPS));
    }
    const areScalars = this.settings.fields && trees.every((tree) => tree.hasValue && tree.members.size === 0);
    if (areScalars || sample.length > SAMPLE_BYTES) this.writeHeader();
  }

  private writeHeader(): void {
    const { fields, writer } = this;
    const { sortKeys } = this.settings.style.encode;
    const columns = this.trees.flatMap((tree, i) =>
      [...tree.paths(sortKeys)].map((keys): Column => [fields[i].keys, keys]),
    );
    if (columns.length > MAX_COLUMNS) throw columnsError(`The table would have ${columns.length} columns`, 'too-large');
    this.adopt(columns);
    const paths = columns.map(pathOf);
    const names = paths.map((keys) => (keys.length > 0 ? nameOfField(keys) : VALUE));
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    // The key `a.b` and the member `b` of `a` must not share a name, nor the key `value` and a whole result.
    for (const [i, name] of names.entries()) writer.string(counts.get(name) === 1 ? name : spellField(paths[i]) || '$');
    writer.endRow();
  }

  private adopt(columns: readonly Column[]): void {
    this.table = { columns, flattener: new Flattener(columns) };
    this.isFlat = columns.every(([, inside]) => inside.length === 0);
  }

  private cellsIn(text: Uint8Array): Match {
    const { columns, flattener } = this.table as NonNullable<typeof this.table>;
    const found = flattener.find(text);
    const keys = flattener.stray(found);
    if (!keys) return found;
    const what = keys.length > 0 ? `The member ${spellField(keys)}` : 'A result that is no object';
    const msg = `${what} has no column, since it first appears after the header was written`;
    throw columnsError(msg, 'unsupported', keys.length > 0 ? [...columns.map(pathOf), keys] : undefined);
  }

  private writeRow(text: Uint8Array): void {
    const { writer } = this;
    const found = this.cellsIn(text);
    for (const { capture, isParent } of this.table?.flattener.cells ?? []) {
      if (isParent && found.firstByte(capture) === Char.OpenBrace) writer.empty();
      else writer.capture(found, capture);
    }
    writer.endRow();
  }

  *flush(): Steps {
    const { sampleEnds, writer } = this;
    const hasNoObjects = this.settings.fields && this.trees.every((tree) => tree.members.size === 0);
    if (!this.table && this.destination.isLive && hasNoObjects && sampleEnds.length > 0) this.writeHeader();
    if (!this.table) return;
    let start = 0;
    for (const end of sampleEnds.splice(0)) {
      this.writeRow(this.sample.bytes.subarray(start, end));
      start = end;
      if (this.isFull) yield* this.destination.sink.write(this.text.takeBytes());
    }
    if (start > 0) this.sample = new ByteBuffer();
    this.destination.tally.guardedCells += writer.guarded;
    writer.guarded = 0;
    if (this.text.length > 0) yield* this.destination.sink.write(this.text.takeBytes());
  }

  *finish(succeeded: boolean): Steps {
    const hasHeader = this.sampleEnds.length > 0 || (succeeded && this.settings.fields);
    if (!this.table && hasHeader) this.writeHeader();
    yield* this.flush();
    this.table?.flattener.close();
  }
}
