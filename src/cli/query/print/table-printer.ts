// Prints results as CSV or TSV. The header comes first, so the first results are held until the columns are known.
import { inputError } from '../../../decode/faults.js';
import type { Steps } from '../../../io/steps.js';
import type { Sink } from '../../../io/types.js';
import type { Key } from '../../../jsonpath/query.js';
import { shellWord } from '../../path/jq-hints.js';
import { nameOfField, spellField } from '../fields.js';
import type { Field, Plan } from '../plan.js';
import { type Result, WHOLE } from '../result.js';
import { cellValue, RowWriter } from './cells.js';
import { ColumnTree } from './columns.js';
import { type Columns, Printer } from './printer.js';

/** The columns are those of the results in this much text. Each also counts for what holding it costs. */
const SAMPLE_LENGTH = 1 << 24;
const ROW_COST = 32;
/** No spreadsheet has more. */
const MAX_COLUMNS = 1 << 14;
const MAX_HINT_LENGTH = 2000;
/** The column of a result that is no object. */
const VALUE = 'value';

export class TablePrinter extends Printer {
  private readonly fields: readonly Field[];
  private trees: ColumnTree[];
  private readonly writer: RowWriter;
  /** The text of each field of the results that are held. */
  private readonly sample: string[][] = [];
  private sampleLength = 0;
  private settled: Columns | undefined;
  private widths: number[] = [];

  /** With `columns`, it continues a table that has its header. `isLive` says that results may be slow to come. */
  constructor(
    plan: Plan,
    private readonly sink: Sink,
    private readonly isLive: boolean,
    columns?: Columns,
  ) {
    super(plan);
    this.fields = plan.fields ?? [{ keys: [], capture: WHOLE }];
    this.trees = this.fields.map(() => new ColumnTree());
    this.writer = new RowWriter(this.text, plan.request);
    if (columns) this.adopt(columns);
  }

  override get takesParts(): boolean {
    return false;
  }

  override get columns(): Columns | undefined {
    return this.sample.length === 0 ? this.settled : undefined;
  }

  protected override print(result: Result): void {
    if (!this.settled || this.sample.length > 0) {
      this.hold(this.fields.map(({ capture }) => (result.has(capture) ? result.text(capture) : 'null')));
      return;
    }
    const { fields, trees, writer } = this;
    for (let i = 0; i < fields.length; i++) {
      const { capture } = fields[i];
      if (trees[i].members.size === 0) writer.capture(result, capture);
      else this.writeField(i, result.has(capture) ? cellValue(result.text(capture)) : null);
    }
    writer.endRow();
  }

  private hold(row: string[]): void {
    for (const [i, json] of row.entries()) {
      if (this.settled) this.cellsOf(i, cellValue(json));
      else this.trees[i].learn(cellValue(json));
      this.sampleLength += json.length + ROW_COST;
    }
    this.sample.push(row);
    const areScalars = this.plan.fields && this.trees.every((tree) => tree.hasValue && tree.members.size === 0);
    if (!this.settled && (areScalars || this.sampleLength > SAMPLE_LENGTH)) this.settle();
  }

  private settle(): void {
    const { sortKeys } = this.plan.request.encode;
    const columns = this.trees.flatMap((tree, i) => [...tree.paths(sortKeys)].map((keys) => [i, ...keys] as const));
    if (columns.length > MAX_COLUMNS) {
      const hint = 'Name the columns with --fields. For an object that is keyed by ids, end the path with [].';
      throw inputError([`The table would have ${columns.length} columns`, 'too-large'], hint);
    }
    this.adopt(columns);
    const paths = this.columnPaths();
    const names = paths.map((keys) => (keys.length > 0 ? nameOfField(keys) : VALUE));
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    // The key `a.b` and the member `b` of `a` must not share a name, nor the key `value` and a whole result.
    for (const [i, name] of names.entries())
      this.writer.value(counts.get(name) === 1 ? name : spellField(paths[i]) || '$');
    this.writer.endRow();
  }

  private adopt(columns: Columns): void {
    this.settled = columns;
    this.trees = this.fields.map(() => new ColumnTree());
    this.widths = this.fields.map(() => 0);
    for (const [field, ...keys] of columns) {
      keys.reduce((tree: ColumnTree, key) => tree.member(key), this.trees[field]).column = this.widths[field]++;
    }
  }

  private columnPaths(): Key[][] {
    return (this.settled ?? []).map(([field, ...keys]) => [...this.fields[field].keys, ...keys]);
  }

  private cellsOf(field: number, value: unknown): unknown[] {
    const cells = new Array(this.widths[field]);
    const late = this.trees[field].spread(value, cells);
    if (!late) return cells;
    this.writer.dropRow();
    const keys = [...this.fields[field].keys, ...late];
    const list = shellWord([...this.columnPaths(), keys].map(spellField).join());
    const what = keys.length > 0 ? `The member ${spellField(keys)}` : 'A result that is no object';
    const example = keys.length > 0 && list.length < MAX_HINT_LENGTH ? `, as in --fields ${list}` : '';
    const msg = `${what} has no column, since it first appears after the header was written`;
    throw inputError([msg, 'unsupported'], `Name the columns with --fields${example}`);
  }

  private writeField(field: number, value: unknown): void {
    for (const cell of this.cellsOf(field, value)) this.writer.value(cell);
  }

  override *flush(): Steps {
    const isFlat = this.plan.fields && this.trees.every((tree) => tree.members.size === 0);
    if (!this.settled && this.isLive && isFlat && this.sample.length > 0) this.settle();
    if (!this.settled) return;
    for (const row of this.sample.splice(0)) {
      for (const [i, json] of row.entries()) this.writeField(i, cellValue(json));
      this.writer.endRow();
      if (this.isFull) yield* this.sink.write(this.text.takeBytes());
    }
    this.tally.guardedCells += this.writer.guarded;
    this.writer.guarded = 0;
    if (this.text.length > 0) yield* this.sink.write(this.text.takeBytes());
  }

  override *finish(): Steps {
    if (!this.settled && (this.plan.fields || this.sample.length > 0)) this.settle();
    yield* this.flush();
  }
}
