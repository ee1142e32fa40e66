// Makes objects with a known list of keys, laid out in memory as `JSON.parse` would, so that they are as quick to use.
import { indexOfKey, type Members, setMember } from '../core/values.js';

type Constructor = new () => Members;

/** V8 gives `{}` room for this many members. Further ones go in a second block, which is copied each time it grows. */
const LITERAL_KEYS = 4;
/** From about this many keys on, `{}` becomes a hash table. That is slow to use, but quicker to make for new keys. */
const FEW_KEYS = 16;
/** Laying out a new list of many keys costs as much as about this many hash tables. */
const LAYOUT_COST = 8;

const constructors: Constructor[] = [];

/**
 * Makes plain objects that have room for `size` members. V8 reserves two slots for each function in a constructor's
 * prototype chain, and gives back those that the first few objects leave unused.
 */
function constructorFor(size: number): Constructor {
  while (constructors.length <= size) {
    // biome-ignore lint/complexity/useArrowFunction: an arrow cannot construct, and debuggers would show a name
    const blank = Object.setPrototypeOf(function () {}, constructors.at(-1) ?? Function.prototype);
    blank.prototype = Object.prototype;
    constructors.push(blank);
  }
  return constructors[size];
}

/** Limits the work that one call, or one chunk of a stream, may spend on layouts. */
export class ShapeBudget {
  /** How many more large shapes get a layout before they have shown that they recur. */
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
  private Blank: Constructor | undefined = undefined;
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
    if (keys.length > LITERAL_KEYS && !this.Blank) this.considerLayout(budget);
    const object: Members = this.Blank ? new this.Blank() : {};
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

  private considerLayout(budget: ShapeBudget): void {
    const size = this.keys.length;
    if (size <= FEW_KEYS || budget.credit-- > 0 || ++this.uses >= LAYOUT_COST) this.Blank = constructorFor(size);
  }
}
