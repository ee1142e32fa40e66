// Updating a value copies each container on the way, so a loop of updates would take quadratic time. An `Owner` remembers
// the copies that one loop has made. Nothing else refers to those, so later turns may change them in place.
// Whatever could keep a second reference to a part of the value must first give that part to `release`.
import { spend } from './budget.js';
import { type Container, copyObject, isContainer, sizeOf, type Value } from './value.js';

/** To copy a smaller container again costs less than to remember it. */
const LARGE = 16;

export class Owner {
  private root: Container | undefined;
  private large: WeakSet<Container> | undefined;
  /** About how many elements must be copied again if all is released. */
  private worth = 0;

  /** The container itself if it may be changed, and otherwise a copy that may. */
  writable<Type extends Container>(container: Type, isRoot: boolean): Type {
    this.worth++;
    if (container === this.root || this.large?.has(container)) return container;
    const size = sizeOf(container);
    spend(size);
    const copy = (Array.isArray(container) ? container.slice() : copyObject(container)) as Type;
    this.worth += size;
    if (isRoot) this.root = copy;
    if (size >= LARGE) {
      this.large ??= new WeakSet();
      this.large.add(copy);
    }
    return copy;
  }

  /** Gives up every container in `value`, or all of them where that is cheaper than the search. */
  release(value: Value | undefined): void {
    if (this.worth === 0 || !isContainer(value)) return;
    const pending = [value];
    let allowance = this.worth + LARGE;
    for (let next = pending.pop(); next; next = pending.pop()) {
      allowance -= sizeOf(next);
      if (allowance < 0 || next === this.root) {
        this.root = this.large = undefined;
        this.worth = 0;
        return;
      }
      spend(sizeOf(next));
      this.large?.delete(next);
      for (const member of next.values()) if (isContainer(member)) pending.push(member);
    }
  }
}
