// Matches the records of two inputs by their ids, in one pass over both. A record is held only until its counterpart
// comes, so where the order is mostly the same, little more than the ids is kept.
import { areSameBytes } from '../../core/byte-buffer.js';
import { Char, isDigit } from '../../core/chars.js';
import { EXACT_DIGITS } from '../../core/numbers.js';
import { shorten } from '../../core/paths.js';
import { bytesOf } from '../../stream/utf8.js';
import { type Listener, placeIn, ROOT } from '../diff/changes.js';
import type { Comparison } from '../diff/comparison.js';
import { filterFor, idOf, idText, KeyError } from '../diff/record-keys.js';
import { readValue } from './read-value.js';
import type { RecordReader } from './record-reader.js';
import { Column, TextNumbers, TextStore } from './text-store.js';

/** `idText` of an id's text. The usual ids are their own. */
function canonical(id: Uint8Array): Uint8Array {
  const isUsual = id[0] === Char.Quote ? !id.includes(Char.Backslash) : id.length <= EXACT_DIGITS && id.every(isDigit);
  return isUsual ? id : bytesOf(idText(readValue(id)));
}

interface Side {
  readonly reader: RecordReader;
  /** By the number of an id, the index of the record that has it. */
  readonly indexes: Column;
}

export class KeyedRecords {
  private readonly ids = new TextNumbers();
  private readonly held = new TextStore();
  /** By the number of an id, where in `held` its record is. */
  private readonly heldAt = new Column();
  private readonly olds: Side;
  private readonly news: Side;

  constructor(
    olds: RecordReader,
    news: RecordReader,
    private readonly key: string,
    private readonly comparison: Comparison,
    private readonly listener: Listener,
  ) {
    this.olds = { reader: olds, indexes: new Column() };
    this.news = { reader: news, indexes: new Column() };
  }

  /** Passes a record of one input, or of both. Each must have one available, unless it has ended. */
  step(): void {
    const { olds, news } = this;
    const oldId = olds.reader.available > 0 ? this.numberOf(olds) : -1;
    const newId = news.reader.available > 0 ? this.numberOf(news) : -1;
    if (oldId === newId) {
      this.compare(oldId, this.take(olds, oldId), this.take(news, newId));
    } else if (oldId >= 0 && news.indexes.get(oldId) >= 0) {
      // Only the input that is behind goes on, so that the two come into step again.
      this.compare(oldId, this.take(olds, oldId), this.heldText(oldId));
    } else if (newId >= 0 && olds.indexes.get(newId) >= 0) {
      this.compare(newId, this.heldText(newId), this.take(news, newId));
    } else {
      if (oldId >= 0) this.heldAt.set(oldId, this.held.add(this.take(olds, oldId)));
      if (newId >= 0) this.heldAt.set(newId, this.held.add(this.take(news, newId)));
    }
  }

  /** Reports the records that only one input has, and pauses after each. */
  *finish(): Generator<void> {
    const { olds, news, key, listener } = this;
    for (let id = 0, removed = 0; id < this.ids.size; id++) {
      if (news.indexes.get(id) >= 0) continue;
      const [old, index] = [readValue(this.heldText(id)), olds.indexes.get(id)];
      yield listener.change({
        op: 'remove',
        place: placeIn(ROOT, index - removed++, index, index, idOf(old, key)),
        old,
      });
    }
    for (let id = 0; id < this.ids.size; id++) {
      if (olds.indexes.get(id) >= 0) continue;
      const [value, index] = [readValue(this.heldText(id)), news.indexes.get(id)];
      yield listener.change({ op: 'add', place: placeIn(ROOT, index, index, index, idOf(value, key)), value });
    }
  }

  private numberOf({ reader, indexes }: Side): number {
    const { id } = reader;
    const number = id.length > 0 ? this.ids.numberOf(canonical(id)) : -1;
    if (number >= 0 && indexes.get(number) < 0) return number;
    const cause = number < 0 ? 'has no such member' : `repeats ${shorten(filterFor(this.key, readValue(id)))}`;
    throw new KeyError(this.key, `line ${reader.line} of ${reader.input.name} ${cause}`);
  }

  private take({ reader, indexes }: Side, id: number): Uint8Array {
    const { text } = reader;
    indexes.set(id, reader.index);
    reader.pass();
    return text;
  }

  private heldText(id: number): Uint8Array {
    return this.held.at(this.heldAt.get(id));
  }

  private compare(id: number, oldText: Uint8Array, newText: Uint8Array): void {
    if (areSameBytes(oldText, newText)) return;
    const [old, index, value] = [this.olds.indexes.get(id), this.news.indexes.get(id), readValue(newText)];
    this.comparison.values(readValue(oldText), value, placeIn(ROOT, old, old, index, idOf(value, this.key)));
  }
}
