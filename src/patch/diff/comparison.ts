// Walks two values side by side, and reports the changes in an order in which they can be made.
import { formatPath, shorten } from '../../core/paths.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import { typeName } from '../../core/values.js';
import { Ancestors } from '../../encode/ancestors.js';
import { circular, notSerializable, Refusal } from '../../encode/refusals.js';
import type { Query } from '../../jsonpath/query.js';
import { isObject, isScalar, type JSONObject, keysOf, memberOf } from '../objects.js';
import { type Alignment, align, alignUnignored, NONE } from './alignment.js';
import { type List, type Listener, type Place, pathTo, placeIn, ROOT } from './changes.js';
import { IGNORED, Mask } from './ignore.js';
import { quickCompare, Verdict } from './quick-compare.js';
import { filterFor, idOf, idText, KeyError } from './record-keys.js';
import { Tally } from './tally.js';

export interface Settings {
  readonly key?: string;
  readonly ignore?: readonly Query[];
  /** What a message calls the old value and the new one. */
  readonly names?: readonly [old: string, current: string];
}

/** The members of a smaller object are not tried with `quickCompare`. They tend to be large, and would be read twice. */
const MIN_KEYS_TO_TRY = 8;

const invalidKey = (key: unknown): Refusal =>
  new Refusal(`A key must be a string, not ${typeName(key)}`, 'invalid-key');

export class Comparison {
  /** Whether an array has been matched by `key`. */
  hasUsedKey = false;
  private readonly mask: Mask;
  private readonly ancestors = new Ancestors(true);

  constructor(
    private readonly listener: Listener,
    private readonly settings: Settings,
  ) {
    this.mask = new Mask(settings.ignore ?? []);
  }

  values(old: unknown, value: unknown, place = ROOT): void {
    const comparing = this.compare(this.mask.apply(old), this.mask.apply(value), place);
    if (comparing) trampoline(comparing);
  }

  /** Compares sequences of records by their order, as if they were arrays. `ignore` applies to each record. */
  records(olds: List, news: List): void {
    const masked = (list: List): List => ({ length: list.length, at: (index) => this.mask.apply(list.at(index)) });
    const [oldList, newList] = [masked(olds), masked(news)];
    trampoline(this.elementsInOrder(oldList, newList, align(oldList, newList), ROOT));
  }

  private add(place: Place, value: unknown): void {
    if (value !== IGNORED) this.listener.change({ op: 'add', place, value: this.reported(value, place) });
  }

  private remove(place: Place, old: unknown): void {
    if (old !== IGNORED) this.listener.change({ op: 'remove', place, old: this.mask.original(old) });
  }

  private reported(value: unknown, place: Place): unknown {
    if (isScalar(value) || Array.isArray(value) || isObject(value)) return this.mask.original(value);
    throw notSerializable(value).at(pathTo(place, 'newKey'));
  }

  /** Returns the work that is left. */
  private compare(old: unknown, value: unknown, place: Place): Recursion | undefined {
    if (old === value || old === IGNORED || value === IGNORED) return undefined;
    if (Array.isArray(old) ? Array.isArray(value) : isObject(old) && isObject(value))
      return this.inside(old, value, place);
    if (quickCompare(old, value) === Verdict.Same) return undefined;
    this.listener.change({ op: 'replace', place, old: this.reported(old, place), value: this.reported(value, place) });
    return undefined;
  }

  private *inside(old: unknown, value: unknown, place: Place): Recursion {
    if (!this.ancestors.enter(old)) throw circular().at(pathTo(place, 'oldKey'));
    this.listener.enter?.();
    yield Array.isArray(old)
      ? this.elements(old, value as unknown[], place)
      : this.members(old as JSONObject, value as JSONObject, place);
    this.listener.leave?.(place, value);
    this.ancestors.leave();
  }

  private *members(olds: JSONObject, news: JSONObject, parent: Place): Recursion {
    const [oldKeys, newKeys] = [keysOf(olds), keysOf(news)];
    for (const keys of [oldKeys, newKeys]) {
      for (const key of keys) if (typeof key !== 'string') throw invalidKey(key).at(pathTo(parent, 'newKey'));
    }
    for (const key of oldKeys) {
      const [old, value] = [memberOf(olds, key), memberOf(news, key)];
      if (old === undefined || old === value) continue;
      if (value === undefined) {
        if (!this.mask.hides(news, key)) this.remove(placeIn(parent, key), old);
      } else if (oldKeys.length < MIN_KEYS_TO_TRY || quickCompare(old, value) !== Verdict.Same) {
        const comparing = this.compare(old, value, placeIn(parent, key));
        if (comparing) yield comparing;
      }
    }
    for (const key of newKeys) {
      if (memberOf(olds, key) !== undefined) continue;
      const value = memberOf(news, key);
      if (value !== undefined && !this.mask.hides(olds, key)) this.add(placeIn(parent, key), value);
    }
  }

  private *elements(olds: unknown[], news: unknown[], parent: Place): Recursion {
    const { key } = this.settings;
    const hasKey = (record: unknown): boolean => idOf(this.mask.original(record), key as string) !== undefined;
    if (key === undefined || !(olds.some(hasKey) || news.some(hasKey)))
      return yield* this.elementsInOrder(olds, news, alignUnignored(olds, news), parent);
    this.hasUsedKey = true;
    // An equal array inside a record is not checked for its keys, whether or not the comparison happens to enter it.
    if (parent === ROOT || quickCompare(olds, news) !== Verdict.Same)
      yield* this.elementsByKey(olds, news, parent, key);
  }

  /**
   * Goes through both arrays from the start. By then the array that is being patched has `done` elements in their
   * new places, and among them those old ones that are still to move. After them come the old ones that have not moved.
   */
  private *elementsInOrder(olds: List, news: List, alignment: Alignment, parent: Place): Recursion {
    const { oldOf, newOf, isSame, isMoved } = alignment;
    /** The old elements that have moved away, and those that were passed and have not. */
    const [gone, waiting] = [0, 1].map(() => new Tally(isMoved ? olds.length : 0));
    /** For one that is waiting, `done` when it was passed. */
    const passedAt = new Int32Array(isMoved ? olds.length : 0);
    let [old, done, waitingCount] = [0, 0, 0];
    for (let index = 0; index <= news.length; index++) {
      const match = index < news.length ? oldOf[index] : olds.length;
      const stays = match !== NONE && !isMoved?.[index];
      for (; old < olds.length && (newOf[old] === NONE || (stays && old < match)); old++) {
        if (newOf[old] === NONE) {
          const removed = olds.at(old);
          this.remove(placeIn(parent, done + waitingCount, old, old), removed);
          if (removed === IGNORED) done++;
        } else if (newOf[old] > index) {
          passedAt[old] = done;
          waiting.add(old, 1);
          waitingCount++;
        }
      }
      if (index === news.length) return;
      if (match === NONE) {
        const added = news.at(index);
        this.add(placeIn(parent, done + waitingCount, index, index), added);
        if (added !== IGNORED) done++;
        continue;
      }
      if (stays) {
        old++;
      } else {
        const ahead = match - old - (gone.before(match) - gone.before(old));
        const from = match < old ? passedAt[match] + waiting.before(match) : done + waitingCount + ahead;
        if (match < old) waitingCount--;
        if (match < old) waiting.add(match, -1);
        else gone.add(match, 1);
        const place = placeIn(parent, done + waitingCount, match, index);
        this.listener.change({ op: 'move', place, from: placeIn(parent, from, match, match) });
      }
      if (!isSame[index]) {
        const comparing = this.compare(
          olds.at(match),
          news.at(index),
          placeIn(parent, done + waitingCount, match, index),
        );
        if (comparing) yield comparing;
      }
      done++;
    }
  }

  /** Order is no change here. The new records go in last, each at the index that it has in the new array. */
  private *elementsByKey(olds: unknown[], news: unknown[], parent: Place, key: string): Recursion {
    const [oldIndexes, newIndexes] = [this.indexByKey(olds, parent, key, 0), this.indexByKey(news, parent, key, 1)];
    const id = (record: unknown): unknown => idOf(this.mask.original(record), key);
    let removed = 0;
    for (const [text, old] of oldIndexes) {
      const index = newIndexes.get(text);
      if (index === undefined) {
        this.remove(placeIn(parent, old - removed++, old, old, id(olds[old])), olds[old]);
      } else if (quickCompare(olds[old], news[index]) !== Verdict.Same) {
        yield this.inside(olds[old], news[index], placeIn(parent, old - removed, old, index, id(news[index])));
      }
    }
    let done = 0;
    for (const [text, index] of newIndexes) {
      if (!oldIndexes.has(text)) this.add(placeIn(parent, done, index, index, id(news[index])), news[index]);
      done++;
    }
  }

  private indexByKey(records: unknown[], parent: Place, key: string, side: 0 | 1): Map<string, number> {
    const name = (this.settings.names ?? ['the old value', 'the new value'])[side];
    const at = (index: number): string => formatPath([...pathTo(parent, side ? 'newKey' : 'oldKey'), index]);
    const indexes = new Map<string, number>();
    for (const [index, record] of records.entries()) {
      if (record === IGNORED) continue;
      const id = idOf(this.mask.original(record), key);
      if (id === undefined) throw new KeyError(key, `${at(index)} of ${name} has no such member`);
      const text = idText(id);
      const first = indexes.get(text);
      if (first !== undefined) {
        throw new KeyError(key, `${at(first)} and ${at(index)} of ${name} both have ${shorten(filterFor(key, id))}`);
      }
      indexes.set(text, index);
    }
    return indexes;
  }
}
