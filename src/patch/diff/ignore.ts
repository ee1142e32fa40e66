// The option `ignore`. What a path selects is masked in a copy before the comparison, so that two elements which
// differ only there are found to be equal.
import { isJSONNumber } from '../../core/decimal/compare.js';
import type { Path } from '../../core/paths.js';
import { copyPlain } from '../../core/to-plain.js';
import { type Recursion, trampoline } from '../../core/tree/trampoline.js';
import { Ancestors } from '../../encode/ancestors.js';
import { circular } from '../../encode/refusals.js';
import {
  advance,
  isFilter,
  type Query,
  type QueryState,
  startStates,
  takesKey,
  timesSelected,
} from '../../jsonpath/query.js';
import { copyObject, isObject, type JSONObject, keysOf, memberOf, putMember } from '../objects.js';

/** Takes the place of an element, which keeps the indexes of the others. A member is made undefined instead. */
export const IGNORED: unique symbol = /* @__PURE__ */ Symbol('ignored');

type Container = unknown[] | JSONObject;

/** A filter takes values as `loads` gives them without options. */
const forFilter = (value: unknown): unknown =>
  copyPlain(value, (part) => (typeof part === 'object' && isJSONNumber(part) ? Number(part) : part));

export class Mask {
  private readonly originals = new WeakMap<object, unknown>();
  private readonly ancestors = new Ancestors(true);
  private readonly path: Path = [];
  /** What the last call of `visit` made of its container. */
  private result: unknown;

  constructor(private readonly queries: readonly Query[]) {}

  apply(value: unknown): unknown {
    if (this.queries.length === 0) return value;
    const states = startStates(this.queries);
    if (timesSelected(states) > 0) return IGNORED;
    if (!Array.isArray(value) && !isObject(value)) return value;
    trampoline(this.visit(value, states));
    return this.result;
  }

  /** A part of a masked value, as it was. */
  original(value: unknown): unknown {
    return this.originals.get(value as object) ?? value;
  }

  /** Whether an object lacks a member only because that is ignored. */
  hides(object: JSONObject, key: string): boolean {
    return memberOf(this.original(object) as JSONObject, key) !== undefined;
  }

  private *visit(container: Container, states: QueryState[]): Recursion {
    if (!this.ancestors.enter(container)) throw circular().at(this.path);
    const isArray = Array.isArray(container);
    let copy: Container | undefined;
    for (const key of isArray ? container.keys() : keysOf(container)) {
      const value = isArray ? container[key as number] : memberOf(container, key as string);
      const inner = advance(states, (selector) =>
        isFilter(selector) ? selector.test(forFilter(value)) : takesKey(selector, key, isArray ? container.length : 0),
      );
      this.result = timesSelected(inner) > 0 ? IGNORED : value;
      if (inner.length > 0 && (Array.isArray(this.result) || isObject(this.result))) {
        this.path.push(key);
        yield this.visit(this.result, inner);
        this.path.pop();
      }
      if (Object.is(this.result, value)) continue;
      copy ??= isArray ? [...container] : copyObject(container);
      if (Array.isArray(copy)) copy[key as number] = this.result;
      else putMember(copy, key as string, this.result === IGNORED ? undefined : this.result);
    }
    if (copy) this.originals.set(copy, container);
    this.result = copy ?? container;
    this.ancestors.leave();
  }
}
