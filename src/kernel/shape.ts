// Makes objects with a known list of keys, laid out in memory as `JSON.parse` would, so that they are as quick to use.
import { defineMember, indexOfKey, type Members, setMember } from '../core/values.js';

/**
 * V8 turns an object into a slow hash table once about this many keys have been assigned to it. It does not while
 * another object with the same keys is alive, so a larger shape keeps one: its exemplar.
 */
const FEW_KEYS = 16;
/** An exemplar costs as much as about this many objects. */
const EXEMPLAR_COST = 8;

/** Limits the work that one call, or one chunk of a stream, may spend on exemplars. */
export class ShapeBudget {
  /** How many more shapes get an exemplar before they have shown that they recur. */
  credit = 16;
}

export class Shape {
  private repeats: boolean | undefined = undefined;
  /** Identifies the call or chunk for which the keys were last inspected. */
  private budget: ShapeBudget | undefined = undefined;
  /** For keys that cannot simply be assigned: the text of an object that has them already. */
  private template: string | undefined = undefined;
  /** With a template that can be used: the index that each key spells, or -1. */
  private indexes: number[] | undefined = undefined;
  private exemplar: object | undefined = undefined;
  private uses = 0;

  constructor(readonly keys: string[]) {}

  get hasRepeats(): boolean {
    this.repeats ??= new Set(this.keys).size < this.keys.length;
    return this.repeats;
  }

  /** The object whose values start at `values[start]`. */
  build(values: unknown[], start: number, budget: ShapeBudget): Members {
    const { keys } = this;
    // Checked again for each call or chunk, since `Object.prototype` may have changed.
    if (this.budget !== budget) this.inspect(budget);
    if (this.template !== undefined) return this.fill(this.template, values, start);
    if (keys.length > FEW_KEYS && !this.exemplar) this.considerExemplar(budget);
    const object: Members = {};
    for (let i = 0; i < keys.length; i++) object[keys[i]] = values[start + i];
    return object;
  }

  /** Assigning an inherited name such as `__proto__` would reach a setter, and assigning an index is slow and wasteful. */
  private inspect(budget: ShapeBudget): void {
    const { keys } = this;
    if (!this.template && keys.some((key) => key in Object.prototype || (!this.budget && indexOfKey(key) >= 0))) {
      this.template = `{${keys.map((key) => `${JSON.stringify(key)}:null`)}}`;
      // `JSON.parse` may misread a key with an escape: see decode/fast-native.ts.
      if (!this.template.includes('\\')) this.indexes = keys.map(indexOfKey);
    }
    this.budget = budget;
  }

  private fill(template: string, values: unknown[], start: number): Members {
    const { keys, indexes } = this;
    const object: Members = indexes ? JSON.parse(template) : {};
    for (let i = 0; i < keys.length; i++) {
      if (!indexes) setMember(object, keys[i], values[start + i]);
      else if (indexes[i] < 0) object[keys[i]] = values[start + i];
      else object[indexes[i]] = values[start + i];
    }
    return object;
  }

  private considerExemplar(budget: ShapeBudget): void {
    if (budget.credit-- <= 0 && ++this.uses < EXEMPLAR_COST) return;
    const exemplar = {};
    // Unlike assignment, this is not limited to a few keys.
    for (const key of this.keys) defineMember(exemplar, key, null);
    this.exemplar = exemplar;
  }
}
