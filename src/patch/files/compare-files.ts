// Compares two inputs. If each is one document, those are the values. Otherwise both are sequences of records.
import { areSameBytes } from '../../core/byte-buffer.js';
import type { Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';
import type { Query } from '../../jsonpath/query.js';
import type { InputRules, Source } from '../../query/input/rules.js';
import { emptyTally, type Tally } from '../../query/tally.js';
import type { List } from '../diff/changes.js';
import { Comparison } from '../diff/comparison.js';
import { KeyedRecords } from './keyed-records.js';
import { readDocument, readValue } from './read-value.js';
import { RecordReader } from './record-reader.js';
import { Listing, PatchReport, type Report } from './reports.js';
import { Column, TextStore } from './text-store.js';

export interface Request {
  readonly rules: InputRules;
  readonly key: string | undefined;
  readonly ignore: readonly Query[];
  /** Whether even a single document is a record. */
  readonly isSequence: boolean;
  readonly format: 'lines' | 'coloured lines' | 'patch';
  /** Is called while a large document is built, and may throw if the heap is running out. */
  readonly tick?: () => void;
}

/** The search for inserted records comes back to those nearby, so this many stay parsed. */
const CACHED_RECORDS = 128;

const CHANGES_PER_WRITE = 256;

class StoredRecords implements List {
  readonly lines = new Column();
  private readonly texts = new TextStore();
  private readonly cache: [index: number, value: unknown][] = [];

  get length(): number {
    return this.texts.length;
  }

  add({ text, line }: RecordReader): void {
    this.lines.set(this.texts.add(text), line);
  }

  at(index: number): unknown {
    const slot = index % CACHED_RECORDS;
    if (this.cache[slot]?.[0] !== index) this.cache[slot] = [index, readValue(this.texts.at(index))];
    return this.cache[slot][1];
  }
}

export class FileComparison {
  readonly tally: Tally = emptyTally();
  /** The input that was read last, and so the one that an error is in. */
  sourceName = '';
  private readonly readers: RecordReader[];
  private readonly report: Report;
  private readonly comparison: Comparison;

  constructor(
    [old, current]: readonly Source[],
    private readonly request: Request,
    private readonly sink: Sink,
  ) {
    const { key, ignore, format } = request;
    this.readers = [new RecordReader(old, key), new RecordReader(current, key)];
    const isWhole = key === undefined && ignore.length === 0;
    this.report = format === 'patch' ? new PatchReport(isWhole) : new Listing(key, format === 'coloured lines');
    this.comparison = new Comparison(this.report, { key, ignore, names: [old.name, current.name] });
  }

  get hasChanges(): boolean {
    return this.report.changes > 0;
  }

  get hasUsedKey(): boolean {
    return this.comparison.hasUsedKey;
  }

  *run(): Steps {
    const { readers, request } = this;
    try {
      for (const reader of readers) {
        this.sourceName = reader.input.name;
        yield* reader.open(request.rules, this.tally);
        yield* reader.fill(2);
      }
      if (!request.isSequence && readers.every(({ available }) => available === 1)) this.documents();
      else yield* request.key === undefined ? this.recordsInOrder() : this.recordsByKey(request.key);
      yield* this.flush(true);
    } finally {
      for (const reader of readers) yield* reader.close();
    }
  }

  private *flush(isLast = false): Steps {
    const bytes = this.report.take(isLast);
    if (bytes.length > 0) yield* this.sink.write(bytes);
  }

  private *refill(reader: RecordReader): Steps {
    yield* this.flush();
    this.sourceName = reader.input.name;
    yield* reader.fill(1);
  }

  private documents(): void {
    const [old, value] = this.readers.map(({ text }) => text);
    if (this.request.key === undefined && areSameBytes(old, value)) return;
    const { tick = () => {} } = this.request;
    this.comparison.values(readDocument(old, tick), readDocument(value, tick));
  }

  private *recordsInOrder(): Steps {
    const lists = [new StoredRecords(), new StoredRecords()];
    for (const [side, reader] of this.readers.entries()) {
      while (reader.available > 0) {
        lists[side].add(reader);
        reader.pass();
        if (reader.needsMore) yield* this.refill(reader);
      }
    }
    this.report.nameRecords?.((side, index) => lists[side === 'oldKey' ? 0 : 1].lines.get(index));
    this.comparison.records(lists[0], lists[1]);
  }

  private *recordsByKey(key: string): Steps {
    const [olds, news] = this.readers;
    this.report.nameRecords?.();
    this.comparison.hasUsedKey = true;
    const records = new KeyedRecords(olds, news, key, this.comparison, this.report);
    while (olds.available > 0 || news.available > 0) {
      records.step();
      if (olds.needsMore) yield* this.refill(olds);
      if (news.needsMore) yield* this.refill(news);
    }
    for (const _ of records.finish()) if (this.report.changes % CHANGES_PER_WRITE === 0) yield* this.flush();
  }
}
