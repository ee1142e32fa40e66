// Writes results as CSV or TSV. The header comes first, so the first results are held until the columns are known.
import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import type { Steps } from '../../io/steps.js';
import { type Field, spellField } from '../fields.js';
import { type Match, WHOLE } from '../match.js';
import type { Destination, Output, Parallel } from '../stages.js';
import { ColumnFinder } from './columns.js';
import { columnsError } from './columns-error.js';
import { CsvWriter } from './csv.js';
import { type Column, Flattener, pathOf } from './flattener.js';
import { Sample } from './sample.js';
import type { OutputSettings } from './settings.js';

/** @throws JSONDecodeError if a part of the result has no column. */
function cellsIn(text: Uint8Array, flattener: Flattener): Match {
  const found = flattener.find(text);
  const keys = flattener.stray(found);
  if (!keys) return found;
  const what = keys.length > 0 ? `The member ${spellField(keys)}` : 'A result that is no object';
  const msg = `${what} has no column, since it first appears after the header was written`;
  throw columnsError(msg, 'unsupported', keys.length > 0 ? [...flattener.columns.map(pathOf), keys] : undefined);
}

export class RowsOutput implements Output<Match> {
  private readonly text = new ByteBuffer();
  private readonly writer: CsvWriter;
  private readonly columns: ColumnFinder;
  private sample = new Sample();
  /** There is one once the header is written. */
  private flattener: Flattener | undefined = undefined;
  /** The fields, if each is one column. A result then has its cells captured already. */
  private flatFields: readonly Field[] | undefined = undefined;

  /** Other threads can write rows once the header is written, given its columns. */
  readonly parallel: Parallel = {
    state: () => (this.sample.isEmpty ? this.flattener?.columns : undefined),
    append: (bytes) => this.destination.sink.write(bytes),
  };

  constructor(
    delimiter: string,
    private readonly settings: OutputSettings,
    private readonly destination: Destination,
  ) {
    this.columns = new ColumnFinder(settings.fields, settings.style.encode.sortKeys);
    this.writer = new CsvWriter(this.text, delimiter, settings.style);
    if (destination.state) this.adopt(destination.state as Column[]);
  }

  get isFull(): boolean {
    return this.text.length >= CHUNK_BYTES || (this.flattener !== undefined && !this.sample.isEmpty);
  }

  add(result: Match): void {
    const { flattener, flatFields, writer } = this;
    if (!flattener || !this.sample.isEmpty) this.hold(result);
    else if (!flatFields) this.writeRow(result.slice(WHOLE), flattener);
    else {
      for (const { capture } of flatFields) writer.value(result, capture);
      writer.endRow();
    }
  }

  private hold(result: Match): void {
    const { columns, sample, flattener } = this;
    // A result that is only waiting for its turn must fail now, while its place is known.
    if (flattener) cellsIn(result.slice(WHOLE), flattener);
    else columns.learn(result);
    sample.add(result);
    if (flattener) return;
    const areScalars = this.settings.fields && !columns.hasObjects && columns.hasAllValues;
    if (areScalars || sample.isFull) this.writeHeader();
  }

  private writeHeader(): void {
    const columns = this.columns.list();
    this.columns.close();
    this.adopt(columns);
    this.writer.header(columns);
  }

  private adopt(columns: readonly Column[]): void {
    this.flattener = new Flattener(columns);
    if (columns.every(([, inside]) => inside.length === 0)) this.flatFields = this.columns.fields;
  }

  private writeRow(text: Uint8Array, flattener: Flattener): void {
    const { writer } = this;
    const found = cellsIn(text, flattener);
    for (let i = 0; i < flattener.columns.length; i++) writer.value(found, flattener.cell(found, i));
    writer.endRow();
  }

  *flush(): Steps {
    const { sample, writer, text } = this;
    const { sink, tally, isLive } = this.destination;
    const hasNoObjects = this.settings.fields && !this.columns.hasObjects;
    if (!this.flattener && isLive && hasNoObjects && !sample.isEmpty) this.writeHeader();
    if (!this.flattener) return;
    if (!sample.isEmpty) {
      this.sample = new Sample();
      for (const result of sample) {
        this.writeRow(result, this.flattener);
        if (this.isFull) yield* sink.write(text.takeBytes());
      }
    }
    tally.guardedCells += writer.guarded;
    writer.guarded = 0;
    if (text.length > 0) yield* sink.write(text.takeBytes());
  }

  *finish(succeeded: boolean): Steps {
    if (this.columns.hasFailed) return;
    const hasHeader = !this.sample.isEmpty || (succeeded && this.settings.fields);
    if (!this.flattener && hasHeader) this.writeHeader();
    yield* this.flush();
    this.flattener?.close();
  }
}
